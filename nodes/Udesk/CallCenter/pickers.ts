import { asText } from '../../../core/json';
import { picker } from '../../../core/service';
import { callCenter } from './client';
import { listAgents } from './resources/agent';

export const searchAgents = picker(callCenter, async (udesk) =>
	(await listAgents(udesk)).map(({ AgentId, Name }) => ({
		name: `${asText(Name) ?? 'Agent'} (${asText(AgentId)})`,
		value: asText(AgentId) ?? '',
	})),
);

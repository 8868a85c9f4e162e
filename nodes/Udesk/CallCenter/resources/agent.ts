import { asRecord, asRecords } from '../../../../core/json';
import { path } from '../../../../core/network/address';
import type { Resource } from '../../../../core/operations';
import { listOperation, operation, type CallCenter } from '../client';
import { agentId } from '../fields';

const simplify = [
	'AgentId',
	'WorkId',
	'Name',
	'Mobile',
	'Email',
	'Role',
	'State',
	'Enable',
	'Queues',
	'Extensions',
];

export const listAgents = async (udesk: CallCenter) =>
	asRecords(asRecord(await udesk.get('agents')).AgentList);

const get = operation({
	name: 'Get',
	action: 'Get agent',
	description: "Read an agent's details, state, queues and extensions",
	effect: 'read',
	fields: { agentId },
	simplify,
	run: async (udesk, { agentId }) => ({
		...asRecord(await udesk.get(path`agents/${agentId}`, { AgentId: agentId })),
		// Udesk appends "@" and the App ID here, which no other call accepts.
		AgentId: agentId,
	}),
});

const getAll = listOperation({
	name: 'Get Many',
	action: 'Get many agents',
	description: "List the application's agents",
	fields: {},
	simplify,
	list: listAgents,
});

export const agent: Resource = { name: 'Agent', operations: { get, getAll } };

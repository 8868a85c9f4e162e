import { randomUUID } from 'node:crypto';
import { AgentSocketSimulator } from '../../../sandbox/simulators/udesk/agentSocket/AgentSocketSimulator';
import { runNode, started } from '../../support';

export let udesk;
export let agent;
beforeEach(async () => {
	udesk = await started(new AgentSocketSimulator());
	// A refusal is remembered by credential, and a later test may get the same port.
	udesk.appId = randomUUID();
	agent = udesk.agent('1');
});

export const credentials = (changes = {}) => ({
	udeskAgentApi: { ...udesk.credentials, ...changes },
});

export const softphone = (operation, parameters = {}, { credential = {}, ...settings } = {}) =>
	runNode({
		type: 'udeskCallCenter',
		credentials: credentials(credential),
		parameters: { resource: 'softphone', operation, agentId: '1', ...parameters },
		...settings,
	});

export const methods = () => udesk.received().map(({ Method }) => Method);

import { LiveClarityConnectSimulator } from '../../sandbox/simulators/clarityConnect/live/LiveClarityConnectSimulator';
import { AgentSocketSimulator } from '../../sandbox/simulators/udesk/agentSocket/AgentSocketSimulator';
import { CallCenterSimulator } from '../../sandbox/simulators/udesk/callCenter/CallCenterSimulator';
import { CcpaasSimulator } from '../../sandbox/simulators/udesk/ccpaas/CcpaasSimulator';
import { ConfdSimulator } from '../../sandbox/simulators/xivo/confd/ConfdSimulator';
import { XucSimulator } from '../../sandbox/simulators/xivo/xuc/XucSimulator';

const byId = (value) => ({ __rl: true, mode: 'id', value });

/** The write takes effect each time it arrives, and its reply never does. */
const dropReplies = (on) => (server) =>
	server.faults.add({ on, connection: 'drop', applied: true, times: Infinity });

/*
 * Each API that the package speaks, with one read and one write to stand for its operations.
 * `applied` counts the writes that took effect. The engine's tests and the real n8n's share these.
 */

export const callCenter = {
	name: 'Udesk Call Center',
	type: 'udeskCallCenter',
	credential: 'udeskCallCenterApi',
	simulate() {
		const udesk = new CallCenterSimulator();
		udesk.seed.readyAgent({ DefSpNumber: '01000000100' });
		return udesk;
	},
	picker: 'searchAgents',
	read: { resource: 'agent', operation: 'get', agentId: byId('1001') },
	write: { resource: 'call', operation: 'dial', agentId: byId('1001'), destination: '01000000001' },
	loseReplies: dropReplies('/originatev2'),
	applied: (udesk) => udesk.state.dialled.length,
};

export const ccpaas = {
	name: 'Udesk CCPaaS',
	type: 'udeskCcpaas',
	credential: 'udeskCcpaasApi',
	simulate() {
		const udesk = new CcpaasSimulator();
		udesk.block('out', '01000000001');
		return udesk;
	},
	read: { resource: 'blockedNumber', operation: 'getAll', direction: 'out' },
	write: { resource: 'contactList', operation: 'create', name: 'Sample List' },
	loseReplies: dropReplies('/contactBatchs'),
	applied: (udesk) => udesk.account.contactLists.size,
};

export const agentSocket = {
	name: 'Udesk agent socket',
	type: 'udeskCallCenter',
	credential: 'udeskAgentApi',
	simulate: () => new AgentSocketSimulator(),
	read: { resource: 'softphone', operation: 'getState', agentId: '1' },
	write: { resource: 'softphone', operation: 'dial', agentId: '1', destination: '01000000001' },
	loseReplies: (udesk) => udesk.frameFaults.push({ method: 'dialout', lose: 'connection' }),
	applied: (udesk) => udesk.received('dialout').length,
};

export const xivoCti = {
	name: 'XiVO CTI',
	type: 'xivo',
	credential: 'xivoCtiApi',
	simulate: () => new XucSimulator(),
	picker: 'searchAgents',
	read: { resource: 'queue', operation: 'getAll' },
	write: { resource: 'call', operation: 'dial', destination: '0100000001' },
	loseReplies(xuc) {
		// The call is over before the client is back to look for it.
		xuc.onCommand = ({ command }, session) => {
			if (command === 'dial') session.socket.terminate();
			return command !== 'dial';
		};
	},
	applied: (xuc) => xuc.frames.filter(({ command }) => command === 'dial').length,
};

export const xivoConfd = {
	name: 'XiVO confd',
	type: 'xivo',
	credential: 'xivoConfdApi',
	simulate: () => new ConfdSimulator(),
	read: { resource: 'user', operation: 'export' },
	write: { resource: 'user', operation: 'import' },
	items: [{ entity_id: 1, firstname: 'Sample' }],
	loseReplies: dropReplies('POST /users/import'),
	applied: (confd) => confd.directory.users.size,
};

export const clarity = {
	name: 'Clarity Connect',
	type: 'clarityConnect',
	credential: 'clarityConnectApi',
	simulate() {
		const server = new LiveClarityConnectSimulator();
		server.hub.settings.connectTimeoutSeconds = 20;
		return server;
	},
	picker: 'searchAgents',
	read: { resource: 'profile', operation: 'get' },
	write: { resource: 'system', operation: 'writeLog', message: 'Sample line' },
	loseReplies: dropReplies('/clientlogs'),
	applied: (server) => server.center.clientLogs.length,
};

export const SERVICES = [callCenter, ccpaas, agentSocket, xivoCti, xivoConfd, clarity];

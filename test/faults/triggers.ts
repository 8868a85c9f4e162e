import { agentSocket, callCenter, ccpaas, clarity, xivoCti } from './services';

/*
 * Each trigger that reaches out to its vendor. `play` makes one thing happen that it must emit
 * once, and `listeners` counts what it keeps at the vendor.
 */

const events = ['call.ended', 'connection.restored'];
const team = { scope: 'teams', ids: '={{ [1] }}' };

export const agentTrigger = {
	name: 'Udesk Agent Trigger',
	type: 'udeskAgentTrigger',
	service: agentSocket,
	parameters: { events, agentId: '={{ 1 }}' },
	play: (udesk) => udesk.agent('1').playCall(),
	listeners: (udesk) => [...udesk.connections].filter(({ agent }) => agent).length,
	allowOneConnection: (udesk) => (udesk.readings.oneConnectionPerAgent = true),
};

export const xivoTrigger = {
	name: 'XiVO Trigger',
	type: 'xivoTrigger',
	service: xivoCti,
	parameters: { events, filters: { agentIds: '={{ [1] }}' } },
	play: ({ pbx: { calls } }) => calls.hangUp(calls.ring()),
	listeners: (xuc) => xuc.pbx.sessions.size,
	allowOneConnection: (xuc) => (xuc.readings.secondConnection = 'evictsFirst'),
};

const clarityOver = (transport) => ({
	name: `Clarity Connect Trigger over ${transport}`,
	type: 'clarityConnectTrigger',
	service: clarity,
	parameters: { events, ...team, options: { transport } },
	play: ({ center }) => center.end(center.answer(center.startSession(), 2)),
	listeners: (server) => server.center.subscriptions.size,
});

const clarityPolling = {
	name: 'Clarity Connect Trigger in polling mode',
	type: 'clarityConnectTrigger',
	service: clarity,
	parameters: {
		mode: 'polling',
		events: ['agent.stateChanged', 'connection.restored'],
		...team,
		options: { pollInterval: 1 },
	},
	play({ center }) {
		const isAtLunch = center.agent(2).status.name === 'atLunch';
		center.setStatus(2, isAtLunch ? 'available' : 'atLunch');
	},
	listeners: (server) => server.center.subscriptions.size,
};

export const SOCKET_TRIGGERS = [agentTrigger, xivoTrigger, clarityOver('webSockets')];

/** All that run under the supervisor. */
export const LIVE_TRIGGERS = [
	...SOCKET_TRIGGERS,
	clarityOver('serverSentEvents'),
	clarityOver('longPolling'),
	clarityPolling,
];

const lookBack = { options: { lookbackMinutes: '={{ 60 }}' } };

export const POLLING_TRIGGERS = [
	{
		name: 'Udesk Call Log Trigger',
		type: 'udeskCallLogTrigger',
		service: callCenter,
		parameters: lookBack,
		play: (udesk) => udesk.seed.callLog(),
	},
	{
		name: 'Udesk CCPaaS Trigger',
		type: 'udeskCcpaasTrigger',
		service: ccpaas,
		parameters: lookBack,
		play: (udesk) => udesk.addCall(),
	},
];

export const subscriptionTrigger = {
	name: 'Udesk Call Center Trigger',
	type: 'udeskCallCenterTrigger',
	service: callCenter,
	parameters: { events: ['call.ended'] },
	play: (udesk) => udesk.playCall(),
	listeners: (udesk) => udesk.state.subscriptions.size,
};

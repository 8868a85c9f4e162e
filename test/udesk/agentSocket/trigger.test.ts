import { eventually, publishLive } from '../../support';
import { agent, credentials, udesk } from './support';

const NUMBER = '01000000001';
const CALL_EVENTS = ['call.started', 'call.ringing', 'call.answered', 'call.ended'];

const publish = (parameters = {}, { credential = {}, ...settings } = {}) =>
	publishLive({
		type: 'udeskAgentTrigger',
		credentials: credentials(credential),
		parameters: { agentId: '1', ...parameters },
		...settings,
	});

const acknowledged = () => eventually(() => udesk.unacknowledged.size === 0);
const reconnected = () =>
	eventually(
		() => udesk.received('login').length === 2 && udesk.received().at(-1).Method === 'getState',
	);

/** Everything sent so far has been emitted once a later state change has. */
async function settled(trigger) {
	agent.setState('onBreak', 99);
	const isMarker = ({ data }) => (data.Data ?? data).CurStateSubId === 99;
	await eventually(() => trigger.events.some(isMarker));
	return trigger.events.filter((event) => !isMarker(event));
}
const listen = (parameters = {}) => publish({ events: ['*'], ...parameters });
const only = async (trigger, ...names) =>
	(await settled(trigger)).filter(({ event }) => names.includes(event));

test.each([
	[{}, 'busy'],
	[{ state: 'idle' }, 'idle'],
	[{ state: 'onBreak' }, 'onBreak'],
])('with %j it signs in as %s', async (parameters, state) => {
	await publish(parameters);

	expect(agent.state).toBe(state);
});

test('maps all ten documented events, and acknowledges each', async () => {
	const trigger = await listen();
	agent.playCall();
	agent.setCallMode('cellphone');
	await acknowledged();
	agent.announce('disconnect', { Reason: 'Sample reason' });

	await eventually(() => trigger.events.at(-1)?.event === 'connection.restored');
	expect(trigger.events.map(({ vendorEvent, event }) => `${vendorEvent} ${event}`)).toEqual([
		'agentStateChange agent.stateChanged',
		'extensionStateChange other',
		'agentRinging call.started',
		'agentAnswered other',
		'userRinging call.ringing',
		'userAnswered call.answered',
		'userHangup call.ended',
		'agnetHangup other',
		'extensionStateChange other',
		'agentCallModeChange other',
		'disconnect other',
		'null connection.restored',
	]);
	await acknowledged();
});

test('by default it emits only the end of a call, with what it saw of the call', async () => {
	const trigger = await publish();
	agent.ring({ DestNumber: NUMBER });
	agent.progress('userAnswered');
	udesk.clockOffsetMs = 100_000;
	agent.hangUp();

	const [ended] = await eventually(() => trigger.events.length > 0 && trigger.events);
	expect(ended).toMatchObject({
		source: 'udeskAgent',
		event: 'call.ended',
		time: new Date(ended.data.Timestamp).toISOString(),
		callId: null,
		direction: 'outbound',
		customerNumber: NUMBER,
		agentId: '1',
		startedAt: expect.any(String),
		answered: true,
		data: { Reason: 'Sample reason' },
	});
	expect(ended.durationSeconds).toBeGreaterThanOrEqual(100);
});

test.each([
	{},
	{ resendsEvents: true },
	{ capitalisesMethods: true },
	{ misspellsHangup: false },
	{ nestsEventFields: true },
	{ eventType: 'NTF' },
])('each step of two calls is emitted once where %j', async (readings) => {
	Object.assign(udesk.readings, readings);
	const trigger = await listen();

	agent.playCall();
	agent.playCall({ number: '01000000002', isAnswered: false });

	expect(await only(trigger, ...CALL_EVENTS)).toMatchObject([
		...CALL_EVENTS.map((event) => ({ event, customerNumber: NUMBER })),
		{ event: 'call.started' },
		{ event: 'call.ringing' },
		{ event: 'call.ended', customerNumber: '01000000002', answered: false, durationSeconds: 0 },
	]);
});

test('a repeat is acknowledged again, and a notification never', async () => {
	udesk.readings.eventType = 'NTF';
	await listen();
	Object.assign(udesk.readings, { eventType: 'EVT', resendsEvents: true });

	agent.setCallMode('cellphone');

	const acks = () => udesk.frames.filter(({ MsgType }) => MsgType === 'ACK');
	await eventually(() =>
		expect(acks().map(({ Method }) => Method)).toEqual([
			'agentCallModeChange',
			'agentCallModeChange',
		]),
	);
});

test('an inbound call is answered by the agent', async () => {
	const trigger = await listen();

	agent.ring({ DestNumber: NUMBER, CallDirection: 'Incoming' });
	agent.progress('agentAnswered');
	agent.hangUp();

	expect(await only(trigger, ...CALL_EVENTS)).toMatchObject([
		{ event: 'call.ringing', direction: 'inbound' },
		{ event: 'call.answered', vendorEvent: 'agentAnswered' },
		{ event: 'call.ended', answered: true },
	]);
});

test('of a call that began before it listened, it claims only what it knows', async () => {
	agent.ring({ DestNumber: NUMBER });
	const trigger = await listen();

	agent.hangUp();

	expect(await only(trigger, 'call.ended')).toMatchObject([
		{ customerNumber: NUMBER, startedAt: null, answered: null, durationSeconds: null },
	]);
});

test('calls that announce nothing but their hang-ups end once each', async () => {
	const trigger = await listen();

	agent.announce('userHangup');
	udesk.clockOffsetMs = 20_000;
	agent.announce('agentHangup');
	udesk.clockOffsetMs = 40_000;
	agent.hangUp();

	expect((await only(trigger, 'call.ended')).map(({ vendorEvent }) => vendorEvent)).toEqual([
		'userHangup',
		'agnetHangup',
	]);
});

test('names the states, and guesses at none', async () => {
	const trigger = await listen();

	for (const state of ['Idle', 'onBreak', 'offline', 'sample']) agent.setState(state);

	const changes = await only(trigger, 'agent.stateChanged');
	expect(changes.map(({ agentState }) => agentState)).toEqual([
		'busy',
		'available',
		'paused',
		'offline',
		null,
	]);
});

test('passes on what it does not know, except heartbeats and secrets', async () => {
	const trigger = await listen();

	agent.announce('Delivered', { Token: 'sample-token' });
	udesk.sendRaw('{"cut off');
	udesk.sendRaw('pong');
	agent.announce('Heartbeat');

	expect(await only(trigger, 'other')).toMatchObject([
		{ vendorEvent: 'Delivered', data: { Token: '***' } },
		{ vendorEvent: null, data: { text: '{"cut off' } },
	]);
});

describe('after a break', () => {
	test('an event that is sent again is not emitted again', async () => {
		const trigger = await listen();
		agent.playCall();
		const sent = [...udesk.unacknowledged];
		await acknowledged();
		for (const [id, event] of sent) udesk.unacknowledged.set(id, event);

		udesk.dropConnections();
		await reconnected();

		expect(await only(trigger, ...CALL_EVENTS)).toHaveLength(4);
		await acknowledged();
	});

	test.each([true, false])(
		'a call that ended unheard ends once (hang-up sent again: %s)',
		async (isResent) => {
			const trigger = await listen();
			agent.ring({ DestNumber: NUMBER });
			await acknowledged();
			udesk.silence();
			agent.hangUp();
			if (!isResent) udesk.unacknowledged.clear();

			udesk.dropConnections();
			await reconnected();

			expect(await only(trigger, 'call.ended')).toMatchObject([
				{ customerNumber: NUMBER, answered: null, durationSeconds: null },
			]);
		},
	);

	test.each([
		['onBreak', 'onBreak'],
		['busy', 'busy'],
		['offline', 'busy'],
		['idle', 'idle'],
	])('an agent who was %s is signed in as %s', async (before, after) => {
		await publish({ state: 'idle' });
		agent.setState(before);
		await acknowledged();

		udesk.dropConnections();
		await reconnected();

		expect(udesk.received('login')[1].State).toBe(after);
	});
});

test('it keeps a quiet connection alive, and replaces a silent one', async () => {
	const trigger = await publish({
		events: ['connection.restored'],
		options: { heartbeatSeconds: 1 },
	});
	await eventually(() => udesk.received('getState').length >= 3);

	udesk.silence();

	await eventually(() =>
		expect(trigger.events).toMatchObject([{ data: { reason: 'Udesk has been silent for 3 s' } }]),
	);
});

test('two workflows do not evict each other for ever', async () => {
	udesk.readings.oneConnectionPerAgent = true;
	const first = await publish();
	const second = await publish();

	await eventually(() => expect(second.reports[0].message).toContain('allows only one'));
	agent.playCall();

	await eventually(() => expect(first.events).toHaveLength(1));
	expect(udesk.received('login')).toHaveLength(3);
});

test('a wrong secret fails the activation, and is not tried again', async () => {
	const activate = () => publish({}, { credential: { secret: 'wrong' } });

	await expect(activate()).rejects.toThrow("Udesk refused 'login'");
	await expect(activate()).rejects.toThrow("Udesk refused 'login'");

	expect(udesk.received('login')).toHaveLength(1);
	await eventually(() => udesk.connections.size === 0);
});

test('unpublishing closes the socket, and leaves the agent as they are', async () => {
	const trigger = await publish();

	await trigger.close();

	await eventually(() => udesk.connections.size === 0);
	expect(agent.state).toBe('busy');
});

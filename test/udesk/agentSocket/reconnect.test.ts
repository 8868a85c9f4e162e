import { eventually } from '../../support';
import { acknowledged, CALL_EVENTS, listen, NUMBER, only, publish, restored } from './listening';
import { agent, softphone, udesk } from './support';

/** Breaks the connection while `meanwhile` happens unheard. Udesk may send those events later. */
async function breakWhile(trigger, meanwhile = () => {}, isResent = false) {
	await acknowledged();
	udesk.silence();
	meanwhile();
	if (!isResent) udesk.unacknowledged.clear();
	udesk.dropConnections();
	await restored(trigger);
}

test('an event that is sent again is not emitted again', async () => {
	const trigger = await listen();
	agent.playCall();
	const sent = [...udesk.unacknowledged];

	await breakWhile(trigger, () => sent.forEach((each) => udesk.unacknowledged.set(...each)), true);

	expect(await only(trigger, ...CALL_EVENTS)).toHaveLength(4);
	await acknowledged();
});

test('a call that meets the closing socket ends once, also across a restart of n8n', async () => {
	const before = await listen();
	await acknowledged();
	const closing = before.close();
	agent.playCall();
	await closing;

	const after = await listen();

	expect(await only(after, 'call.ended')).toHaveLength(1);
	expect(before.events.filter(({ event }) => event === 'call.ended')).toEqual([]);
});

describe.each([true, false])('where Udesk sends missed events later: %s', (isResent) => {
	test('a call that ended unheard ends once', async () => {
		const trigger = await listen();
		agent.ring({ DestNumber: NUMBER });

		await breakWhile(trigger, () => agent.hangUp(), isResent);

		expect(await only(trigger, 'call.ended')).toMatchObject([
			{ customerNumber: NUMBER, answered: null, durationSeconds: null },
		]);
	});

	test('a call that the next one followed unheard ends once, and so does that', async () => {
		const trigger = await listen();
		agent.ring({ DestNumber: NUMBER });
		const next = () => {
			agent.hangUp();
			agent.ring({ DestNumber: '01000000002' });
		};

		await breakWhile(trigger, next, isResent);
		agent.hangUp();

		expect(await only(trigger, 'call.ended')).toMatchObject([
			{ customerNumber: NUMBER },
			{ customerNumber: '01000000002' },
		]);
	});

	test.each([
		['busy', 'idle', 'idle'],
		['busy', 'idle', 'busy'],
		['busy', 'idle', 'onBreak'],
		['busy', 'busy', 'idle'],
		['idle', 'idle', 'onBreak'],
		['idle', 'idle', 'busy'],
		['idle', 'onBreak', 'idle'],
		['onBreak', 'idle', 'idle'],
	])('with the choice %s, an agent last seen %s and now %s stays so', async (state, seen, now) => {
		const trigger = await listen({ state });
		agent.setState(seen);
		// The agent's own change is older than the sign-in, however fast the trigger returns.
		const change = () => {
			agent.setState(now);
			udesk.clockOffsetMs = 60_000;
		};

		await breakWhile(trigger, change, isResent);

		expect(agent.state).toBe(now);
		const changes = await only(trigger, 'agent.stateChanged');
		expect(changes.at(-1).data.CurState).toBe(now);
	});
});

test('a call whose customer had hung up before the break does not end again', async () => {
	const trigger = await listen();
	agent.ring({ DestNumber: NUMBER });
	agent.announce('userHangup');

	await breakWhile(trigger);
	agent.announce('agentHangup');

	expect(await only(trigger, 'call.ended')).toHaveLength(1);
});

test('a break keeps its reason, and the agent is not available on the way', async () => {
	const trigger = await listen({ state: 'idle' });
	agent.setState('onBreak', 4);

	await breakWhile(trigger);

	expect(udesk.received('login')[1].State).toBe('onBreak');
	expect(agent).toMatchObject({ state: 'onBreak', subState: 4 });
});

test.each([
	['idle', 'idle', 'idle'],
	['idle', 'busy', 'busy'],
	['idle', 'onBreak', 'onBreak'],
	['idle', 'offline', 'busy'],
	['busy', 'idle', 'busy'],
])(
	'with the choice %s, an agent who was %s until the break signed them out is %s',
	async (state, before, after) => {
		const trigger = await listen({ state });
		agent.setState(before);

		await breakWhile(trigger, () => agent.setState('offline'));

		expect(agent.state).toBe(after);
	},
);

test.each([
	['busy', 'setState', { state: 'idle' }, 'idle'],
	['idle', 'setState', { state: 'onBreak' }, 'onBreak'],
	['idle', 'logout', {}, 'busy'],
])(
	"with the choice %s, another workflow's %s %j that displaces the trigger leaves the agent %s",
	async (state, operation, parameters, after) => {
		udesk.readings.oneConnectionPerAgent = true;
		const trigger = await listen({ state });
		// The command's handshake passes, and the trigger's next one waits until the command is done.
		udesk.faults.add({});
		udesk.faults.add({ connection: 'drop', times: 1000 });

		expect((await softphone(operation, parameters)).error).toBeUndefined();
		udesk.faults.clear();
		await restored(trigger);

		expect(agent.state).toBe(after);
	},
);

test.each([
	['busy', 'idle', 'idle'],
	['idle', 'onBreak', 'onBreak'],
	['idle', 'offline', 'idle'],
])(
	'with the choice %s, a restart of n8n leaves an agent who is %s as %s',
	async (state, before, after) => {
		agent.setState(before);

		await publish({ state }, { activation: 'init' });

		await eventually(() => udesk.received('getState').length > 0 && agent.state === after);
	},
);

test("publishing sets the user's choice, whatever the agent was", async () => {
	agent.setState('idle');

	await publish();

	expect(agent.state).toBe('busy');
});

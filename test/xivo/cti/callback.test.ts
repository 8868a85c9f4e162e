import { expectPreviewMatches, pick, untestedOperations } from '../../support';
import { frame, IMPATIENT, useXuc } from './support';

const rig = useXuc();
const { run, failure, writes } = rig;
let uuid, otherUuid;
beforeEach(() => {
	[uuid, otherUuid] = rig.xuc.state.callbacks.map((callback) => callback.uuid);
});

function startedTicket(callbackUuid = uuid, agentId = 1) {
	rig.pbx.callbacks.take(callbackUuid, agentId);
	return rig.pbx.callbacks.start(callbackUuid, agentId, '0100000001');
}

test('Get Many gives one item for each callback, with its list', async () => {
	const { json } = await run('callback getAll');
	const raw = await run('callback getAll', { simplify: false, filters: { queueId: pick('2') } });

	expect(rig.xuc.frames).toEqual(Array(2).fill(frame('getCallbackLists')));
	expect(json).toHaveLength(3);
	expect(json[0]).toMatchObject({ uuid, phoneNumber: '0100000001', listName: 'Sample List 1' });
	expect(raw.json).toMatchObject([{ uuid: otherUuid, preferredPeriod: { default: true } }]);
	expectPreviewMatches('Xivo', 'callback', 'getAll', json[0]);
});

describe('Take', () => {
	test('subscribes and takes, and succeeds when the user has it already', async () => {
		const callbackId = pick(uuid);
		const { json } = await run('callback take', { callbackId }, { items: [{}, {}] });

		expect(rig.xuc.frames.slice(0, 2)).toEqual([
			frame('getCallbackLists'),
			frame('takeCallback', { uuid }),
		]);
		expect(json).toEqual(
			['event', 'state'].map((confirmedBy) => ({ uuid, agentId: 1, confirmed: true, confirmedBy })),
		);
	});

	test('fails when the event names another agent', async () => {
		rig.pbx.callbacks.take(uuid, 2);

		expect(await failure('callback take', { callbackId: pick(uuid) })).toMatchObject({
			error: 'Agent 2 has already taken this callback',
			outcome: 'failed',
		});
	});

	test("says when the ID is not a callback's", async () => {
		const callbackId = pick(rig.xuc.state.callbackLists[0].uuid);
		const { error } = await failure('callback take', { callbackId, ...IMPATIENT });

		expect(error).toContain('no open callback');
	});
});

test('Release, also of a callback that is free', async () => {
	rig.pbx.callbacks.take(uuid, 1);
	const { json } = await run('callback release', { callbackId: pick(uuid) }, { items: [{}, {}] });

	expect(writes()[0]).toEqual(frame('releaseCallback', { uuid }));
	expect(json).toMatchObject(['event', 'state'].map((confirmedBy) => ({ uuid, confirmedBy })));
});

test('Start returns the ticket', async () => {
	rig.pbx.callbacks.take(uuid, 1);
	const { json } = await run('callback start', {
		callbackId: pick(uuid),
		phoneNumber: '01 00 00 00 01',
	});

	expect(writes()).toEqual([frame('startCallback', { uuid, number: '0100000001' })]);
	expect(json).toMatchObject([
		{ requestUuid: uuid, ticketUuid: [...rig.xuc.state.tickets.keys()][0] },
	]);
});

test.each([
	[null, 'Nobody has taken this callback'],
	[2, 'Agent 2 has already taken this callback'],
])('Start sends nothing for a callback whose agent is %s', async (agentId, error) => {
	rig.pbx.callbacks.find(uuid).agentId = agentId;
	const parameters = { callbackId: pick(uuid), phoneNumber: '0100000001' };

	expect(await failure('callback start', parameters)).toMatchObject({ error, outcome: 'failed' });
	expect(writes()).toEqual([]);
});

test('Start is not sent again when no ticket is announced, whatever became of the callback', async () => {
	rig.pbx.callbacks.take(uuid, 1);
	const before = rig.xuc.state.callbacks;
	rig.insteadOf('startCallback', () => (rig.xuc.state.callbacks = before.slice(1)));
	const { outcome } = await failure(
		'callback start',
		{ callbackId: pick(uuid), phoneNumber: '0100000001', ...IMPATIENT },
		{ retryOnFail: true, maxTries: 2, waitBetweenTries: 1 },
	);

	expect(outcome).toBe('unknown');
	expect(writes()).toHaveLength(1);
});

describe('Update Ticket', () => {
	test('closes the callback', async () => {
		const ticketId = startedTicket();
		const { json } = await run('callback updateTicket', {
			ticketId: ticketId.toUpperCase(),
			status: 'Answered',
			additionalFields: { comment: 'Sample note' },
		});

		expect(writes()).toEqual([
			frame('updateCallbackTicket', { uuid: ticketId, status: 'Answered', comment: 'Sample note' }),
		]);
		expect(json).toEqual([{ uuid, ticketId, confirmed: true, confirmedBy: 'event' }]);
	});

	test("is not confirmed by another agent's closing", async () => {
		const [ticketId, otherTicket] = [startedTicket(), startedTicket(otherUuid, 2)];
		rig.insteadOf('updateCallbackTicket', () =>
			rig.pbx.callbacks.updateTicket(otherTicket, { status: 'Answered' }),
		);
		const { error } = await failure('callback updateTicket', { ticketId, ...IMPATIENT });

		expect(error).toContain('the callback is still open');
	});

	test("is not confirmed by the closing of another of the user's callbacks", async () => {
		const [ticketId, otherTicket] = [startedTicket(), startedTicket(otherUuid)];
		rig.insteadOf('updateCallbackTicket', () =>
			rig.pbx.callbacks.updateTicket(otherTicket, { status: 'Answered' }),
		);

		expect((await run('callback updateTicket', { ticketId })).json).toEqual([
			{ sent: true, confirmed: false, ticketId },
		]);
	});

	test('is confirmed among several when its callback is named', async () => {
		startedTicket(otherUuid);
		const additionalFields = { callbackId: pick(uuid) };
		const { json } = await run('callback updateTicket', {
			ticketId: startedTicket(),
			additionalFields,
		});

		expect(json).toMatchObject([{ uuid, confirmedBy: 'event' }]);
	});

	test("of another agent's callback is not called failed because the user's own stays open", async () => {
		startedTicket();
		const ticketId = startedTicket(otherUuid, 2);

		expect((await failure('callback updateTicket', { ticketId, ...IMPATIENT })).outcome).toBe(
			'unknown',
		);
	});

	test('is not confirmed by a date that the callback already had', async () => {
		const ticketId = startedTicket();
		rig.insteadOf('updateCallbackTicket', () => undefined);
		const additionalFields = { dueDate: '2030-01-15' };
		const { json } = await run('callback updateTicket', {
			ticketId,
			status: 'Callback',
			additionalFields,
		});

		expect(json).toEqual([{ sent: true, confirmed: false, ticketId }]);
	});

	test("moves it to a day in the workflow's zone, and keeps its period", async () => {
		const ticketId = startedTicket();
		const { json } = await run(
			'callback updateTicket',
			{ ticketId, status: 'Callback', additionalFields: { dueDate: '2030-02-01T23:30:00Z' } },
			{ timezone: 'Europe/Paris' },
		);

		const periodUuid = rig.xuc.state.periods[0].uuid;
		expect(writes()).toMatchObject([{ status: 'Callback', dueDate: '2030-02-02', periodUuid }]);
		expect(json).toMatchObject([{ request: { uuid, dueDate: '2030-02-02' } }]);
	});

	test('needs the callback to keep the date, when the user has taken several', async () => {
		const ticketId = startedTicket();
		rig.pbx.callbacks.take(otherUuid, 1);
		const periodId = pick(rig.xuc.state.periods[1].uuid);
		const update = (additionalFields) =>
			run('callback updateTicket', { ticketId, status: 'Callback', additionalFields });

		expect((await update({ periodId })).error.message).toContain('together');
		expect((await update({ periodId, callbackId: pick(uuid) })).json).toMatchObject([
			{ request: { dueDate: '2030-01-15', preferredPeriod: { uuid: periodId.value } } },
		]);
	});

	test('says "sent" for an update that XiVO never confirms', async () => {
		const ticketId = startedTicket();
		const { json } = await run('callback updateTicket', { ticketId, status: 'Callback' });

		expect(json).toEqual([{ sent: true, confirmed: false, ticketId }]);
		expect(rig.xuc.state.tickets.get(ticketId).status).toBe('Callback');
	});
});

test('Listen to Message', async () => {
	const voiceMessageRef = 'sample-message-1';
	const { json } = await run('callback listenMessage', { voiceMessageRef });

	expect(writes()).toEqual([frame('listenCallbackMessage', { voiceMessageRef })]);
	expect(json).toEqual([{ sent: true, confirmed: false, voiceMessageRef }]);
});

test('every operation has a test', () => {
	expect(untestedOperations('xivo', ['callback'])).toEqual([]);
});

import { expectPreviewMatches, pick, untestedOperations } from '../../support';
import { frame, IMPATIENT, useXuc } from './support';

const rig = useXuc();
const { run, failure, writes } = rig;
const member = (agentId, queueId) => ({ agentId: pick(`${agentId}`), queueId: pick(`${queueId}`) });

test('Get Many', async () => {
	const { json } = await run('queue getAll');

	expect(rig.xuc.frames).toEqual([frame('getList', { objectType: 'queue' })]);
	expect(json.map(({ name }) => name)).toEqual(['sample_queue_1', 'sample_queue_2']);
	expectPreviewMatches('Xivo', 'queue', 'getAll', json[0]);
});

test("Get Members gives one queue's agents, with their names", async () => {
	const { json } = await run('queue getMembers', { queueId: pick('2') });

	expect(rig.xuc.frames[0]).toEqual(frame('getList', { objectType: 'queuemember' }));
	expect(json).toEqual(
		[2, 4, 6].map((id) => ({
			agentId: id,
			queueId: 2,
			penalty: 0,
			agentName: `Sample Agent ${id}`,
		})),
	);
	expectPreviewMatches('Xivo', 'queue', 'getMembers', json[0]);
});

test('Get Members tells an empty queue from an unknown one', async () => {
	rig.xuc.seed({ agents: 1 });

	expect(await run('queue getMembers', { queueId: pick('2') })).toMatchObject({
		json: [],
		error: undefined,
	});
	expect((await failure('queue getMembers', { queueId: pick('3002') })).error).toBe(
		'XiVO shows this user no queue with the ID 3002',
	);
});

test('Add Agent subscribes, sends numbers and returns the event', async () => {
	const { json } = await run('queue addAgent', { ...member(1, 2), penalty: '3' });

	expect(rig.xuc.frames.slice(0, 2)).toEqual([
		frame('getList', { objectType: 'queuemember' }),
		frame('setAgentQueue', { agentId: 1, queueId: 2, penalty: 3 }),
	]);
	expect(json).toEqual([
		{ agentId: 1, queueId: 2, penalty: 3, confirmed: true, confirmedBy: 'event' },
	]);
});

test('Remove Agent', async () => {
	const { json } = await run('queue removeAgent', member(1, 1));

	expect(writes()).toEqual([frame('removeAgentFromQueue', { agentId: 1, queueId: 1 })]);
	expect(json).toMatchObject([{ agentId: 1, queueId: 1, penalty: -1, confirmedBy: 'event' }]);
});

test.each([
	['addAgent', 1, 0],
	['removeAgent', 2, -1],
])('%s succeeds when there is nothing to change', async (operation, queueId, penalty) => {
	const { json } = await run(`queue ${operation}`, member(1, queueId));

	expect(json).toMatchObject([{ agentId: 1, queueId, penalty, confirmedBy: 'state' }]);
});

test('Add Agent is confirmed by no other agent, queue or penalty', async () => {
	rig.insteadOf('setAgentQueue', () => {
		rig.pbx.queues.setMember(3, 2, 5);
		rig.pbx.queues.setMember(1, 1, 5);
		rig.pbx.queues.setMember(1, 2, 4);
	});
	const { error } = await failure('queue addAgent', { ...member(1, 2), penalty: 5, ...IMPATIENT });

	expect(error).toBe('XiVO did not confirm the command: agent 1 has the penalty 4 in queue 2');
});

test.each([
	['addAgent', member(1, 99), 'no queue with the ID 99'],
	['removeAgent', member(99, 1), 'no agent with the ID 99'],
])('%s names the ID that is unknown', async (operation, parameters, words) => {
	expect(await failure(`queue ${operation}`, { ...parameters, ...IMPATIENT })).toMatchObject({
		error: expect.stringContaining(words),
		outcome: 'failed',
	});
});

test("a supervisor's removal from a queue that isn't shown is not taken for done", async () => {
	const { outcome } = await failure(
		'queue removeAgent',
		{ ...member(1, 1), ...IMPATIENT },
		{ user: 'sample-supervisor' },
	);

	expect(outcome).toBe('unknown');
});

test('Dial sends every field, and claims only that it was sent', async () => {
	const { json } = await run('queue dial', {
		queueId: pick('2'),
		destination: '+33 (0)1 00 00 00 01',
		callerNumber: '01.00.00.00.09',
		additionalFields: {
			callerName: 'Sample Company',
			variables: { values: [{ name: 'ticket', value: 42 }] },
		},
	});

	expect(writes()).toEqual([
		frame('dialFromQueue', {
			destination: '+33100000001',
			queueId: 2,
			callerIdName: 'Sample Company',
			callerIdNumber: '0100000009',
			variables: { ticket: '42' },
		}),
	]);
	expect(json).toEqual([{ sent: true, confirmed: false, queueId: 2, destination: '+33100000001' }]);
	expect(rig.pbx.calls.on('10002')).toMatchObject([{ userData: { USR_ticket: '42' } }]);
});

test('Dial refuses an unknown queue, which XiVO would pass over in silence', async () => {
	const { error } = await failure('queue dial', { queueId: pick('99'), destination: '0100000001' });

	expect(error).toContain('no queue with the ID 99');
	expect(writes()).toEqual([]);
});

test('Dial is never sent again after the socket broke under it', async () => {
	rig.insteadOf('dialFromQueue', (session) => session.socket.terminate());
	const { outcome } = await failure(
		'queue dial',
		{ queueId: pick('1'), destination: '0100000001' },
		{ retryOnFail: true, maxTries: 2, waitBetweenTries: 1 },
	);

	expect(outcome).toBe('unknown');
	expect(writes()).toHaveLength(1);
});

test('every operation has a test', () => {
	expect(untestedOperations('xivo', ['queue'])).toEqual([]);
});

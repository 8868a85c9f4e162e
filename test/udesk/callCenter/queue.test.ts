import { pick } from '../../support';
import { everyOperationIsTested, output, run, udesk, wire, writes } from './support';

const queueId = pick('9001');
const queue = {
	QueueId: '9001',
	QueueName: 'Sample Queue 1',
	Strategy: 'longest_idle',
	Timeout: 60,
	MaxLength: 128,
};

test.each([
	[0, 'array'],
	[1, 'array'],
	[1, 'object'],
	[100, 'array'],
])('Get Many reads %i queues given as an %s, in the usual spelling', async (count, reading) => {
	udesk.readings.singleQueueAs = reading;
	const queues = Array.from({ length: count }, () => udesk.seed.queue());

	expect(await output('queue getAll', { returnAll: true })).toEqual(
		queues.map((each) => ({ ...each, WaitMusic: '' })),
	);
	expect(wire()).toEqual([['GET queues']]);
});

describe.each(['works', 'fails', 'empty'])("when Udesk's endpoint for one queue %s", (reading) => {
	beforeEach(() => void (udesk.readings.getQueue = reading));

	test('Get gives the same output', async () => {
		udesk.seed.queue();
		udesk.seed.agent({ Queues: ['9001'] });
		udesk.seed.agent();

		expect(await output('queue get', { queueId })).toEqual([{ ...queue, Agents: ['1001'] }]);
		expect([...new Set(wire().flat())]).toEqual(
			['GET queues/9001', 'GET queues', 'GET agents'].slice(0, reading === 'works' ? 1 : 3),
		);
	});

	test('Get names a queue that does not exist', async () => {
		expect((await run('queue get', { queueId })).error.message).toBe('Udesk has no queue 9001');
	});
});

test('Create sends every field, and always a timeout', async () => {
	const additionalFields = { strategy: 'longest_idle', timeout: 0, maxLength: 512 };
	const full = { ...queue, QueueName: 'Sales', Timeout: 0, MaxLength: 512 };

	expect(
		await output('queue create', { queueId: '9001', name: 'Sales', additionalFields }),
	).toEqual([full]);
	await output('queue create', { queueId: '9002', name: 'Support' });
	expect(wire()).toEqual([
		['POST queues', full],
		['POST queues', { QueueId: '9002', QueueName: 'Support', Timeout: 60 }],
	]);
});

test('Create refuses an ID that Udesk would', async () => {
	const { error } = await run('queue create', { queueId: '1234', name: 'Sales' });

	expect(error.message).toMatch(/'Queue ID' must be an ID of 4 digits that begins with 9/);
});

test('Update keeps the fields not given', async () => {
	udesk.seed.queue({ Timeout: 90, MaxLength: 7 });
	const updated = { ...queue, QueueName: 'Sales', Timeout: 90, MaxLength: 7 };

	expect(await output('queue update', { queueId, updateFields: { name: 'Sales' } })).toEqual([
		updated,
	]);
	expect(writes()).toEqual([['PUT queues', updated]]);
});

test('Delete says what to do with a queue that has agents', async () => {
	udesk.seed.queue();
	const agent = udesk.seed.agent({ Queues: ['9001'] });

	expect((await run('queue delete', { queueId })).error.description).toMatch(/'Leave Queues'/);
	agent.Queues = [];
	expect(await output('queue delete', { queueId })).toEqual([{ deleted: true }]);
	expect(writes().at(-1)).toEqual(['DELETE queues', { QueueId: '9001' }]);
});

test('Add Agents takes a list from an expression', async () => {
	udesk.seed.queue();
	udesk.seed.agents(2);

	expect(await output('queue addAgents', { queueId, agentIds: "={{ '1001, 1002' }}" })).toEqual([
		{ queueId: '9001', addedAgentIds: ['1001', '1002'] },
	]);
	expect(wire()).toEqual([['POST queues/agents', { QueueId: '9001', AgentIds: ['1001', '1002'] }]]);
});

everyOperationIsTested('queue');

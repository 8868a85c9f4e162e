import { CALL_LOG, example, node, useN8n } from './support';

const n8n = useN8n();

test('the call log steps create their table, and keep one row for a call that is told twice', async () => {
	const { nodes, connections, ...rest } = example('udesk-call-log');
	const manual = node('n8n-nodes-base.manualTrigger', {}, undefined, { name: 'Call ended' });
	const workflow = {
		...rest,
		connections,
		nodes: nodes.map((each) => (each.name === manual.name ? manual : each)),
	};
	const call = {
		source: 'xivo',
		callId: '1',
		customerNumber: '01000000001',
		direction: null,
		answered: null,
		startedAt: null,
		durationSeconds: null,
	};
	const startedAt = '2026-03-02T09:14:58.000Z';

	const execution = await n8n.run(workflow, [
		call,
		{ ...call, source: 'udeskCallCenter' },
		{ ...call, startedAt, answered: true, durationSeconds: 7 },
	]);

	expect(execution.output()).toHaveLength(3);
	expect(await n8n.rows(CALL_LOG)).toMatchObject([
		{ ...call, startedAt, answered: true, durationSeconds: 7 },
		{ ...call, source: 'udeskCallCenter' },
	]);
});

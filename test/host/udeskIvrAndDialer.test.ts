import { chain, example, node, useN8n, waitFor } from './support';
import { AMPLE, testRepliesAndDeadlines, useUdeskCallers } from './support/udeskReplies';

const n8n = useN8n();
const udesk = useUdeskCallers(n8n);
const { ivr, dialer } = udesk;

describe('replies and deadlines', () => testRepliesAndDeadlines(n8n));

test('the IVR gets the fallback when the execution is stopped by hand', async () => {
	const slow = await udesk.slowStep();
	const { workflow, url } = await udesk.publishIvr(AMPLE, slow.step);

	const verdict = ivr.ask(url);
	await slow.reached();
	const [{ id }] = await n8n.executionSummaries(workflow);
	await n8n.rest('POST', `executions/${id}/stop`);

	expect(await verdict).toEqual({ outcome: 'answered', data: { code: 9 } });
});

test('a reply fails when the dialer has hung up before the deadline', async () => {
	const slow = await udesk.slowStep();
	const workflow = await udesk.publishDialer(AMPLE, slow.step, udesk.giveNumbers());
	const hangUp = new AbortController();

	const verdict = dialer.fetchNumbers('task', 5, hangUp.signal);
	await slow.reached();
	hangUp.abort();
	await verdict;
	// After a round trip, n8n has seen the connection close.
	await n8n.workflows();
	slow.release();

	const [execution] = await n8n.executions(workflow, 1);
	expect(execution.error.message).toContain('Udesk did not get this reply');
});

test('the list is not exhausted when a look-up fails and Always Output Data hides it', async () => {
	const backOffice = await udesk.slowStep();
	backOffice.faults.add({ reply: { status: 500 } });
	const lookUp = { ...backOffice.step, onError: 'continueErrorOutput', alwaysOutputData: true };
	const workflow = await udesk.publishDialer(AMPLE, lookUp, udesk.giveNumbers());

	expect(await dialer.fetchNumbers('task', 5)).toMatchObject({ exhausted: false, results: [] });

	const [execution] = await n8n.executions(workflow, 1);
	expect(execution.output(lookUp.name)).toEqual([{}]);
	expect(execution.result.lastNodeExecuted).toBe('udeskRespond');
});

test("a task's end is acknowledged, and leaves by the second output alone", async () => {
	const workflow = await udesk.publishDialer({}, node('n8n-nodes-base.noOp'));

	expect(await dialer.notifyStop('task')).toMatchObject({ outcome: 'answered' });

	const [execution] = await n8n.executions(workflow, 1);
	expect(Object.keys(execution.result.runData)).toEqual(['udeskDialerTrigger']);
	expect(execution.output('udeskDialerTrigger', 1)).toMatchObject([
		{ event: 'taskStopped', taskId: 'task' },
	]);
});

test('bad requests get a 4xx and start no execution', async () => {
	const asked = await udesk.publishIvr(AMPLE);
	const feed = await udesk.publishDialer(AMPLE);
	const post = async (url, body) => {
		const headers = { 'content-type': 'application/json' };
		return (await fetch(url, { method: 'POST', headers, body })).status;
	};
	const oversized = JSON.stringify({ ...ivr.question(), padding: 'x'.repeat(2 ** 21) });

	for (const url of [asked.url, n8n.webhookUrl(feed, 'cc_ad_task/numbers')]) {
		expect(await post(url, '{"cut')).toBe(422);
		expect(await post(url, '{}')).toBe(401);
		expect(await post(url, oversized)).toBe(413);
	}
	expect(await post(dialer.callbackUrl, '{}')).toBe(404);
	expect(await n8n.executionSummaries(asked.workflow)).toEqual([]);
	expect(await n8n.executionSummaries(feed)).toEqual([]);
});

describe('in the editor', () => {
	async function answering() {
		const trigger = node('udeskIvrTrigger', { options: AMPLE }, await udesk.ivrCredential());
		const fields = { assignments: [{ id: '1', name: 'code', value: 1, type: 'number' }] };
		return chain(trigger, node('udeskRespond', { respondWith: 'chosenFields', fields }));
	}

	test('a test request is answered', async () => {
		const { workflow } = await n8n.startRun(await answering());
		const testUrl = n8n.webhookUrl(workflow).replace('/webhook/', '/webhook-test/');

		expect(await ivr.ask(testUrl)).toEqual({ outcome: 'answered', data: { code: 1 } });
	});

	test('a pinned request gives a preview of the answer', async () => {
		const pinned = { requestId: 'long-gone', deadline: '2026-03-02T09:15:02.500Z' };

		const execution = await n8n.run(await answering(), [pinned]);

		expect(execution.output()).toEqual([{ sent: false, data: { code: 1 } }]);
	});
});

describe('the examples', () => {
	async function publishExample(name, credential) {
		const workflow = example(name, credential);
		workflow.nodes.find(({ type }) => type.includes('.udesk')).parameters.options = AMPLE;
		const saved = await n8n.createWorkflow(workflow);
		expect((await n8n.run(saved)).status).toBe('success');
		return n8n.publish(saved);
	}

	const statuses = async () => (await n8n.rows('Dialer list')).map(({ status }) => status);

	async function publishFeed() {
		const workflow = await publishExample('udesk-dialer-feed', await udesk.dialerCredential());
		dialer.callbackUrl = n8n.webhookUrl(workflow, '');
		dialer.dialled.length = 0;
		return workflow;
	}

	test('the order-status IVR answers a known, an unknown and a missing order number', async () => {
		const workflow = await publishExample('udesk-ivr-order-status', await udesk.ivrCredential());
		const ask = async (parameters) => (await ivr.ask(n8n.webhookUrl(workflow), parameters)).data;

		expect(await ask({ order_number: '1001' })).toEqual({ code: 1, status: 'shipped' });
		expect(await ask({ order_number: '9999' })).toEqual({ code: 0, status: '' });
		expect(await ask({})).toEqual({ code: 0, status: '' });
	});

	test('overlapping requests to the dialer feed share no row, and get every row in the end', async () => {
		await publishFeed();

		await waitFor('the list to be exhausted', async () => {
			const verdicts = await Promise.all([1, 2, 3, 4].map(() => dialer.fetchNumbers('task', 5)));
			expect(verdicts.map(({ outcome }) => outcome)).toEqual(Array(4).fill('answered'));
			return verdicts.some(({ exhausted }) => exhausted);
		});

		const rows = await n8n.rows('Dialer list');
		expect(dialer.dialled.map(({ number }) => number).sort()).toEqual(
			rows.map(({ phone }) => phone.replaceAll(' ', '')),
		);
		expect(await statuses()).toEqual(Array(12).fill('handed out'));
	});

	test('the dialer feed puts back the rows of a late reply', async () => {
		const slow = await udesk.slowStep();
		const feed = example('udesk-dialer-feed', await udesk.dialerCredential());
		feed.nodes.push(slow.step);
		feed.connections[slow.step.name] = { main: [feed.connections['Dialer asks'].main[0]] };
		feed.connections['Dialer asks'].main[0] = [{ node: slow.step.name, type: 'main', index: 0 }];
		feed.nodes.find(({ name }) => name === 'Dialer asks').parameters.options = { deadline: 1 };
		feed.nodes.find(({ name }) => name === 'Find open rows').parameters.limit = 3;
		const workflow = await n8n.createWorkflow(feed);
		await n8n.run(workflow);
		dialer.callbackUrl = n8n.webhookUrl(await n8n.publish(workflow), '');

		expect(await dialer.fetchNumbers('task', 3)).toMatchObject({ exhausted: false, results: [] });
		slow.release();

		const [, execution] = await n8n.executions(workflow, 2);
		expect(execution.output('Put it back')).toHaveLength(3);
		expect(await statuses()).toEqual(Array(12).fill('waiting'));
	});
});

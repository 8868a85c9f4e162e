import { CallCenterSimulator } from '../../../sandbox/simulators/udesk/callCenter/CallCenterSimulator';
import { DialerSimulator } from '../../../sandbox/simulators/udesk/dialer/DialerSimulator';
import { started, webhookTrigger } from '../../support';
import { AMPLE, failing, giving, outcomeOf, post, slowStep } from '../replySteps';
import { entry, failedLookUp, nothingLeft, respond, row } from './steps';

const NO_NUMBERS = { outcome: 'answered', exhausted: false, results: [] };

async function connect(then = [], parameters = {}, changes = {}) {
	const udesk = await started(new CallCenterSimulator());
	const trigger = await webhookTrigger({
		type: 'udeskDialerTrigger',
		credentials: { udeskCallCenterApi: { ...udesk.credentials, ...changes } },
		parameters: { options: AMPLE, ...parameters },
		then,
	});
	const dialer = new DialerSimulator(udesk.credentials, trigger.url);
	dialer.patienceMs = 25_000;
	return { udesk, trigger, dialer };
}

async function fetchNumbers(count, ...then) {
	const { trigger, dialer } = await connect(then);
	const verdict = await dialer.fetchNumbers('task', count);
	return { verdict, ...(await outcomeOf(trigger.runs[0])) };
}

describe('the trigger', () => {
	test.each([
		['query', 'body'],
		['body', 'body'],
		['query', 'query'],
	])('serves both paths, signed in the %s with the fields in the %s', async (signature, fields) => {
		const { trigger, dialer } = await connect();
		Object.assign(dialer, { signature, fields });

		expect(await dialer.fetchNumbers('0042', 3)).toEqual(NO_NUMBERS);
		expect(await dialer.notifyStop('0042')).toMatchObject({ outcome: 'answered' });

		expect(trigger.events).toMatchObject([
			{ event: 'numbersRequested', taskId: '0042', count: 3 },
			{ event: 'taskStopped', taskId: '0042' },
		]);
		expect(JSON.stringify(trigger.events)).not.toMatch(/[\da-f]{40}/);
	});

	test('publishing and unpublishing leave the application alone', async () => {
		const { udesk, trigger } = await connect();

		await trigger.publish();
		await trigger.unpublish();

		expect(udesk.requests).toEqual([]);
	});

	test("publishing fails when the application's secret can't be read", async () => {
		const { trigger } = await connect([], {}, { appSecret: '', authToken: 'another-sample-token' });

		await expect(trigger.publish()).rejects.toThrow(/Udesk/);
	});

	test('reads the secret from the application when the credential has none', async () => {
		const { dialer } = await connect([], {}, { appSecret: '' });

		expect(await dialer.fetchNumbers('task', 1)).toEqual(NO_NUMBERS);
	});

	test.each([
		['no signature', { signature: 'none' }, {}],
		['a stale signature', { clockSkewSeconds: -3600 }, {}],
		['a wrong signature', {}, { appSecret: 'another-sample-secret' }],
	])('%s gets a 401 on both paths', async (_, behaviour, changes) => {
		const { trigger, dialer } = await connect([], {}, changes);
		Object.assign(dialer, behaviour);

		expect(await dialer.fetchNumbers('task', 1)).toMatchObject({ status: 401 });
		expect(await dialer.notifyStop('task')).toMatchObject({ status: 401 });
		expect(trigger.runs).toEqual([]);
	});

	test("with the signature off, serves its own application's requests only", async () => {
		const { trigger, dialer } = await connect([], { requireSignature: false });
		dialer.signature = 'none';

		const foreign = { app_id: 'another', ad_task_id: 'task', count: 1 };
		expect(await dialer.post('numbers', foreign)).toMatchObject({ status: 401 });
		expect(await dialer.fetchNumbers('task', 1)).toEqual(NO_NUMBERS);
		expect(trigger.runs).toHaveLength(1);
	});

	test.each([
		[400, 'no task', { ad_task_id: undefined }],
		[400, 'no count', { count: undefined }],
		[400, 'a negative count', { count: -1 }],
		[400, 'a fractional count', { count: 1.5 }],
		[413, 'an oversized body', { note: 'x'.repeat(2 ** 21) }],
	])('answers %i to %s and starts no execution', async (status, _, changes) => {
		const { trigger, dialer } = await connect();

		const verdict = await dialer.post('numbers', { ad_task_id: 'task', count: 1, ...changes });

		expect(verdict).toMatchObject({ outcome: 'refused', status });
		expect(trigger.runs).toEqual([]);
	});

	test.each(['', '{"cut', '[]', '<html>'])('answers 400 to the body %j', async (body) => {
		const { trigger } = await connect([], { requireSignature: false });

		expect(await post(`${trigger.url}cc_ad_task/stop`, body)).toBe(400);
		expect(trigger.runs).toEqual([]);
	});

	test('answers a request for no numbers by itself', async () => {
		const { trigger, dialer } = await connect();

		expect(await dialer.fetchNumbers('task', 0)).toEqual(NO_NUMBERS);
		expect(trigger.runs).toEqual([]);
	});
});

describe('the Respond node', () => {
	test("hands out numbers as people type them, in Udesk's form", async () => {
		const typed = ['+86 130-0000-0001', '(010) 0000 0002', '+44 20 7946 0003', 13000000004];

		const { verdict } = await fetchNumbers(
			4,
			giving(...typed.map((phone) => ({ phone }))),
			respond(),
		);

		const numbers = ['13000000001', '01000000002', '00442079460003', '13000000004'];
		expect(verdict.results).toEqual(numbers.map((number) => ({ id: number, number })));
	});

	test('hands out no more than asked for, shows the rest, and is not exhausted then', async () => {
		const { verdict, outputs } = await fetchNumbers(2, giving(row(1), row(2), row(3)), respond());

		expect(verdict).toEqual({ ...NO_NUMBERS, results: [entry(1), entry(2)] });
		expect(outputs).toEqual([
			[1, 2].map((id) => ({ ...row(id), handedOut: true })),
			[{ ...row(3), handedOut: false, heldBackBecause: 'Udesk asked for only 2' }],
		]);
	});

	test.each([true, false])('an empty item means no numbers (exhausted: %s)', async (exhausted) => {
		const { verdict, outputs } = await fetchNumbers(2, giving({}), respond({ exhausted }));

		expect(verdict).toEqual({ ...NO_NUMBERS, exhausted });
		expect(outputs).toEqual([[], []]);
	});

	test('holds back unusable and repeated rows, and fills their places', async () => {
		const rows = [{ id: 1, phone: 'ask reception' }, { id: 2 }, row(3), row(3), row(4)];

		const { verdict, outputs } = await fetchNumbers(2, giving(...rows), respond());

		expect(verdict).toMatchObject({ exhausted: true, results: [entry(3), entry(4)] });
		expect(outputs[1].map(({ heldBackBecause }) => heldBackBecause)).toEqual([
			"'Phone Number' must be a phone number, but is 'ask reception'",
			"'Phone Number' is empty",
			"The ID '3' is already in this reply",
		]);
	});

	test.each([
		['fails', () => [failing(), respond()]],
		['has no item left for it', () => [giving(), respond()]],
		['goes on after a failed step', () => [giving({ error: 'Sample stop' }), respond()]],
		['uses the other operation', () => [giving(row(1)), respond({ operation: 'ivr' })]],
	])('the list is not exhausted when the workflow %s', async (_, steps) => {
		expect((await fetchNumbers(2, ...steps())).verdict).toEqual(NO_NUMBERS);
	});

	test.each([
		['on its error output, with Always Output Data', () => [failedLookUp('continueErrorOutput')]],
		['and a filter drops its item', () => [failedLookUp('continueRegularOutput'), nothingLeft()]],
		['for one row of two', () => [giving(row(1), { error: 'Sample stop' })]],
	])('the list is not exhausted when a step fails %s', async (_, steps) => {
		const { verdict, error } = await fetchNumbers(2, ...steps(), respond());

		expect(error).toBeUndefined();
		expect(verdict).toMatchObject({ outcome: 'answered', exhausted: false });
	});

	test('a column named error is no failed step', async () => {
		const { verdict } = await fetchNumbers(2, giving({ ...row(1), error: 'busy' }), respond());

		expect(verdict).toMatchObject({ exhausted: true, results: [entry(1)] });
	});

	const late = {
		error: expect.stringContaining('Udesk did not get this reply'),
		details: { outcome: 'failed' },
	};
	test.each([
		['stopWorkflow', { error: { message: late.error } }],
		['continueRegularOutput', { outputs: [[], [late]] }],
		['continueErrorOutput', { outputs: [[], [], [{ ...row(1), ...late }]] }],
	])('a reply after the deadline fails and hands out nothing (%s)', async (onError, expected) => {
		const slow = slowStep();
		const steps = [giving(row(1)), slow.step, respond({}, { onError })];
		const { trigger, dialer } = await connect(steps, { options: { deadline: 1 } });

		const verdict = await dialer.fetchNumbers('task', 2);
		slow.release();

		expect(verdict).toEqual(NO_NUMBERS);
		expect(await outcomeOf(trigger.runs[0])).toMatchObject(expected);
	});

	test('a second reply hands out nothing', async () => {
		const { verdict, error } = await fetchNumbers(2, giving(row(1)), respond(), respond());

		expect(verdict.results).toEqual([entry(1)]);
		expect(error.message).toBe('This request has already been answered');
	});

	test('"Retry On Fail", set off by a column named error, still reports the row as handed out', async () => {
		const retrying = respond({}, { retryOnFail: true, maxTries: 2, waitBetweenTries: 1 });

		const { outputs } = await fetchNumbers(2, giving({ ...row(1), error: 'busy' }), retrying);

		expect(outputs).toMatchObject([[{ id: 1, handedOut: true }], []]);
	});
});

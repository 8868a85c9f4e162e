import { once } from 'node:events';
import http from 'node:http';
import { json } from 'node:stream/consumers';
import { ivrSignature } from '../../../credentials/UdeskIvrApi.credentials';
import { IvrSimulator } from '../../../sandbox/simulators/udesk/ivr/IvrSimulator';
import { runNode, testCredential, webhookTrigger } from '../../support';
import { AMPLE, failing, giving, outcomeOf, post, slowStep } from '../replySteps';

const udesk = Object.assign(new IvrSimulator(), { patienceMs: 25_000 });

const values = (...rows) => ({
	assignments: rows.map(([name, value, type = 'string']) => ({ id: name, name, value, type })),
});
const respond = (parameters = {}, settings = {}) => ({
	type: 'udeskRespond',
	parameters: { operation: 'ivr', ...parameters },
	...settings,
});
const FALLBACK = { outcome: 'answered', data: { code: 9, say: 'Please hold' } };

const trigger = (then = [], parameters = {}, token = udesk.token) =>
	webhookTrigger({
		type: 'udeskIvrTrigger',
		credentials: { udeskIvrApi: { token } },
		parameters: {
			fallback: values(['code', '9', 'number'], ['say', 'Please hold']),
			options: AMPLE,
			...parameters,
		},
		then,
	});

async function ask(...then) {
	const { url, runs } = await trigger(then);
	const verdict = await udesk.ask(url, { order: '0042' });
	return { verdict, ...(await outcomeOf(runs[0])) };
}

describe('the credential', () => {
	test("it and the simulator both give the vendor's published signature", () => {
		const token = 'a3ddc2a2-58fa-42b4-8cb3-b40c9e0ff12a';
		const published = 'c70d665cc46dba4b71305172a0f826a2';

		expect(ivrSignature({ token }, '1502879948')).toBe(published);
		expect(Object.assign(new IvrSimulator(), { token }).question({}, 1502879948).sign).toBe(
			published,
		);
	});

	test.each([
		[` ${udesk.token}\n`, 'OK', "Only Udesk's first request proves it"],
		['some-other-secret', 'Error', 'not in the form'],
		['', 'Error', "'Token' is empty"],
	])('Test with %j says %s', async (token, status, words) => {
		expect(await testCredential('udeskIvrTrigger', 'udeskIvrApi', { token })).toEqual({
			status,
			message: expect.stringContaining(words),
		});
	});
});

describe('the trigger', () => {
	test("emits the call and the caller's entries, without the signature", async () => {
		const { url, batches } = await trigger();
		const question = udesk.question({ order: '0042', password: '1234' });

		await udesk.send(url, question);

		expect(url).toMatch(/\/webhook$/);
		expect(batches).toMatchObject([
			[
				{
					source: 'udeskIvr',
					callId: question.data.udesk_call_id,
					customerNumber: '13000000001',
					startedAt: new Date(question.timestamp * 1000).toISOString(),
					data: question.data,
				},
			],
		]);
		expect(JSON.stringify(batches)).not.toContain(question.sign);
	});

	const now = () => Math.floor(Date.now() / 1000);
	const changed = (changes) => JSON.stringify({ ...udesk.question(), ...changes });
	test.each([
		['a wrong signature', 401, () => changed({ sign: '0'.repeat(32) })],
		['no signature', 401, () => changed({ sign: undefined })],
		['no timestamp', 401, () => changed({ timestamp: undefined })],
		['a stale signature', 401, () => JSON.stringify(udesk.question({}, now() - 3600))],
		['a signature from the future', 401, () => JSON.stringify(udesk.question({}, now() + 3600))],
		['no data', 400, () => changed({ data: undefined })],
		['a list as data', 400, () => changed({ data: [] })],
		['an empty body', 400, () => ''],
		['cut-off JSON', 400, () => changed({}).slice(0, -5)],
		[
			'endless nesting',
			400,
			() => changed({ data: JSON.parse('['.repeat(200) + ']'.repeat(200)) }),
		],
		['an oversized body', 413, () => changed({ data: { note: 'x'.repeat(2 ** 21) } })],
	])('%s gets %i and starts no execution', async (_, status, body) => {
		const { url, runs } = await trigger();

		expect(await post(url, body())).toBe(status);
		expect(runs).toEqual([]);
	});

	test('a fallback that Udesk would cut stops the publishing', async () => {
		const { publish } = await trigger([], { fallback: values(['say', 'x'.repeat(256)]) });

		await expect(publish()).rejects.toThrow("'say' has 256 characters");
	});

	test('a fallback that a request spoils still leaves the caller with an answer', async () => {
		const fallback = values(['code', '={{ $json.body.data.order }}', 'number']);
		const { url } = await trigger([], { fallback });

		expect(await udesk.ask(url, { order: '*' })).toEqual({ outcome: 'answered', data: {} });
	});
});

describe('Udesk gets the fallback values', () => {
	test('when the workflow fails', async () => {
		expect((await ask(failing(), respond())).verdict).toEqual(FALLBACK);
	});

	test('when no item reaches the Respond node', async () => {
		expect((await ask(giving(), respond())).verdict).toEqual(FALLBACK);
	});

	test('when the workflow is slow, and then the Respond node fails', async () => {
		const slow = slowStep();
		const { url, runs } = await trigger([slow.step, respond()], { options: { deadline: 1 } });

		const verdict = await udesk.ask(url);
		slow.release();

		expect(verdict).toEqual(FALLBACK);
		expect((await outcomeOf(runs[0])).error.message).toContain('Udesk did not get this reply');
	});

	test('at once and with no execution, when a busy n8n took too long to get to the request', async () => {
		const { url, runs } = await trigger([giving({ code: 1 }), respond()]);
		await udesk.ask(url);
		const request = http.request(url, { method: 'POST', headers: { expect: '100-continue' } });
		await once(request, 'continue');

		const later = jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 21_000);
		const [response] = await once(request.end(JSON.stringify(udesk.question())), 'response');
		later.mockRestore();

		expect(await json(response)).toEqual({ data: FALLBACK.data });
		expect(runs).toHaveLength(1);
	});

	test('half a second before it gives up, by default', async () => {
		const { url, batches } = await trigger([], { options: {} });

		const before = Date.now();
		await udesk.ask(url);

		const arrival = Date.parse(batches[0][0].deadline) - 2500;
		expect(arrival).toBeGreaterThanOrEqual(before);
		expect(arrival).toBeLessThanOrEqual(Date.now());
	});
});

describe('the Respond node', () => {
	test("answers with the input item's fields, flattened", async () => {
		const order = { id: '0042', paid: true, lines: [{ qty: 2 }, { qty: 1 }], note: null, tags: [] };

		const { verdict, outputs } = await ask(giving({ code: 1, order }), respond());

		const data = {
			code: 1,
			order_id: '0042',
			order_paid: true,
			order_lines_0_qty: 2,
			order_lines_1_qty: 1,
			order_note: '',
			order_tags: '',
		};
		expect(verdict).toEqual({ outcome: 'answered', data });
		expect(outputs).toEqual([[{ sent: true, data }]]);
	});

	test('answers with chosen fields, each of its chosen type', async () => {
		const fields = values(
			['code', '1', 'number'],
			['count', '={{ 3 }}'],
			['order', '={{ $json.data.order }}'],
			['vip', 'false', 'boolean'],
			['due', "={{ DateTime.fromISO('2026-03-02T09:15Z', { zone: 'utc' }) }}"],
			['to', '{"city":"Sample City"}', 'object'],
			['missing', '={{ $json.missing }}', 'number'],
			['', ''],
		);

		const { verdict } = await ask(respond({ respondWith: 'chosenFields', fields }));

		expect(verdict.data).toEqual({
			code: 1,
			count: '3',
			order: '0042',
			vip: false,
			due: '2026-03-02T09:15:00.000Z',
			to_city: 'Sample City',
			missing: '',
		});
	});

	test('counts characters, not bytes', async () => {
		const say = '好'.repeat(254) + '𠮷';

		expect((await ask(giving({ say }), respond())).verdict.data).toEqual({ say });
	});

	test.each([
		[{ order: { note: 'x'.repeat(256) } }, "'order_note' has 256 characters"],
		[{ a_b: 1, a: { b: 2 } }, "Two values would both be sent as 'a_b'"],
	])('refuses what would be lost, and Udesk gets the fallback (%#)', async (item, message) => {
		const { verdict, error } = await ask(giving(item), respond());

		expect(error.message).toContain(message);
		expect(verdict).toEqual(FALLBACK);
	});

	test('puts a refusal on the error output', async () => {
		const step = respond({}, { onError: 'continueErrorOutput' });

		const { outputs } = await ask(giving({ say: 'x'.repeat(300) }), step);

		expect(outputs).toMatchObject([[], [{ error: expect.stringContaining('300 characters') }]]);
	});

	test('uses the first of several items, and says so', async () => {
		const { verdict, hints } = await ask(giving({ code: 1 }, { code: 2 }), respond());

		expect(verdict.data).toEqual({ code: 1 });
		expect(hints).toMatchObject([{ message: 'Only the first of the 2 input items was used' }]);
	});

	test('refuses a second answer', async () => {
		const { verdict, error } = await ask(giving({ code: 1 }), respond(), respond());

		expect(verdict.data).toEqual({ code: 1 });
		expect(error.message).toBe('This request has already been answered');
	});

	test('needs its trigger', async () => {
		const { error } = await runNode(respond());

		expect(error.message).toBe('This execution was not started by a Udesk IVR Trigger');
	});

	test('gives each of many callers their own answer', async () => {
		const fields = values(['order', '={{ $json.data.order }}']);
		const { url } = await trigger([respond({ respondWith: 'chosenFields', fields })]);
		const orders = Array.from({ length: 20 }, (_, index) => ({ order: String(index) }));

		const verdicts = await Promise.all(orders.map((order) => udesk.ask(url, order)));

		expect(verdicts.map(({ data }) => data)).toEqual(orders);
	});
});

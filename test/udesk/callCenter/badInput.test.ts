import { htmlPage } from '../../../sandbox/simulators/shared/faults';
import { pick } from '../../support';
import { CONTINUE, HOUR, output, refusal, run, udesk, wire, writes } from './support';

const byItem = { agentId: pick('={{ $json.id }}', 'id') };
const items = [{ id: 1001 }, { id: 1002 }, { id: 1003 }];
const on = { on: '/agents/1002', times: Infinity };
beforeEach(() => void udesk.seed.agents(3));

test.each([
	['an HTML page', { reply: htmlPage(200) }, /answered with a web page in place of data/],
	['an HTML error page', { reply: htmlPage(502) }, /could not handle .* web page .*HTTP 502/],
	['an empty reply', { reply: { body: '' } }, /an empty reply/],
	['cut-off JSON', { reply: { body: '{"ErrCode":"00' } }, /incomplete or broken data/],
	["another service's JSON", { reply: { body: { ok: true } } }, /isn't the Call Center API's/],
	['a refusal in a 200', { reply: refusal('100018') }, /Sample refusal \(code 100018\)/],
	['a refusal in a 404', { reply: { ...refusal('100018'), status: 404 } }, /100018, HTTP 404/],
])('%s has its own error, and the other items survive', async (_name, fault, message) => {
	udesk.faults.add({ ...on, ...fault });
	const { json, errors } = await run('agent get', byItem, { items, ...CONTINUE });

	expect(json.map(({ AgentId }) => AgentId)).toEqual(['1001', '1003']);
	expect(errors).toMatchObject([
		{ id: 1002, error: expect.stringMatching(message), details: { advice: expect.any(String) } },
	]);
});

test('a timeout', async () => {
	udesk.faults.add({ connection: 'hang' });
	const { error } = await run('agent logout', { agentId: pick('1001'), options: { timeout: 1 } });

	expect(error.message).toMatch(/did not answer within 1 s/);
});

test('an unreachable host', async () => {
	await udesk.stop();

	expect((await run('agent getAll')).error.message).toMatch(
		/Udesk at 127.* refused the connection/,
	);
});

test('a missing value is refused before anything is sent for its item', async () => {
	const { json, errors } = await run('agent get', byItem, { items: [items[0], {}], ...CONTINUE });

	expect(json).toHaveLength(1);
	expect(errors).toMatchObject([{ error: "'Agent' is empty" }]);
	expect(wire()).toHaveLength(1);
});

describe.each([200, '4xx'])('with refusals under HTTP %s', (errorStatus) => {
	beforeEach(() => void (udesk.readings.errorStatus = errorStatus));

	test('a wrong secret is told from a wrong value, with one extra request', async () => {
		const credential = { authToken: 'SECRET-MARKER-wrong-token' };
		const { errors } = await run('agent logout', byItem, { items, credential, ...CONTINUE });

		expect(errors).toMatchObject(
			items.map(() => ({
				error: expect.stringMatching(/^The credential's signature was not accepted/),
				details: { advice: expect.stringContaining("'Auth Token'"), outcome: 'failed' },
			})),
		);
		expect(wire()).toHaveLength(4);
		expect((await run('agent login', byItem, { items })).error.message).not.toMatch(/signature/);
	});

	test('a wrong clock', async () => {
		udesk.clockOffsetMs = 2 * HOUR;

		expect((await run('agent getAll')).error.description).toMatch(/120 minutes behind/);
	});

	test('a wrong App ID', async () => {
		const { error } = await run('agent getAll', {}, { credential: { appId: 'other' } });

		expect(error.description).toMatch(/'App ID'/);
	});
});

test("Udesk's internal fault is tried again on a read, and never on a write", async () => {
	udesk.faults.add({ on: 'GET /agents', reply: refusal('000003') });
	udesk.faults.add({ on: 'POST /logout', reply: refusal('000003') });

	expect(await output('agent getAll')).toHaveLength(3);
	const { errors } = await run('agent logout', { agentId: pick('1001') }, CONTINUE);
	expect(errors).toMatchObject([{ details: { code: '000003', outcome: 'unknown' } }]);
	expect(writes()).toHaveLength(1);
});

test('a deletion that is answered with 204 and no body is a success', async () => {
	udesk.readings.deleteStatus = 204;

	expect(await output('agent delete', { agentId: pick('1001') })).toEqual([{ deleted: true }]);
});

test("a GET whose body was lost on the way isn't blamed on a taken ID", async () => {
	udesk.faults.add({ reply: refusal('100004', 'unexpected end of JSON input') });

	expect((await run('call getAll')).error.description).toMatch(/proxy or firewall/);
});

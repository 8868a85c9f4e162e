import { firstReadings, otherReadings } from '../../sandbox/simulators/clarityConnect/readings';
import { loadOptions, pick, searchList } from '../support';
import { startClarity } from './actions';

const labels = (choices) => choices.map(({ name, value }) => `${value} ${name}`);

describe.each([
	['first', firstReadings],
	['other', otherReadings],
])('under the %s readings', (_name, readings) => {
	let clarity;
	beforeEach(async () => {
		clarity = await startClarity(readings);
	});

	const search = async (method, name, parameters, more) =>
		labels((await searchList({ ...clarity.node(name, parameters), method, ...more })).results);
	const load = async (method, parameters, changes) =>
		labels(
			await loadOptions({ ...clarity.node('subscription update', parameters, changes), method }),
		);

	test('the last of 1,000 agents is reached by paging and by searching', async () => {
		while (clarity.center.agents.size < 1000) clarity.center.addAgent();
		const agents = (more) => search('searchAgents', 'agentStatus get', {}, more);

		expect((await agents({ paginationToken: '900' })).at(-1)).toBe('1000 Sample Agent 1000');
		expect(await agents({ search: 'agent 1000' })).toEqual(['1000 Sample Agent 1000']);
	});

	test("statuses and reason codes are the chosen agent's, or else the signed-in agent's", async () => {
		expect(await search('searchStatuses', 'agentStatus update', { agentId: pick('4') })).toEqual([
			'1 Available',
			'10 Be Right Back',
			'9 Busy',
			'18 Off Work',
			'3 Unavailable',
		]);
		expect(
			await search('searchReasonCodes', 'agentStatus update', {
				agentId: pick('={{ $json.agentId }}', 'id'),
			}),
		).toEqual(['11 Sample Break', '12 Sample Training']);
		expect(clarity.calls().map(({ route }) => route)).toEqual([
			'GET v2/agentStatus/list/4',
			'GET v2/profile',
			'GET v2/agentStatus/list/1',
		]);
	});

	test("dispositions are the session's, and need one", async () => {
		const parameters = {
			sessionId: String(clarity.center.startSession().id),
			dispositionId: pick('21'),
		};

		expect(await search('searchDispositions', 'session setDisposition', parameters)).toEqual([
			'21 Sample Order',
			'22 Sample Question',
		]);
		expect(await search('searchSubDispositions', 'session setDisposition', parameters)).toEqual([
			'211 Sample Refund',
		]);
		await expect(search('searchDispositions', 'session setDisposition')).rejects.toThrow(
			"needs 'Session ID'",
		);
	});

	test.each([
		['agents', '1 Sample Agent 1'],
		['queues', '3 Sample Billing'],
		['teams', '1 Sample Team 1'],
		['groups', '1 Sample Group 1'],
		['businessUnits', '1 Sample Unit 1'],
	])('the selection offers %s', async (scope, first) => {
		expect((await load('getScopeEntries', { scope }))[0]).toBe(first);
	});

	test('an agent without a role is offered no teams, and a refused one is told why', async () => {
		expect(
			await load('getScopeEntries', { scope: 'teams' }, { username: 'sample.agent2' }),
		).toEqual([]);
		await expect(load('getScopeEntries', {}, { password: 'a-wrong-password' })).rejects.toThrow(
			'password is wrong',
		);
	});

	test("metrics are the documented ones, and the dashboard's where it has strings", async () => {
		const [documented, own] = ['takenCount Taken Count', 'sampleCustomCount Sample Custom Count'];
		expect(await load('getMetrics')).toEqual(expect.arrayContaining([documented, own]));

		clarity.faults.add({ on: '/en-us', reply: { status: 404 }, times: 2 });
		const withoutStrings = await load('getMetrics');
		expect(withoutStrings).toContain(documented);
		expect(withoutStrings).not.toContain(own);
	});
});

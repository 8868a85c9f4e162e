import { CallCenterSimulator } from '../../../sandbox/simulators/udesk/callCenter/CallCenterSimulator';
import {
	pick,
	publishPolling,
	runNode,
	searchList,
	started,
	testCredential,
	untestedOperations,
} from '../../support';

let udesk;
beforeEach(async () => {
	udesk = await started(new CallCenterSimulator());
	udesk.seed.agents(3);
});

const node = (parameters) => ({
	type: 'udeskCallCenter',
	credentials: { udeskCallCenterApi: udesk.credentials },
	parameters: { resource: 'agent', ...parameters },
});

test('Get sends the ID in the path and in the body of a GET', async () => {
	const { json } = await runNode(node({ operation: 'get', agentId: pick('1002') }));

	expect(udesk.requests).toMatchObject([
		{ method: 'GET', path: '/ccapi/v2/agents/1002', body: { AgentId: '1002' } },
	]);
	expect(json).toMatchObject([{ AgentId: '1002', Name: 'Sample Agent 2' }]);
});

test('Get Many stops at the limit', async () => {
	const { json } = await runNode(node({ operation: 'getAll', limit: 2 }));

	expect(udesk.requests).toMatchObject([{ method: 'GET', path: '/ccapi/v2/agents' }]);
	expect(json.map(({ AgentId }) => AgentId)).toEqual(['1001', '1002']);
});

test('the picker searches by name', async () => {
	const { results } = await searchList({ ...node(), method: 'searchAgents', search: 'agent 3' });

	expect(results).toEqual([{ name: 'Sample Agent 3 (1003)', value: '1003' }]);
});

test('the credential test passes with the right secret only', async () => {
	const press = (data) => testCredential('udeskCallCenter', 'udeskCallCenterApi', data);

	expect(await press(udesk.credentials)).toMatchObject({ status: 'OK' });
	expect(await press({ ...udesk.credentials, authToken: 'wrong' })).toMatchObject({
		status: 'Error',
	});
});

test('the call log trigger emits a new call once, and no older one', async () => {
	udesk.seed.callLog();
	const trigger = await publishPolling({ ...node(), type: 'udeskCallLogTrigger', parameters: {} });
	const { CallId } = udesk.seed.callLog();

	expect(trigger.firstEvents).toEqual([]);
	expect(await trigger.poll()).toMatchObject([{ event: 'call.ended', callId: CallId }]);
	expect(await trigger.poll()).toEqual([]);
});

test('every operation has a test', () => {
	expect(untestedOperations('udeskCallCenter', ['agent'])).toEqual([]);
});

import { webhookTrigger } from '../../support';
import { refusal, step, udesk, writes } from './support';

const trigger = (parameters = {}, credential = {}) =>
	webhookTrigger(step('udeskCallCenterTrigger', parameters, credential));
const subscriptions = () => [...udesk.state.subscriptions.values()];

test('publishing creates one, with its ID in its name, and unpublishing removes it', async () => {
	const hook = await trigger();
	await hook.publish();

	expect(subscriptions()).toEqual([
		{
			callback: hook.url,
			name: expect.stringMatching(/^n8n-\w+ #1$/),
			events: ['end'],
			enable: true,
		},
	]);
	await hook.unpublish();
	expect(subscriptions()).toEqual([]);
});

test('publishing again, with or without the stored data, writes nothing', async () => {
	const hook = await trigger();
	await hook.publish();
	udesk.requests.length = 0;
	await hook.publish();
	hook.forgetStaticData();
	await hook.publish();

	expect(writes()).toEqual([]);
	await hook.unpublish();
	expect(subscriptions()).toEqual([]);
});

test("a test, another workflow and another system keep their own, whatever they're named", async () => {
	const [hook, other] = [await trigger(), await trigger()];
	udesk.seed.subscription({ callback: hook.url, name: 'Made by hand #2' });
	await other.publish();
	await hook.publish();
	udesk.seed.subscription({ name: subscriptions()[2].name });
	const before = structuredClone(subscriptions());
	await hook.publish({ isTest: true });

	expect(subscriptions()).toMatchObject([...before, { callback: hook.testUrl }]);
	await hook.unpublish({ isTest: true });
	expect(subscriptions()).toEqual(before);
	await hook.unpublish();
	expect(subscriptions()).toEqual(before.toSpliced(2, 1));
});

test("an ID in a name is not acted on if it is someone else's", async () => {
	const theirs = udesk.seed.subscription();
	const hook = await trigger();
	await hook.publish();
	subscriptions()[1].name = subscriptions()[1].name.replace('#2', `#${theirs}`);
	await hook.unpublish();

	expect([...udesk.state.subscriptions.keys()]).toEqual([theirs]);
});

test.each([{ enable: false }, { events: ['begin'] }])(
	'one with %j is put right',
	async (change) => {
		const hook = await trigger();
		await hook.publish();
		Object.assign(subscriptions()[0], change);
		await hook.publish();

		expect(subscriptions()).toMatchObject([{ events: ['end'], enable: true }]);
	},
);

test('a double is removed', async () => {
	const hook = await trigger();
	await hook.publish();
	const [first] = subscriptions();
	udesk.seed.subscription({ ...first, name: first.name.replace('#1', '#2') });
	await hook.publish();

	expect(subscriptions()).toEqual([first]);
});

test.each([refusal('000004'), refusal('100018'), { status: 404 }, { status: 204 }])(
	'one that is gone, answered with %j, is no obstacle',
	async (reply) => {
		const hook = await trigger();
		await hook.publish();
		udesk.faults.add({ on: 'DELETE /1', reply, applied: true });

		expect(await hook.unpublish()).toBe(true);
		expect(await hook.unpublish()).toBe(true);
	},
);

describe('when the reply to its creation is lost', () => {
	async function afterLostReply() {
		const hook = await trigger();
		udesk.faults.add({ on: 'POST /subscriptions', connection: 'drop', applied: true });
		await expect(hook.publish()).rejects.toThrow(/broke off/);
		return hook;
	}

	test("n8n's next try finds the first and leaves one", async () => {
		const hook = await afterLostReply();
		udesk.seed.subscription({ name: 'Theirs' });
		udesk.state.lastSubscriptionId += 5;
		await hook.publish();

		expect(subscriptions()).toMatchObject([{ name: 'Theirs' }, { callback: hook.url }]);
		await hook.unpublish();
		expect(subscriptions()).toMatchObject([{ name: 'Theirs' }]);
	});

	test("an ID that is another tenant's doesn't stop the search", async () => {
		const hook = await afterLostReply();
		udesk.state.lastSubscriptionId++;
		udesk.faults.add({ on: 'GET /subscriptions/2', reply: { ...refusal('100002'), status: 403 } });
		await hook.publish();

		expect([...udesk.state.subscriptions.keys()]).toEqual([3]);
	});

	test('a try that breaks off in the search adds no second one', async () => {
		const hook = await afterLostReply();
		udesk.faults.add({ on: 'GET /subscriptions/1', connection: 'drop', times: Infinity });

		await expect(hook.publish()).rejects.toThrow(/broke off/);
		expect([...udesk.state.subscriptions.keys()]).toEqual([1]);
	});

	test('a second one with a known ID gives way to one that cannot be found', async () => {
		const hook = await afterLostReply();
		const [first] = subscriptions();
		udesk.state.lastSubscriptionId = 999;
		udesk.seed.subscription({ ...first, name: `${first.name} #1000` });
		await hook.publish();

		expect([...udesk.state.subscriptions.keys()]).toEqual([1]);
	});

	test('and its ID cannot be found, it is used as it is, or the activation fails', async () => {
		const hook = await afterLostReply();
		udesk.state.lastSubscriptionId += 1000;
		await hook.publish();

		expect([...udesk.state.subscriptions.keys()]).toEqual([1]);
		subscriptions()[0].enable = false;
		await expect(hook.publish()).rejects.toThrow(/doesn't give its ID/);
		expect(subscriptions()).toHaveLength(1);
	});
});

test('one that cannot be renamed still works, and is removed by its stored ID', async () => {
	udesk.faults.add({ on: 'PUT /subscriptions/1', reply: refusal('000001'), times: Infinity });
	const hook = await trigger();
	await hook.publish();
	await hook.publish();

	expect(subscriptions()).toMatchObject([{ enable: true }]);
	await hook.unpublish();
	expect(subscriptions()).toEqual([]);
});

test.each(['flat', 'wrapped'])('one that starts disabled is enabled (%s update)', async (body) => {
	Object.assign(udesk.readings, { newSubscriptions: 'disabled', subscriptionUpdateBody: body });
	await (await trigger()).publish();

	expect(subscriptions()).toMatchObject([{ enable: true }]);
});

test.each([
	['refused', /refused the subscription/],
	['stuckDisabled', /keeps subscription 1 disabled/],
])('one that is %s fails the activation and leaves nothing', async (reading, message) => {
	udesk.readings.newSubscriptions = reading;

	await expect((await trigger()).publish()).rejects.toThrow(message);
	expect(subscriptions()).toEqual([]);
});

test('it subscribes to what was chosen and no more', async () => {
	await (await trigger({ events: ['call.answered'], vendorEvents: ['hangup_cause'] })).publish();
	await (await trigger({ events: [], vendorEvents: ['ext_state'] })).publish();
	await (await trigger({ events: ['*'] })).publish();
	const [some, one, all] = subscriptions().map(({ events }) => events);

	expect([some, one]).toEqual([['agent_answer', 'user_answer', 'hangup_cause'], ['ext_state']]);
	expect(all).toHaveLength(42);
	await expect((await trigger({ events: [] })).publish()).rejects.toThrow("'Trigger On' is empty");
});

test("events that only Udesk's examples name are given up if refused, unless asked for", async () => {
	udesk.readings.knowsExampleEvents = false;
	const hook = await trigger({ events: ['call.answered'] });
	await hook.publish();
	await hook.publish();

	expect(subscriptions()).toMatchObject([{ events: ['user_answer'] }]);
	await expect((await trigger({ vendorEvents: ['agent_answer'] })).publish()).rejects.toThrow(
		/refused/,
	);
});

test.each([
	['a wrong Auth Token', { authToken: 'wrong' }, /signature was not accepted/],
	['no App Secret anywhere', { appSecret: '' }, /did not give the application's secret/],
])('%s fails the activation', async (_name, credential, message) => {
	udesk.state.application.Secret = '';

	await expect((await trigger({}, credential)).publish()).rejects.toThrow(message);
	expect(subscriptions()).toEqual([]);
});

import { everyOperationIsTested, output, refusal, run, udesk, wire, writes } from './support';

const callback = 'https://crm.example.com/udesk';
const given = { name: 'CRM', callbackUrl: callback, vendorEvents: ['end', 'agent_answer'] };
const subscription = { callback, name: 'CRM', events: ['end', 'agent_answer'] };

describe('Create', () => {
	test('returns the ID', async () => {
		expect(await output('subscription create', given)).toEqual([
			{ id: '1', ...subscription, enable: true },
		]);
		expect(writes()).toEqual([['POST subscriptions', { subscriptions: [subscription] }]]);
	});

	test('enables a subscription that starts disabled', async () => {
		udesk.readings.newSubscriptions = 'disabled';

		expect(await output('subscription create', given)).toMatchObject([{ enable: true }]);
		expect(udesk.state.subscriptions.get(1).enable).toBe(true);
	});

	test.each([
		['refused', "Udesk refused the subscription 'CRM'"],
		['stuckDisabled', /^Subscription 1 was created.* keeps subscription 1 disabled/],
	])('fails when the subscription is %s', async (reading, message) => {
		udesk.readings.newSubscriptions = reading;

		expect((await run('subscription create', given)).error.message).toMatch(message);
	});

	test("passes on an event that isn't in Udesk's list", async () => {
		await run('subscription create', { ...given, vendorEvents: "={{ 'end, new_event' }}" });

		expect(writes()).toMatchObject([
			['POST subscriptions', { subscriptions: [{ events: ['end', 'new_event'] }] }],
		]);
	});
});

test("Get Many shows an ID only for the triggers' subscriptions", async () => {
	expect(await output('subscription getAll')).toEqual([]);
	udesk.seed.subscription({ name: 'Ticket #7' });
	udesk.seed.subscription({ name: 'n8n-0a1b2c3d #2' });

	expect(await output('subscription getAll')).toMatchObject([{ id: null }, { id: '2' }]);
	expect(wire()).toEqual([['GET subscriptions'], ['GET subscriptions']]);
});

test('Get and Delete', async () => {
	udesk.seed.subscription(subscription);

	expect(await output('subscription get', { subscriptionId: '1' })).toEqual([
		{ id: '1', ...subscription, enable: true },
	]);
	expect(await output('subscription delete', { subscriptionId: '1' })).toEqual([{ deleted: true }]);
	expect(wire()).toEqual([['GET subscriptions/1'], ['DELETE subscriptions/1']]);
});

describe('Update', () => {
	const disable = { subscriptionId: '1', updateFields: { enabled: false } };
	beforeEach(() => void udesk.seed.subscription(subscription));

	test.each([
		['flat', 'map'],
		['wrapped', 'list'],
	])('keeps the fields not given, on a server that reads it %s', async (body, reply) => {
		Object.assign(udesk.readings, { subscriptionUpdateBody: body, subscriptionUpdateReply: reply });
		const updated = { ...subscription, enable: false };

		expect(await output('subscription update', disable)).toEqual([{ id: '1', ...updated }]);
		expect(writes()).toEqual([['PUT subscriptions/1', { ...updated, subscription: updated }]]);
	});

	test.each([{ enabled: false }, { name: 'Renamed' }])(
		'fails if Udesk says yes to %j and changes nothing',
		async (updateFields) => {
			udesk.faults.add({ on: 'PUT /subscriptions/1', reply: refusal('000000', 'OK') });

			expect(
				(await run('subscription update', { ...disable, updateFields })).error.message,
			).toMatch(/did not apply it/);
		},
	);
});

test("the application's events are added, replaced and cleared by category", async () => {
	const vendorEvents = ['begin', 'acd_agent_state', 'end'];

	expect(await output('applicationEvent add', { vendorEvents })).toEqual([
		{ addedEvents: vendorEvents },
	]);
	expect(await output('applicationEvent replace', { vendorEvents: ['ext_state'] })).toEqual([
		{ events: ['ext_state'] },
	]);
	expect(await output('applicationEvent clear')).toEqual([{ deleted: true }]);
	const Events = [
		{ category: 'call', all_type: ['begin', 'end'] },
		{ category: 'agent_state', all_type: ['acd_agent_state'] },
	];
	expect(wire()).toEqual([
		['POST webhooks/events', { Events }],
		['PUT webhooks/events', { Events: [{ category: 'ext_state', all_type: ['ext_state'] }] }],
		['DELETE webhooks/events'],
	]);
});

everyOperationIsTested('subscription', 'applicationEvent');

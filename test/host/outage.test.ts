import { setTimeout as sleep } from 'node:timers/promises';
import { LIVE_TRIGGERS, POLLING_TRIGGERS, subscriptionTrigger } from '../faults/triggers';
import { useOwnN8n } from './support';
import { useVendors } from './support/vendors';

/** n8n tries an activation five times, over about 15 seconds. */
const PAST_N8NS_RETRIES_MS = 20_000;

const all = (rigs, act) => Promise.all(rigs.map(act));
const idOf = (call) => call.CallId ?? call.callId;

async function expectEvents(rigs, count) {
	const counts = await all(rigs, async ({ name, events }) => [name, (await events(count)).length]);
	expect(counts).toEqual(rigs.map(({ name }) => [name, count]));
}

describe.each([
	['the publication service', 'true'],
	['the older way of publishing', 'false'],
])('under %s', (_name, isOn) => {
	const n8n = useOwnN8n({ N8N_USE_WORKFLOW_PUBLICATION_SERVICE: isOn });
	const { publishTrigger } = useVendors(n8n);

	test('every trigger outlasts an outage, and one during which n8n restarts', async () => {
		const live = await all(LIVE_TRIGGERS, (trigger) => publishTrigger(trigger));
		const others = await all([...POLLING_TRIGGERS, subscriptionTrigger], (trigger) =>
			publishTrigger(trigger),
		);
		const rigs = [...live, ...others];

		for (const [round, meanwhile] of [() => undefined, () => n8n.restart()].entries()) {
			await all(rigs, ({ server }) => server.stop());
			await meanwhile();
			await sleep(PAST_N8NS_RETRIES_MS);
			await all(rigs, ({ server }) => server.start());
			await all(live, ({ reconnects }) => reconnects(round + 1));

			await all(rigs, ({ play }) => play());

			await expectEvents(rigs, round + 1);
		}
		expect(subscriptionTrigger.listeners(rigs.at(-1).server)).toBe(1);
	}, 600_000);

	test('a polling trigger catches up after a restart, but not after being unpublished', async () => {
		const rigs = await all(POLLING_TRIGGERS, (trigger) => publishTrigger(trigger));

		await all(rigs, ({ workflow }) => n8n.unpublish(workflow));
		await all(rigs, ({ play }) => play());
		await all(rigs, ({ workflow }) => n8n.publish(workflow));
		await n8n.stop();
		const missed = await all(rigs, ({ play }) => play());
		await n8n.start();
		await expectEvents(rigs, 1);
		const next = await all(rigs, ({ play }) => play());

		for (const [index, { events }] of rigs.entries()) {
			const emitted = (await events(2)).map(({ callId }) => callId);
			expect(emitted).toEqual([missed[index], next[index]].map(idOf));
		}
	});
});

describe("with n8n's durable cursors", () => {
	const n8n = useOwnN8n({
		N8N_SCHEDULER_ENABLED: 'true',
		N8N_SCHEDULER_POLL_TRIGGERS_ENABLED: 'true',
		N8N_POLLER_DURABLE_CURSORS_ENABLED: 'true',
	});
	const { publishTrigger } = useVendors(n8n);

	test('a polling trigger emits each call that ends while it is published, once', async () => {
		const rigs = await all(POLLING_TRIGGERS, (trigger) => publishTrigger(trigger));
		const played = [];
		const playAll = async () => played.push(await all(rigs, ({ play }) => play()));

		await playAll();
		await expectEvents(rigs, 1);
		await all(rigs, ({ workflow }) => n8n.unpublish(workflow));
		await all(rigs, ({ play }) => play());
		await all(rigs, ({ workflow }) => n8n.publish(workflow));
		await playAll();
		await expectEvents(rigs, 2);
		await n8n.stop();
		await playAll();
		await n8n.start();

		for (const [index, { events }] of rigs.entries()) {
			const emitted = (await events(3)).map(({ callId }) => callId);
			expect(emitted).toEqual(played.map((calls) => idOf(calls[index])));
		}
	});
});

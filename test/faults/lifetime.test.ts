import { setTimeout as sleep } from 'node:timers/promises';
import { eventually } from '../support';
import { allClosed, startService } from './support';
import { agentTrigger, LIVE_TRIGGERS, POLLING_TRIGGERS, xivoTrigger } from './triggers';

const timers = () => process.getActiveResourcesInfo().filter((kind) => kind === 'Timeout').length;
const played = ({ events }) => events.filter(({ event }) => event !== 'connection.restored');

/** From now on, nothing passes on the server's connections, and none is closed. */
function silence(server) {
	for (const socket of server.sockets) socket.cork();
}

describe.each(LIVE_TRIGGERS)('$name', (trigger) => {
	async function start() {
		const rig = await startService(trigger.service);
		const timersBefore = timers();
		async function expectNothingLeft(published) {
			const emitted = published.events.length;
			await allClosed(rig.server);
			trigger.play(rig.server);
			await rig.server.stop();
			await eventually(() => expect(timers()).toBeLessThanOrEqual(timersBefore));
			expect(published.events).toHaveLength(emitted);
			expect(published.stops).toEqual([]);
		}
		return { ...rig, expectNothingLeft };
	}

	test('leaves nothing behind when it is unpublished', async () => {
		const { server, listen, expectNothingLeft } = await start();
		const published = await listen(trigger);
		trigger.play(server);
		await eventually(() => expect(played(published)).toHaveLength(1));

		await published.close();

		await eventually(() => expect(trigger.listeners(server)).toBe(0));
		await expectNothingLeft(published);
	});

	test('leaves nothing behind when it is unpublished while connecting', async () => {
		const { server, listen, expectNothingLeft } = await start();
		server.faults.add({ connection: 'hang', times: Infinity });
		const published = await listen(trigger, { activation: 'init' });
		await eventually(() => server.sockets.size > 0);

		await published.close();

		await expectNothingLeft(published);
	});

	test('leaves nothing behind when it is unpublished while waiting to retry', async () => {
		const { server, listen, expectNothingLeft } = await start();
		const published = await listen(trigger);
		await server.stop();
		await sleep(1500);

		await published.close();

		await server.start();
		server.requests.length = 0;
		await expectNothingLeft(published);
		expect(server.requests).toEqual([]);
	});

	test('can be unpublished while its connection is silent', async () => {
		const { server, listen, expectNothingLeft } = await start();
		const published = await listen(trigger);
		silence(server);

		await published.close();

		for (const socket of server.sockets) socket.uncork();
		await expectNothingLeft(published);
	});
});

test.each([agentTrigger, xivoTrigger])(
	'two of $name take turns on a server that allows one connection',
	async (trigger) => {
		const { server, listen } = await startService(trigger.service);
		trigger.allowOneConnection(server);
		const older = await listen(trigger);
		const newer = await listen(trigger, { activation: 'init' });

		await eventually(() => expect(newer.reports[0].message).toContain('allows only one'));
		await eventually(() => older.events.length > 0);
		trigger.play(server);
		await eventually(() => expect(played(older)).toHaveLength(1));
		await older.close();
		await eventually(() => newer.events.length > 0);
		trigger.play(server);

		await eventually(() => expect(played(newer)).toHaveLength(1));
	},
);

test.each(POLLING_TRIGGERS)(
	"$name does not hold up n8n's start when the vendor hangs, and catches up later",
	async (trigger) => {
		const { server, poll } = await startService(trigger.service);
		const { saved } = await poll(trigger);
		trigger.play(server);
		server.faults.add({ connection: 'hang', times: Infinity });
		server.requests.length = 0;

		const restarted = await poll(trigger, { activation: 'init', staticData: saved });

		expect(server.requests).toHaveLength(1);
		await allClosed(server);
		server.faults.clear();
		expect(await restarted.poll()).toHaveLength(1);
	},
);

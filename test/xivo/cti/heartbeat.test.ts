import { setTimeout as sleep } from 'node:timers/promises';
import { XucSimulator } from '../../../sandbox/simulators/xivo/xuc/XucSimulator';
import { eventually, publishLive, started } from '../../support';

async function listenTo(readings) {
	const xuc = await started(new XucSimulator(readings));
	const trigger = await publishLive({
		type: 'xivoTrigger',
		credentials: { xivoCtiApi: xuc.credentials },
		parameters: { events: ['*'] },
	});
	return { xuc, trigger };
}

// These share one test because each must outlast the real limit of 20 seconds.
test('a silent server is left, and a quiet one is kept however it answers pings', async () => {
	const answers = ['typed', 'untyped', 'text', 'none'];
	const quiet = await Promise.all(
		answers.map((pingAnswer) => listenTo({ pingAnswer, idleTimeoutMs: 18_000 })),
	);
	const silent = await listenTo({});
	silent.xuc.goSilent();
	silent.xuc.pbx.agents.pause(2);
	await sleep(20_000);
	await eventually(() => silent.trigger.events.at(-1)?.event === 'connection.restored');

	expect(silent.trigger.events.filter(({ event }) => event !== 'metrics.updated')).toMatchObject([
		{ event: 'agent.stateChanged', agentId: '2' },
		{ event: 'connection.restored', data: { reason: 'XiVO has been silent for 20 s' } },
	]);
	for (const { xuc, trigger } of quiet) {
		expect(xuc.pings).toBeGreaterThan(0);
		expect(trigger.events).toEqual([]);
	}
}, 90_000);

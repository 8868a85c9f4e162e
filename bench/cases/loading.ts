import assert from 'node:assert/strict';
import { join } from 'node:path';
import type { N8n } from '../../sandbox/n8n/N8n';
import { PACKAGE_NAME } from '../../sandbox/n8n/paths';
import type { Bench } from '../support/Bench';
import { median, printFigure, printTimes, race } from '../support/figures';

const LOADED = new RegExp(`^Loaded ${PACKAGE_NAME} in ([\\d.]+) ms`, 'gm');

export const title = "what the package adds to n8n's start";

async function timeStart(n8n: N8n) {
	const startedAt = performance.now();
	await n8n.start();
	const time = performance.now() - startedAt;
	await n8n.stop();
	return time;
}

/** A whole start varies by more than the target, so the package's share is timed inside n8n too. */
export async function measure(bench: Bench) {
	const env = {
		NODE_OPTIONS: `--require "${join(__dirname, '..', 'support', 'timeLoading.js')}"`,
		NODE_COMPILE_CACHE: undefined,
	};
	const [bare, installed] = [
		await bench.n8n({ env, tarball: undefined }),
		await bench.n8n({ env }),
	];
	await Promise.all([bare.stop(), installed.stop()]);

	const inLoader: number[] = [];
	const times = await race({
		without: { label: 'Start without the package', run: () => timeStart(bare) },
		with: {
			label: 'Start with the package',
			async run() {
				const logged = installed.log().length;
				const time = await timeStart(installed);
				const loads = [...installed.log().slice(logged).matchAll(LOADED)];
				assert.ok(loads.length, 'n8n did not load the package');
				inLoader.push(loads.reduce((sum, [, ms]) => sum + Number(ms), 0));
				return time;
			},
		},
	});
	const afterWarmUp = inLoader.slice(1);
	printTimes("The package's time in n8n's loader", afterWarmUp);
	printFigure('Milliseconds added to the whole start', times.with - times.without);
	printFigure("Milliseconds added in n8n's loader", median(afterWarmUp), { atMost: 150 });
}

import assert from 'node:assert/strict';
import type { N8n } from '../../sandbox/n8n/N8n';
import { PACKAGE_NAME } from '../../sandbox/n8n/paths';
import { readingsOf, type Bench } from '../support/Bench';
import { median, printFigure, printTimes, roundsOr } from '../support/figures';

export const title = "what the package adds to n8n's start";

/** The package's share varies by half between starts, so a median of three says little. */
const ROUNDS = 11;

async function timeStart(n8n: N8n) {
	const startedAt = performance.now();
	await n8n.start();
	const time = performance.now() - startedAt;
	await n8n.stop();
	return time;
}

/** A whole start varies by more than the target, so the package's share is timed inside n8n too. */
export async function measure(bench: Bench) {
	const options = { probe: 'loading', env: { NODE_COMPILE_CACHE: undefined } } as const;
	// These first starts warm up the file cache.
	const bare = await bench.n8n({ ...options, tarball: undefined });
	const installed = await bench.n8n(options);
	await Promise.all([bare.stop(), installed.stop()]);
	const loads = () =>
		readingsOf<{ name: string; ms: number }>(installed).filter(({ name }) => name === PACKAGE_NAME);

	const times = {
		without: new Array<number>(),
		with: new Array<number>(),
		inLoader: new Array<number>(),
	};
	for (let round = 0; round < roundsOr(ROUNDS); round++) {
		const earlier = loads().length;
		times.without.push(await timeStart(bare));
		times.with.push(await timeStart(installed));
		const added = loads().slice(earlier);
		assert.ok(added.length, 'n8n did not load the package');
		times.inLoader.push(added.reduce((sum, { ms }) => sum + ms, 0));
	}
	printTimes('Start without the package', times.without);
	printTimes('Start with the package', times.with);
	printTimes("The package's time in n8n's loader", times.inLoader);
	printFigure("Milliseconds added in n8n's loader", median(times.inLoader), { atMost: 150 });
}

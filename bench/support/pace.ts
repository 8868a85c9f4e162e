import { setTimeout as sleep } from 'node:timers/promises';

/** Milliseconds on the monotonic clock, which reads the same in every process. */
export const now = () => Number(process.hrtime.bigint()) / 1e6;

/** Starts each step on time, however slow the ones before, and returns what they gave. */
export async function atRate<T>(perSecond: number, count: number, step: (index: number) => T) {
	const startedAt = now();
	const results: T[] = [];
	for (let index = 0; index < count; index++) {
		const waitMs = startedAt + (index * 1000) / perSecond - now();
		if (waitMs > 0) await sleep(waitMs);
		results.push(step(index));
	}
	return Promise.all(results);
}

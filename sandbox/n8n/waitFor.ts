import { setTimeout as sleep } from 'node:timers/promises';

type Missing = false | null | undefined;

/** Asks `probe` until it gives a value, and returns that. */
export async function waitFor<T>(
	what: string,
	probe: () => T | Missing | Promise<T | Missing>,
	{ timeoutMs = 120_000, intervalMs = 250 } = {},
): Promise<T> {
	const deadline = Date.now() + timeoutMs;
	for (;;) {
		const value = await probe();
		if (value !== false && value !== null && value !== undefined) return value;
		if (Date.now() > deadline) throw new Error(`Waited ${timeoutMs / 1000} s for ${what}`);
		await sleep(intervalMs);
	}
}

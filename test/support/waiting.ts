import { setTimeout as sleep } from 'node:timers/promises';

const DEADLINE_MS = 25_000;

/** Repeats the check until it stops throwing and doesn't return false, and gives its result. */
export async function eventually(check) {
	for (const start = performance.now(); ; await sleep(10)) {
		try {
			const result = await check();
			if (result === false) throw new Error(`Never became true: ${check}`);
			return result;
		} catch (error) {
			if (performance.now() - start > DEADLINE_MS) throw error;
		}
	}
}

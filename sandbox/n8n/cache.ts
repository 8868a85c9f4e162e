import { existsSync } from 'node:fs';
import { mkdir, readdir, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { isRunning, withProgress } from './command';
import { CACHE } from './paths';
import { waitFor } from './waitFor';

const HOUR_MS = 3_600_000;

/** Clears away what interrupted runs left, and tells whether another process is filling `name`. */
async function isBeingFilled(name: string) {
	const prefix = `${name}.partial-`;
	for (const entry of (await readdir(CACHE)).filter((each) => each.startsWith(prefix))) {
		if (isRunning(Number(entry.slice(prefix.length)))) return true;
		await rm(join(CACHE, entry), { recursive: true, force: true });
	}
	return false;
}

/**
 * A folder in the cache, filled on first use. It is filled under another name and then renamed,
 * so an interrupted or concurrent run never sees half of it.
 */
export async function cached(name: string, fill: (folder: string) => Promise<unknown>) {
	const folder = join(CACHE, name);
	if (existsSync(folder)) return folder;

	await mkdir(CACHE, { recursive: true });
	if (await isBeingFilled(name)) {
		await withProgress(`Waiting for another process that is preparing ${folder}`, () =>
			waitFor(folder, async () => !(await isBeingFilled(name)), { timeoutMs: HOUR_MS }),
		);
	}
	if (existsSync(folder)) return folder;

	const partial = `${folder}.partial-${process.pid}`;
	try {
		await mkdir(partial);
		await fill(partial);
		await rename(partial, folder);
	} catch (error) {
		// Two processes that began at the same instant both fill it, and the first to finish wins.
		if (!existsSync(folder)) throw error;
	} finally {
		await rm(partial, { recursive: true, force: true });
	}
	return folder;
}

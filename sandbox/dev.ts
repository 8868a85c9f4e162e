import { watch } from 'node:fs';
import { cp, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { CHECKOUT, PACKAGE_NAME } from './n8n/paths';
import { script } from './n8n/script';
import { build, packageFolder } from './n8n/tarball';
import { waitFor } from './n8n/waitFor';
import { republish } from './tour/setUp';
import { Tour } from './tour/Tour';

const SOURCES = ['core', 'credentials', 'icons', 'nodes', 'protocols'];
const SETTLE_MS = 300;

const tour = new Tour({ N8N_DEV_RELOAD: 'true' });
const { n8n, folder } = tour;

/** n8n watches the installed package. The build goes in by one rename, so it never sees half. */
async function swapInBuild() {
	const staged = join(folder, 'next-dist');
	const installed = join(packageFolder(folder), 'dist');
	await cp(join(CHECKOUT, 'dist'), staged, { recursive: true });
	await rm(installed, { recursive: true, force: true });
	await rename(staged, installed);
}

async function reload() {
	console.log('Rebuilding');
	await build();
	const logged = n8n.log().length;
	const newLog = () => n8n.log().slice(logged);
	await swapInBuild();
	await waitFor('n8n to reload', () => newLog().includes(`reload triggered for ${PACKAGE_NAME}`));
	// A running trigger keeps its old code until it is published again.
	await republish(n8n);
	const hasFailed = newLog().includes('Hot reload failed');
	console.log(hasFailed ? `n8n could not load the build:\n${newLog()}` : 'Reloaded');
}

async function reloadOnSave() {
	let isStale = false;
	for (const source of SOURCES) {
		watch(join(CHECKOUT, source), { recursive: true }, () => (isStale = true));
	}
	console.log('Watching the source. After a change to package.json, start again.');
	for (;;) {
		await waitFor('a change', () => isStale, { timeoutMs: Infinity });
		await sleep(SETTLE_MS);
		isStale = false;
		await reload().catch((error: unknown) => console.error(String(error)));
	}
}

script(
	async () => {
		await tour.open();
		await Promise.race([reloadOnSave(), tour.untilN8nEnds()]);
	},
	() => tour.close(),
);

import { existsSync, realpathSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { delimiter, join } from 'node:path';
import { cached } from './cache';
import { npm, withProgress } from './command';

export const N8N_VERSION = process.env.SANDBOX_N8N_VERSION || '2.41.1';
export const IS_N8N_1 = N8N_VERSION.startsWith('1.');

/** n8n 1 takes its spreadsheet library from outside the npm registry. n8n 2 uses this copy in it. */
const overrides = IS_N8N_1 ? { xlsx: 'npm:@e965/xlsx@0.20.3' } : {};

/** sqlite3 uses Node's stable API, so any installed Node's headers will do, and none are fetched. */
function nodeWithHeaders() {
	return (process.env.PATH ?? '')
		.split(delimiter)
		.map((folder) => join(folder, 'node'))
		.filter((node) => existsSync(node))
		.map((node) => join(realpathSync(node), '..', '..'))
		.findLast((prefix) => existsSync(join(prefix, 'include', 'node', 'node_api.h')));
}

function buildSqlite(folder: string) {
	const prefix = nodeWithHeaders();
	const headers = prefix ? `--nodedir="${prefix}"` : '';
	// npm's own node-gyp: the one that sqlite3 brings is too old for today's Python.
	const build = `node "$npm_config_node_gyp" rebuild --directory=node_modules/sqlite3 --jobs=max`;
	return npm(folder, 'exec', '--call', `${build} ${headers}`);
}

/** Installs n8n on first use, and returns the `node_modules` folder that holds it. */
export async function installN8n() {
	const installed = await cached(`n8n-${N8N_VERSION}`, async (folder) => {
		await writeFile(join(folder, 'package.json'), JSON.stringify({ private: true, overrides }));
		await withProgress(`Installing n8n ${N8N_VERSION} (about 5 minutes and 3 GB, once)`, () =>
			npm(folder, 'install', '--ignore-scripts', `n8n@${N8N_VERSION}`),
		);
		await withProgress("Compiling n8n's SQLite driver (about 2 minutes, once)", () =>
			buildSqlite(folder),
		);
	});
	return join(installed, 'node_modules');
}

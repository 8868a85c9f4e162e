import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CHECKOUT, PACKAGE_NAME } from '../../sandbox/n8n/paths';

/** Says "filling", and finishes with its name in the folder once its input is closed. */
const FILLER = `
	require('./sandbox/n8n/cache').cached('sample', async (folder) => {
		fs.writeFileSync(path.join(folder, 'filled-by'), process.argv[1]);
		console.log('filling');
		await events.once(process.stdin.resume(), 'end');
	});`;

let home: string;

beforeEach(() => {
	home = mkdtempSync(join(tmpdir(), 'cache-'));
});
afterEach(() => rmSync(home, { recursive: true }));

const fill = (name: string) =>
	spawn(process.execPath, ['--import', 'tsx', '-e', FILLER, name], {
		cwd: CHECKOUT,
		env: { ...process.env, XDG_CACHE_HOME: home },
	});

function expectFilledBy(name: string) {
	expect(readdirSync(join(home, PACKAGE_NAME))).toEqual(['sample']);
	expect(readFileSync(join(home, PACKAGE_NAME, 'sample', 'filled-by'), 'utf8')).toBe(name);
}

test('an install that was killed is cleared away and done again', async () => {
	const first = fill('first');
	await once(first.stdout, 'data');
	first.kill('SIGKILL');
	await once(first, 'close');

	const second = fill('second');
	second.stdin.end();
	await once(second, 'close');

	expectFilledBy('second');
});

test('a second process waits for the install that is under way', async () => {
	const first = fill('first');
	await once(first.stdout, 'data');
	const second = fill('second');
	second.stdin.end();

	const [message] = await once(second.stderr, 'data');
	first.stdin.end();
	const exits = await Promise.all([once(first, 'close'), once(second, 'close')]);

	expect(String(message)).toContain('Waiting for another process');
	expect(exits.map(([code]) => code)).toEqual([0, 0]);
	expectFilledBy('first');
});

// `npm run docs` writes the node reference and the list of public names. With --check it only compares.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadPackage, ROOT } from './catalogue';
import { brokenPromises, PUBLIC_NAMES_FILE, publicNames } from './publicNames';
import { REFERENCE_FOLDER, referencePages } from './reference';

const read = (file: string) =>
	existsSync(join(ROOT, file)) ? readFileSync(join(ROOT, file), 'utf8') : '';

function stop(message: string, lines: string[]) {
	console.error([message, ...lines.map((line) => `  ${line}`)].join('\n'));
	process.exitCode = 1;
}

async function main() {
	const loaded = await loadPackage();
	const names = publicNames(loaded);
	const broken = brokenPromises(read(PUBLIC_NAMES_FILE).split('\n').filter(Boolean), names);
	if (broken.length)
		return stop('Saved workflows depend on these. Add a node version instead:', broken);

	const files = new Map([...referencePages(loaded), [PUBLIC_NAMES_FILE, `${names.join('\n')}\n`]]);
	const stale = [...files].filter(([file, text]) => read(file) !== text);
	if (process.argv.includes('--check')) {
		if (stale.length)
			stop(
				'These are out of date. Run `npm run docs`:',
				stale.map(([file]) => file),
			);
		return;
	}
	mkdirSync(join(ROOT, REFERENCE_FOLDER), { recursive: true });
	for (const [file, text] of stale) writeFileSync(join(ROOT, file), text);
}

void main();

import { mkdtempSync, readdirSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { cpus, loadavg, tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { N8N_VERSION } from '../sandbox/n8n/installN8n';
import { script } from '../sandbox/n8n/script';
import { pack } from '../sandbox/n8n/tarball';
import { Bench, type Case } from './support/Bench';

const CASES = join(__dirname, 'cases');
const folder = mkdtempSync(join(tmpdir(), 'bench-'));
let bench: Bench | undefined;

function chosenCases() {
	const all = readdirSync(CASES).map((file) => basename(file, '.ts'));
	const asked = process.argv.slice(2);
	const unknown = asked.find((name) => !all.includes(name));
	if (unknown) throw new Error(`There is no case '${unknown}'. The cases are: ${all.join(', ')}`);
	return asked.length ? asked : all;
}

async function main() {
	const names = chosenCases();
	const processor = `${cpus().length} × ${cpus()[0]?.model}, load ${loadavg()[0]?.toFixed(1)}`;
	console.log(`n8n ${N8N_VERSION}, Node ${process.versions.node}, ${processor}`);
	const tarball = await pack(folder);
	for (const name of names) {
		const { title, measure } = (await import(join(CASES, `${name}.ts`))) as Case;
		console.log(`\n${name}: ${title}`);
		bench = new Bench(tarball, folder);
		await measure(bench);
		await bench.close();
	}
}

script(main, async () => {
	await bench?.close();
	await rm(folder, { recursive: true, force: true });
});

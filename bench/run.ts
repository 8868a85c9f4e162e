import { mkdtempSync, readdirSync } from 'node:fs';
import { mkdir, rm, writeFile } from 'node:fs/promises';
import { cpus, loadavg, tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { parseArgs } from 'node:util';
import { N8N_VERSION } from '../sandbox/n8n/installN8n';
import { script } from '../sandbox/n8n/script';
import { pack } from '../sandbox/n8n/tarball';
import { Bench, type Case } from './support/Bench';
import { drawChart, type Comparison } from './support/chart';

const CASES = join(__dirname, 'cases');
const CHART = join(__dirname, '..', 'docs', 'images', 'performance.svg');
const folder = mkdtempSync(join(tmpdir(), 'bench-'));
let bench: Bench | undefined;

function chosenCases(asked: string[]) {
	const all = readdirSync(CASES).map((file) => basename(file, '.ts'));
	const unknown = asked.find((name) => !all.includes(name));
	if (unknown) throw new Error(`There is no case '${unknown}'. The cases are: ${all.join(', ')}`);
	return asked.length ? asked : all;
}

async function main() {
	const { values, positionals } = parseArgs({
		options: { chart: { type: 'boolean' } },
		allowPositionals: true,
	});
	const names = chosenCases(positionals);
	const processor = `${cpus().length} × ${cpus()[0]?.model}, load ${loadavg()[0]?.toFixed(1)}`;
	console.log(`n8n ${N8N_VERSION}, Node ${process.versions.node}, ${processor}`);
	const tarball = await pack(folder);
	const comparisons: Comparison[] = [];
	for (const name of names) {
		const { title, measure } = (await import(join(CASES, `${name}.ts`))) as Case;
		console.log(`\n${name}: ${title}`);
		bench = new Bench(tarball, folder);
		const comparison = await measure(bench);
		if (comparison) comparisons.push(comparison);
		await bench.close();
	}
	if (!values.chart) return;
	await mkdir(dirname(CHART), { recursive: true });
	await writeFile(CHART, drawChart(comparisons));
}

script(main, async () => {
	await bench?.close();
	await rm(folder, { recursive: true, force: true });
});

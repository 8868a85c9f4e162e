import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadPackage, ROOT } from '../../scripts/catalogue';
import { brokenPromises, PUBLIC_NAMES_FILE, publicNames } from '../../scripts/publicNames';

const released = readFileSync(join(ROOT, PUBLIC_NAMES_FILE), 'utf8').trim().split('\n');

test('no released name has gone, and no default has changed', async () => {
	expect(brokenPromises(released, publicNames(await loadPackage()))).toEqual([]);
});

test('a lost choice and a changed default are both noticed', async () => {
	const loaded = await loadPackage();
	const { properties } = loaded.credentials.find(({ name }) => name === 'udeskCallCenterApi');
	const unit = properties.find(({ name }) => name === 'timestampUnit');
	Object.assign(unit, { default: 'milliseconds', options: unit.options.slice(0, 1) });

	expect(brokenPromises(released, publicNames(loaded))).toEqual([
		'udeskCallCenterApi.timestampUnit: options = "seconds"',
		'udeskCallCenterApi.timestampUnit takes seconds',
	]);
});

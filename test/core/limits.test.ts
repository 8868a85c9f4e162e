import fc from 'fast-check';
import { parseJson } from '../../core/json';
import { LIMITS } from '../../core/limits';
import { EventBuffer } from '../../core/triggers/EventBuffer';

describe('JSON', () => {
	test('reads as JSON.parse does, whatever its strings hold', () => {
		const tricky = fc.string({ unit: fc.constantFrom('"', '\\', '[', '}', '12345678901234567') });
		const value = fc
			.jsonValue({ maxDepth: 4 })
			.filter((each) => !/\d{16}/.test(JSON.stringify(each)));
		fc.assert(
			fc.property(tricky, value, tricky, (key, any, text) => {
				const json = `[${JSON.stringify({ [key]: any })}, 9007199254740993, ${JSON.stringify(text)}]`;
				expect(parseJson(json)).toEqual(JSON.parse(json).with(1, '9007199254740993'));
			}),
			{ seed: 1 },
		);
	});

	test.each([
		['9007199254740991', 9007199254740991],
		['-9007199254740992', '-9007199254740992'],
		['0.12345678901234567890', 0.12345678901234568],
		['10000000000000000000e-19', 1],
	])('gives the number %s as %j', (json, value) => {
		expect(parseJson(`{"id":${json}}`)).toEqual({ id: value });
	});

	test('is refused for its depth or its records before it is parsed', () => {
		expect(() => parseJson('['.repeat(LIMITS.jsonDepth + 1))).toThrow(/nested more than/);
		expect(() => parseJson(`[${'{},'.repeat(LIMITS.jsonContainers)}`)).toThrow(/records and lists/);
		expect(parseJson('['.repeat(LIMITS.jsonDepth) + ']'.repeat(LIMITS.jsonDepth))).toHaveLength(1);
	});
});

describe('the event buffer', () => {
	let batchSizes;
	let reports;
	let buffer;
	beforeEach(() => {
		jest.useFakeTimers();
		[batchSizes, reports] = [[], []];
		buffer = new EventBuffer(
			(batch) => batchSizes.push(batch.length),
			(count) => reports.push(count),
		);
	});
	afterEach(() => jest.useRealTimers());

	const sum = (numbers) => numbers.reduce((total, each) => total + each);

	test('holds only so many bytes, and hands large events over a few at a time', () => {
		const megabyte = 'x'.repeat(2 ** 20);
		for (let count = 0; count < 100; count++) buffer.add(megabyte);
		buffer.open();
		buffer.close();

		expect(batchSizes).toEqual(Array(16).fill(4));
		expect(reports).toEqual([36]);
	});

	test('reports a lasting flood once a minute, and accounts for every event', () => {
		buffer.open();
		for (let second = 0; second < 90; second++) {
			for (let count = 0; count < 15_000; count++) buffer.add(count);
			jest.advanceTimersByTime(1000);
		}
		jest.runAllTimers();

		expect(reports).toHaveLength(2);
		expect(sum(batchSizes) + sum(reports)).toBe(90 * 15_000);
	});
});

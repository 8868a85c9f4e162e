import fc from 'fast-check';
import { toUdeskNumber } from '../../nodes/Udesk/phoneNumber';

const convert = (typed) => toUdeskNumber(typed, 'Destination');

test.each([
	['130 0000 0001', '13000000001'],
	['+86 130-0000-0001', '13000000001'],
	['(+86) 130.0000.0001', '13000000001'],
	['0086 13000000001', '13000000001'],
	['8613000000001', '13000000001'],
	['＋８６ １３０００００００01', '13000000001'],
	['\u202a+86 130\u20110000\u00a00001\u202c', '13000000001'],
	['13000000001.0', '13000000001'],
	['tel:+86-10-0000-0001', '01000000001'],
	["'01000000001", '01000000001'],
	['(010) 0000-0001', '01000000001'],
	['+86 010 0000 0001', '01000000001'],
	['+86 400 000 0001', '4000000001'],
	['+44 20 7946 0001', '00442079460001'],
	['+44 (0)20 7946 0001', '00442079460001'],
	['(+44) (0)20 7946 0001', '00442079460001'],
	['+1 (202) 555-0101', '0012025550101'],
	['8001', '8001'],
])('%s is dialled as %s', (typed, number) => {
	expect(convert(typed)).toBe(number);
});

test.each([
	'unknown',
	'+86',
	'+1',
	'+0 10 0000 0001',
	'1.3E+10',
	'010 0000 0001 ext. 12',
	'13000000001, 13000000002',
	'13000000001/13000000002',
	'130****0001',
])('%s is refused', (typed) => {
	expect(() => convert(typed)).toThrow("'Destination' must be a phone number");
});

test("a number in Udesk's form stays as it is, however it is spaced", () => {
	const numbers = fc.stringMatching(/^(1[3-9]\d{9}|0[1-9]\d{8,10}|00[1-7]\d{8,12})$/);
	fc.assert(
		fc.property(numbers, fc.nat(10), fc.constantFrom(' ', '-', '\u00a0'), (number, at, gap) => {
			expect(convert(number.slice(0, at) + gap + number.slice(at))).toBe(number);
		}),
		{ seed: 1 },
	);
});

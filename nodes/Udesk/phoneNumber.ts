import { invalid, refine, text, type Wording } from '../../core/fields';

const CHINESE_MOBILE = /^1[3-9]\d{9}$/;
/** Service numbers such as 400 and 95 lines, which have no area code. */
const CHINESE_SERVICE = /^([48]00\d{7}|9[56]\d{3,6}|1[02]\d{3})$/;

/** After 00 comes a whole international number. Any other may be as short as a service's. */
const DIALLABLE = /^(00[1-9]\d{6,14}|(?!00)\d{3,17})$/;

function withinChina(number: string) {
	const national = number.replace(/^0/, '');
	return CHINESE_MOBILE.test(national) || CHINESE_SERVICE.test(national)
		? national
		: `0${national}`;
}

/** A number as people type it, in Udesk's form: a mobile's 11 digits, 0 + area code, or 00 + country code. */
export function toUdeskNumber(typed: string, label: string) {
	const number = typed
		.normalize('NFKC')
		.trim()
		.replace(/^(tel:|')/i, '')
		// A spreadsheet writes a number as a decimal, and its last zero is no digit to dial.
		.replace(/^(\d+)\.00?$/, '$1')
		// In +44 (0)20 …, the bracketed zero is dialled only at home.
		.replace(/^(\(?(?:\+|00)[\d\s)-]+)\(0\)/, '$1')
		.replace(/[\s()./\p{Pd}\p{Cf}]/gu, '')
		.replace(/^\+/, '00');
	if (!DIALLABLE.test(number)) {
		throw invalid(
			label,
			'a phone number',
			typed,
			'Give one whole number, with no extension after it. Spaces, dashes, brackets and a leading + are fine',
		);
	}
	if (number.startsWith('0086')) return withinChina(number.slice(4));
	// A spreadsheet drops the plus sign.
	return /^86/.test(number) && CHINESE_MOBILE.test(number.slice(2)) ? number.slice(2) : number;
}

export const phoneNumber = (wording: Wording) =>
	refine(text({ placeholder: 'e.g. 010 0000 0001', ...wording }), toUdeskNumber);

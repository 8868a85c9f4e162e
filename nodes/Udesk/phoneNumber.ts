import { invalid, refine, text, type Wording } from '../../core/fields';

const MOBILE = '1[3-9]\\d{9}';
const SERVICE = '[48]00\\d{7}|9[56]\\d{3,6}|1[02]\\d{3}|1010\\d{4}';
const LANDLINE = '0(10|2\\d)\\d{8}|0[3-9]\\d{9,10}';
const LOCAL_SERVICE = `0(10|2\\d|[3-9]\\d\\d)(${SERVICE})`;
const INTERNATIONAL = '00[1-9]\\d{6,14}';
const EXTENSION_OR_SIP = '[1-9]\\d{3}|9\\d{13}';

const anyOf = (...forms: string[]) => new RegExp(`^(${forms.join('|')})$`);

const WITHOUT_AREA_CODE = anyOf(MOBILE, SERVICE);
const PREFIXED_MOBILE = new RegExp(`^(?:86|0)(${MOBILE})$`);
const ANY_NUMBER = anyOf(INTERNATIONAL, '(?!00)\\d{3,17}');
const WHOLE = anyOf(MOBILE, SERVICE, LANDLINE, LOCAL_SERVICE, INTERNATIONAL, EXTENSION_OR_SIP);

/** Without its plus sign, 1 (312) 555-0101 has the digits of a Chinese mobile. */
const NORTH_AMERICAN = /^1[\s(.-]+\d{3}[\s).-]+\d{3}[\s.-]?\d{4}$/;

/** Much-dialled countries whose leading zero is for calls at home. Elsewhere it may be a real digit. */
const HOME_ZERO = /^(00(?:27|3[123]|4[13469]|6[0-46]|8[124]|9[01]|353|886|971))0/;

function withinChina(number: string) {
	const national = number.replace(/^0/, '');
	return WITHOUT_AREA_CODE.test(national) ? national : `0${national}`;
}

/** A number as people type it, in Udesk's form: a mobile's 11 digits, 0 + area code, or 00 + country code. */
export function toUdeskNumber(typed: string, label: string) {
	const number = typed
		.normalize('NFKC')
		.trim()
		.replace(/^(tel:|')/i, '')
		// A spreadsheet writes a number as a decimal, and its last zero is no digit to dial.
		.replace(/^(\d+)\.00?$/, '$1')
		// In +44 (0)20 …, the bracketed zero is dialled only at home. Italy's is dialled from abroad too.
		.replace(/^(\(?(?:\+|00)(?!\s*39)[\d\s)-]+)\(0\)/, '$1')
		.replace(/[\s()./\p{Pd}\p{Cf}]/gu, '')
		.replace(/^\+/, '00')
		.replace(HOME_ZERO, '$1')
		// A spreadsheet drops the plus sign, and a landline calls a distant mobile with a zero in front.
		.replace(PREFIXED_MOBILE, '$1');
	if (!ANY_NUMBER.test(number)) {
		throw invalid(
			label,
			'a phone number',
			typed,
			'Give one whole number, with no extension after it. Spaces, dashes, brackets and a leading + are fine',
		);
	}
	return number.startsWith('0086') ? withinChina(number.slice(4)) : number;
}

/** As `toUdeskNumber`, and refuses what is in none of Udesk's forms: it could ring a stranger. */
export function toNumberToDial(typed: string, label: string) {
	const number = toUdeskNumber(typed, label);
	if (WHOLE.test(number) && !NORTH_AMERICAN.test(typed)) return number;
	throw invalid(
		label,
		'a whole phone number',
		typed,
		'Give a Chinese mobile, a landline with 0 and its area code, or + and the country code. Leave out any extension',
	);
}

export const phoneNumber = (wording: Wording) =>
	refine(text({ placeholder: 'e.g. 010 0000 0001', ...wording }), toNumberToDial);

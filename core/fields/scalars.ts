import { asNumber, isRecord, tryParseJson } from '../json';
import { invalid, wording, type Field, type Wording } from './field';

export interface TextRules {
	/** The pattern, and its rule in words: `[/^\d+$/, 'digits only']`. */
	format?: readonly [RegExp, string];
	maxLength?: number;
}

export function parseText(value: unknown, label: string, { format, maxLength }: TextRules = {}) {
	if (typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER) {
		throw invalid(
			label,
			'given as text',
			value,
			'A number this long has already lost its last digits. Keep it as text in the step that it comes from',
		);
	}
	if (typeof value === 'object' || Number.isNaN(value)) throw invalid(label, 'text', value);
	const text = String(value).trim();
	if (format && !format[0].test(text)) throw invalid(label, format[1], text);
	if (maxLength && text.length > maxLength) {
		throw invalid(label, `at most ${maxLength} characters long`, text);
	}
	return text;
}

/** An array, the JSON of one, or text separated by commas or lines. */
export function parseList(value: unknown, label: string, rules?: TextRules) {
	const given = typeof value === 'string' && /^\s*\[/.test(value) ? tryParseJson(value) : undefined;
	const split = typeof value === 'string' ? value.split(/[,，\n]/) : [value];
	const entries = [given, value].find((each) => Array.isArray(each)) ?? split;
	const texts = (entries as unknown[])
		.filter((entry) => String(entry ?? '').trim())
		.map((entry) => parseText(entry, label, rules));
	if (!texts.length) throw invalid(label, 'a list of at least one value', value);
	return [...new Set(texts)];
}

interface TextSettings extends Wording, TextRules {
	default?: string;
	/** Shows a box of this many lines. */
	rows?: number;
	password?: boolean;
}

export const text = (settings: TextSettings): Field<string> => ({
	property: {
		...wording(settings),
		type: 'string',
		default: settings.default ?? '',
		typeOptions:
			settings.rows || settings.password
				? { rows: settings.rows, password: settings.password }
				: undefined,
	},
	parse: (value) => parseText(value, settings.label, settings),
});

export const list = (settings: TextSettings): Field<string[]> => ({
	property: text(settings).property,
	parse: (value) => parseList(value, settings.label, settings),
});

interface NumberSettings extends Wording {
	default: number;
	min?: number;
	max?: number;
}

function rangeInWords({ min, max }: NumberSettings) {
	if (min === undefined) return max === undefined ? '' : ` of at most ${max}`;
	return max === undefined ? ` of at least ${min}` : ` from ${min} to ${max}`;
}

function number(settings: NumberSettings, isWhole: boolean): Field<number> {
	const { label, min = -Infinity, max = Infinity } = settings;
	return {
		property: {
			...wording(settings),
			type: 'number',
			default: settings.default,
			typeOptions: {
				minValue: settings.min,
				maxValue: settings.max,
				numberPrecision: isWhole ? 0 : undefined,
			},
		},
		parse(value) {
			const parsed = asNumber(value) ?? NaN;
			if (parsed >= min && parsed <= max && (!isWhole || Number.isSafeInteger(parsed)))
				return parsed;
			throw invalid(label, `a ${isWhole ? 'whole ' : ''}number${rangeInWords(settings)}`, value);
		},
	};
}

export const integer = (settings: NumberSettings) => number(settings, true);
export const decimal = (settings: NumberSettings) => number(settings, false);

/** A switch. Its description begins with "Whether". */
export const flag = (settings: Wording & { default?: boolean }): Field<boolean> => ({
	property: { ...wording(settings), type: 'boolean', default: settings.default ?? false },
	parse(value) {
		const word = String(value).trim();
		if (/^(true|yes|on|1)$/i.test(word)) return true;
		if (/^(false|no|off|0)$/i.test(word)) return false;
		throw invalid(settings.label, 'true or false', value);
	},
});

/** An object or array, typed as JSON or given by an expression. */
export const json = (settings: Wording & { default?: string }): Field<object> => ({
	property: { ...wording(settings), type: 'json', default: settings.default ?? '' },
	parse(value) {
		const parsed = typeof value === 'string' ? tryParseJson(value) : value;
		if (isRecord(parsed) || Array.isArray(parsed)) return parsed;
		throw invalid(settings.label, 'a JSON object or array', value);
	},
});

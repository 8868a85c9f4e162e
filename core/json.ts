import type { IDataObject } from 'n8n-workflow';
import { LIMITS } from './limits';

/** A string's opening quote, a bracket, or a number that may be too long for JavaScript. */
const TOKEN = /["[\]{}]|-?\d[\d.eE+-]{15,}/g;

const isUnsafeInteger = (token: string) =>
	/^-?[1-9]\d*$/.test(token) && !Number.isSafeInteger(Number(token));

/** Where the string that is open at `start` ends. */
function afterString(json: string, start: number) {
	for (let quote = json.indexOf('"', start); quote >= 0; quote = json.indexOf('"', quote + 1)) {
		let backslashes = 0;
		while (json[quote - 1 - backslashes] === '\\') backslashes++;
		if (backslashes % 2 === 0) return quote + 1;
	}
	return json.length;
}

/**
 * Puts long integers in quotes, and checks the limits. That can't wait until the text is parsed:
 * a bracket takes dozens of times more memory as a value than as text.
 */
function prepare(json: string) {
	const parts: string[] = [];
	let copied = 0;
	let depth = 0;
	let containers = 0;
	TOKEN.lastIndex = 0;
	for (let match; (match = TOKEN.exec(json));) {
		const [token] = match;
		if (token === '"') TOKEN.lastIndex = afterString(json, TOKEN.lastIndex);
		else if (token === ']' || token === '}') depth--;
		else if (token === '[' || token === '{') {
			if (++depth > LIMITS.jsonDepth) {
				throw new RangeError(`JSON nested more than ${LIMITS.jsonDepth} levels deep`);
			}
			if (++containers > LIMITS.jsonContainers) {
				throw new RangeError(`JSON of more than ${LIMITS.jsonContainers} records and lists`);
			}
		} else if (isUnsafeInteger(token)) {
			parts.push(json.slice(copied, match.index), token);
			copied = TOKEN.lastIndex;
		}
	}
	return [...parts, json.slice(copied)].join('"');
}

/** An integer too long for JavaScript comes back as text. JSON past a limit is a RangeError. */
export const parseJson = (text: string): unknown =>
	JSON.parse(prepare(text.replace(/^\uFEFF/, '')));

export function tryParseJson(text: string): unknown {
	try {
		return parseJson(text);
	} catch {
		return undefined;
	}
}

export const isRecord = (value: unknown): value is IDataObject =>
	typeof value === 'object' && value !== null && !Array.isArray(value);

export const asRecord = (value: unknown): IDataObject => (isRecord(value) ? value : {});

/** Vendors send null for an empty list, and at times a lone entry for a list of one. */
export function asList(value: unknown): unknown[] {
	if (Array.isArray(value)) return value;
	return value === undefined || value === null || value === '' ? [] : [value];
}

export const asRecords = (value: unknown) => asList(value).filter(isRecord);

export function asText(value: unknown) {
	if (typeof value === 'number') return String(value);
	return typeof value === 'string' && value !== '' ? value : undefined;
}

export const asTexts = (value: unknown) => asList(value).flatMap((each) => asText(each) ?? []);

export function asNumber(value: unknown) {
	const number = typeof value === 'string' && value.trim() ? Number(value) : value;
	return typeof number === 'number' && Number.isFinite(number) ? number : undefined;
}

/** Drops undefined values, so that spreading the result overwrites only what is set. */
export const withoutUndefined = <T extends object>(record: T) =>
	Object.fromEntries(Object.entries(record).filter(([, value]) => value !== undefined)) as {
		[Key in keyof T]?: Exclude<T[Key], undefined>;
	};

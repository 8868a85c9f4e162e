import { isInteger, isSafeNumber, parse } from 'lossless-json';
import type { IDataObject } from 'n8n-workflow';
import { LIMITS } from './limits';

const MAYBE_UNSAFE_INTEGER = /[:,[]\s*-?\d{16}|^\s*-?\d{16}/;

const keepDigits = (digits: string) =>
	isInteger(digits) && !(isSafeNumber(digits) && Number.isSafeInteger(Number(digits)))
		? digits
		: Number(digits);

function exceedsDepth(value: unknown, levelsLeft: number): boolean {
	if (typeof value !== 'object' || value === null) return false;
	return !levelsLeft || Object.values(value).some((each) => exceedsDepth(each, levelsLeft - 1));
}

/** An integer too long for JavaScript comes back as text. Too deep a nesting is a RangeError. */
export function parseJson(text: string): unknown {
	const json = text.replace(/^\uFEFF/, '');
	const value: unknown = JSON.parse(json);
	if (exceedsDepth(value, LIMITS.jsonDepth)) {
		throw new RangeError(`JSON nested more than ${LIMITS.jsonDepth} levels deep`);
	}
	if (!MAYBE_UNSAFE_INTEGER.test(json)) return value;
	return parse(json, null, { parseNumber: keepDigits, onDuplicateKey: (key) => key.newValue });
}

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

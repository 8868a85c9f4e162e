import type { Account } from './Account';

export class Refusal extends Error {
	constructor(
		readonly code: number,
		message: string,
	) {
		super(message);
	}
}

export interface Payload {
	data?: unknown;
	paging?: { pageNum: number; pageSize: number; total: number };
}

export interface Route {
	method: string;
	/** Below `/api/v1/`. Its groups arrive as `params`. */
	path: RegExp;
	/** The query parameters that it takes besides the signature's. */
	query?: string[];
	answer(
		account: Account,
		request: { params: string[]; query: Record<string, string>; body: unknown },
	): Payload;
}

/** Returns the value as its type, or refuses it. */
export type Check<T> = (value: unknown, name: string) => T;

const check =
	<T>(expected: string, isValid: (value: unknown) => value is T): Check<T> =>
	(value, name) => {
		if (isValid(value)) return value;
		throw new Refusal(400, `${name} must be ${expected}`);
	};

export const text = check('a string', (value) => typeof value === 'string');
export const filledText = check(
	'a string that is not blank',
	(value): value is string => typeof value === 'string' && value.trim() !== '',
);
export const decimal = check('a number', (value) => typeof value === 'number');
export const integer = check('an integer', (value): value is number => Number.isInteger(value));

export const oneOf = <const T>(...values: T[]) =>
	check(`one of ${values.join(', ')}`, (value): value is T => values.includes(value as T));

export const optional =
	<T>(inner: Check<T>): Check<T | undefined> =>
	(value, name) =>
		value === undefined || value === null ? undefined : inner(value, name);

export const listOf =
	<T>(inner: Check<T>): Check<T[]> =>
	(value, name) => {
		if (!Array.isArray(value)) throw new Refusal(400, `${name} must be an array`);
		return value.map((each, index) => inner(each, `${name}[${index}]`));
	};

export const object =
	<Shape extends Record<string, Check<unknown>>>(shape: Shape) =>
	(value: unknown, name = 'body') => {
		if (typeof value !== 'object' || !value || Array.isArray(value)) {
			throw new Refusal(400, `${name} must be a JSON object`);
		}
		const given = new Map<string, unknown>(Object.entries(value));
		const unknown = [...given.keys()].find((key) => !(key in shape));
		if (unknown) throw new Refusal(400, `Unrecognized field ${name}.${unknown}`);
		const entries = Object.entries(shape)
			.map(([key, inner]) => [key, inner(given.get(key), `${name}.${key}`)])
			.filter(([, checked]) => checked !== undefined);
		return Object.fromEntries(entries) as { [Key in keyof Shape]: ReturnType<Shape[Key]> };
	};

export function page<Row>(
	{ readings }: Account,
	rows: Row[],
	{ pageNum = 1, pageSize = 20 }: { pageNum?: number; pageSize?: number },
	present: (row: Row) => unknown,
): Payload {
	if (!(pageNum >= 1 && pageSize >= 1)) throw new Refusal(400, 'Pages start at 1');
	const size = Math.min(pageSize, readings.maxPageSize);
	const ordered = readings.newestFirst ? rows.toReversed() : rows;
	const data = ordered.slice((pageNum - 1) * size, pageNum * size).map(present);
	return {
		paging: { pageNum, pageSize: readings.hidesPageCap ? pageSize : size, total: rows.length },
		data: data.length === 0 && readings.omitsEmptyData ? undefined : data,
	};
}

export function missing({ readings }: Account, what: string): Payload {
	if (readings.missingIsNull) return { data: null };
	throw new Refusal(404, `${what} does not exist`);
}

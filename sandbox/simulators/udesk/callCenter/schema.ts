import { badParameter } from './refusal';

/** Returns a request's value, typed, or refuses it. */
export type Check<Value> = (value: unknown, name: string) => Value;

type Shape = Record<string, Check<unknown>>;
type Checked<S extends Shape> = { [Key in keyof S]: ReturnType<S[Key]> };

function checkThat<Value>(isValid: (value: unknown) => boolean): Check<Value> {
	return (value, name) => {
		if (!isValid(value)) throw badParameter(name);
		return value as Value;
	};
}

export const matching = (pattern: RegExp) =>
	checkThat<string>((value) => typeof value === 'string' && pattern.test(value));

export const oneOf = <Value>(...values: Value[]) =>
	checkThat<Value>((value) => values.includes(value as Value));

export const decimal = (min: number, max: number) =>
	checkThat<number>((value) => typeof value === 'number' && value >= min && value <= max);

export const integer = (min = 0, max = Infinity) =>
	checkThat<number>(
		(value) => Number.isInteger(value) && min <= Number(value) && Number(value) <= max,
	);

export const optional =
	<Value>(check: Check<Value>): Check<Value | undefined> =>
	(value, name) =>
		value === undefined ? undefined : check(value, name);

export const orEmpty =
	(check: Check<string>): Check<string> =>
	(value, name) =>
		value === '' ? '' : check(value, name);

export const listOf =
	<Value>(check: Check<Value>, minLength = 1): Check<Value[]> =>
	(value, name) => {
		if (!Array.isArray(value) || value.length < minLength) throw badParameter(name);
		return value.map((each) => check(each, name));
	};

/** Stricter than the real server may be: a key that the document doesn't name is refused. */
export const object =
	<S extends Shape>(shape: S): Check<Checked<S>> =>
	(value, name) => {
		if (!value || typeof value !== 'object' || Array.isArray(value)) throw badParameter(name);
		const given = new Map(Object.entries(value));
		for (const key of given.keys()) if (!(key in shape)) throw badParameter(`unknown ${key}`);
		const entries = Object.entries(shape).map(([key, check]) => [key, check(given.get(key), key)]);
		return Object.fromEntries(entries.filter(([, checked]) => checked !== undefined)) as Checked<S>;
	};

export const anything: Check<unknown> = (value) => value;
export const text = matching(/^/);
export const filled = matching(/./);
export const flag = oneOf(true, false);
export const digits = matching(/^\d+$/);
export const url = matching(/^https?:\/\/\S+$/);
export const agentId = matching(/^\d{1,32}$/);
export const workId = matching(/^\w{1,32}$/);
export const queueId = matching(/^9\d{3}$/);
export const extension = matching(/^[1-9]\d{3}$/);
export const epochMs = integer(1e12, 1e13);

/** A mobile, a landline, an international number, an agent's SIP number or an extension. */
export const phone = matching(/^(1\d{10}|0[1-9]\d{8,10}|00[1-9]\d{6,14}|9\d{13}|[1-9]\d{3})$/);

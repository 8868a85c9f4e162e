import type { Pbx } from '../Pbx';
import type { Session } from '../Session';

/** A frame that xuc can't read. */
export class BadCommand extends Error {}

/** A command on something outside a supervisor's rights. */
export class MissingRights extends Error {}

type Check<T> = (value: unknown) => value is T;
type Checked<Checks> = { [Name in keyof Checks]: Checks[Name] extends Check<infer T> ? T : never };

export const isRecord = (value: unknown): value is Record<string, unknown> =>
	typeof value === 'object' && value !== null && !Array.isArray(value);

export const text = (value: unknown) => typeof value === 'string';

export const whole = (value: unknown): value is number =>
	typeof value === 'number' && Number.isInteger(value) && value >= 0;

export const matching =
	(pattern: RegExp) =>
	(value: unknown): value is string =>
		text(value) && pattern.test(value);

export const dialable = matching(/^\+?[\d*#]+$/);

export const variables = (value: unknown): value is Record<string, string> =>
	isRecord(value) && Object.values(value).every(text);

export const oneOf =
	<const T extends string>(...choices: T[]) =>
	(value: unknown): value is T =>
		choices.some((choice) => choice === value);

/** An unset field is left out: null is refused. */
export const optional =
	<T>(check: Check<T>) =>
	(value: unknown): value is T | undefined =>
		value === undefined || check(value);

export interface Context {
	pbx: Pbx;
	session: Session;
}

export type Command = (context: Context, fields: Record<string, unknown>) => void;

/** A command that takes exactly these fields. */
export function command<Checks extends Record<string, Check<unknown>>>(
	checks: Checks,
	run: (context: Context, fields: Checked<Checks>) => unknown,
): Command {
	return (context, fields) => {
		for (const name of Object.keys({ ...checks, ...fields })) {
			if (!checks[name]?.(fields[name])) throw new BadCommand(`Invalid field ${name}`);
		}
		run(context, fields as Checked<Checks>);
	};
}

export function requireRights({ pbx }: Context, hasRights: boolean) {
	if (!hasRights && pbx.readings.missingRights !== 'appliedUnconfirmed') throw new MissingRights();
}

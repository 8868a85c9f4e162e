import { InputError } from '../../../core/errors';
import { refine, text, type Wording } from '../../../core/fields';
import { toUdeskNumber } from '../phoneNumber';

/** Udesk documents no way to list these records, so they are typed, not picked. */
export const id = (wording: Wording) =>
	text({ placeholder: 'e.g. 12', format: [/^\d+$/, 'an ID of digits'], ...wording });

/** Bodies take IDs as numbers. */
export const wireId = (digits?: string) => (digits === undefined ? undefined : BigInt(digits));

/** A phone number, or something of `otherForm` that stands for one. It is checked, and kept as typed. */
export const numberOr = (otherForm: RegExp, wording: Wording) =>
	refine(text({ placeholder: 'e.g. 010 0000 0001', ...wording }), (typed, label) => {
		if (!otherForm.test(typed)) toUdeskNumber(typed, label);
		return typed;
	});

/** The value, or what is wrong with it, so that one bad item doesn't fail its whole batch. */
export function attempt<T>(read: () => T) {
	try {
		return read();
	} catch (error) {
		if (error instanceof InputError) return error;
		throw error;
	}
}

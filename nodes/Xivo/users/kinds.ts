/** How one sort of cell is read. */
export interface Kind {
	/** Completes "must be …". */
	rule: string;
	/** The server's spelling of a cell that isn't empty, or undefined if it breaks the rule. */
	read(cell: string): string | undefined;
	/** The value in an output item, if that isn't the text itself. */
	typed?(value: string): boolean | number | string | string[];
	/** Holds names, joined by semicolons. */
	isList?: boolean;
}

/** Spreadsheets and data tools write 20 as 20.0. Three zeros could be thousands, so they stay a fault. */
const withoutDecimals = (cell: string) => /^(\+?\d+)[.,]00?$/.exec(cell)?.[1] ?? cell;

export const text: Kind = { rule: 'text', read: (cell) => cell };

export const email: Kind = {
	rule: 'an email address',
	read: (cell) => (/^[^\s@<>,;:]+@[^\s@<>,;:]+$/.test(cell) ? cell : undefined),
};

/** A number as it was before a spreadsheet kept it as text, or gave it decimals. */
const asTyped = (cell: string) => withoutDecimals(/^'[+\d]/.test(cell) ? cell.slice(1) : cell);

const DIALLABLE = /^\+?[\d*#]+$/;

/** Also a name, or a word such as "anonymous". */
export const callerId: Kind = { rule: 'text', read: asTyped };

/** The server refuses the spaces and punctuation that people write phone numbers with. */
export const phoneNumber: Kind = {
	rule: 'a phone number',
	read(cell) {
		if (DIALLABLE.test(cell)) return cell;
		// The zero of +33 (0)1 is dialled only without the country's code.
		const digits = asTyped(cell)
			.replace(/^((?:\+|00)\d+)\s*\(0\)/, '$1')
			.replace(/[\s()]|(?<=.)[.\p{Pd}]/gu, '');
		return DIALLABLE.test(digits) ? digits : undefined;
	},
};

const dialled = (pattern: RegExp, rule: string): Kind => ({
	rule,
	read(cell) {
		if (pattern.test(cell)) return cell;
		const value = asTyped(cell);
		return pattern.test(value) ? value : undefined;
	},
});

export const extension = dialled(DIALLABLE, 'one number, without spaces or punctuation');
export const incomingNumber: Kind = {
	...extension,
	rule: `${extension.rule}. XiVO can't import or update a user with several incoming numbers from a file`,
};
export const pin = dialled(/^[\d#]+$/, 'digits or #');

export const integer = (rule: string, isAllowed: (value: number) => boolean): Kind => ({
	rule,
	read(cell) {
		const digits = withoutDecimals(cell);
		return /^\d{1,9}$/.test(digits) && isAllowed(Number(digits))
			? String(Number(digits))
			: undefined;
	},
	typed: (value) => (/^\d+$/.test(value) ? Number(value) : value),
});

export const positive = integer('a whole number above 0', (value) => value > 0);

const BOOLEANS = new Map([
	...['1', 'yes', 'y', 'true', 'oui', 'vrai'].map((word) => [word, '1'] as const),
	...['0', 'no', 'n', 'false', 'non', 'faux'].map((word) => [word, '0'] as const),
]);

export const boolean: Kind = {
	rule: 'yes or no (or 1/0, true/false, oui/non, vrai/faux)',
	read: (cell) => BOOLEANS.get(cell) ?? BOOLEANS.get(withoutDecimals(cell).toLowerCase()),
	typed: (value) => value === '1',
};

export function oneOf(...values: string[]): Kind {
	const spellings = new Map(
		values.flatMap((value) =>
			['_', '-', ' '].map((joint) => [value.toLowerCase().replace('_', joint), value]),
		),
	);
	return {
		rule: `one of ${values.join(', ')}`,
		read: (cell) => spellings.get(cell.toLowerCase()),
	};
}

/** The server doesn't trim the names in a list. */
export const names: Kind = {
	rule: 'names separated by semicolons',
	read: (cell) => [...new Set(cell.split(';').flatMap((name) => name.trim() || []))].join(';'),
	typed: (value) => value.split(';'),
	isList: true,
};

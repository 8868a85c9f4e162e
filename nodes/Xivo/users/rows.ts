import { COLUMNS, type ColumnName, type User } from './columns';

/** Where the user finds a row: in the spreadsheet, or among the node's input items. */
export interface Place {
	unit: 'Row' | 'Item';
	number: number;
}

export interface UserRow extends Place {
	cells: User;
}

/** A rule never quotes the cell: in a row that has slipped by a column, any cell may be a password. */
export interface Fault {
	place: Place;
	column?: string;
	rule: string;
}

export interface Sheet {
	rows: UserRow[];
	faults: Fault[];
}

export const nameOf = ({ unit, number }: Place) => `${unit} ${number}`;

/** One test that nearly every cell passes, so that the hazards below are seldom tried. */
const MAYBE_DAMAGED = /[\p{Cc}\u2028\u2029\ufffd]|^#|\d[eE]\+\d/u;

const HAZARDS: [RegExp, string][] = [
	[/[\r\n\u2028\u2029]/, "has a line break, which XiVO can't store"],
	[/[^\P{Cc}\t]/u, 'has an invisible control character'],
	[/\ufffd/, 'has a character that was lost when the file was saved in another encoding'],
	[
		/^\d+([.,]\d+)?e\+\d+$/i,
		'is a number that the spreadsheet shortened to a form like 3.36E+10. Format the column as text and enter it again',
	],
	[/^#(N\/A|(REF|VALUE|VALEUR|DIV\/0)!|(NAME|NOM)\?)$/, 'holds a formula that failed'],
];

/** Stores a cell in the server's spelling or, if it breaks a rule, as it is and with a fault. */
export function readCell(row: UserRow, column: ColumnName, given: string, faults: Fault[]) {
	const cell = given.trim();
	const hazard = MAYBE_DAMAGED.test(cell) && HAZARDS.find(([pattern]) => pattern.test(cell));
	const { kind } = COLUMNS[column];
	const value = hazard ? undefined : cell && kind.read(cell);
	row.cells[column] = value ?? cell;
	if (value !== undefined) return;
	faults.push({ place: row, column, rule: hazard ? hazard[1] : `must be ${kind.rule}` });
}

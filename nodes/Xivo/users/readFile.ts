import { InputError } from '../../../core/errors';
import { CsvError, type CsvFailure } from '../../../protocols/csv/CsvError';
import { decodeText } from '../../../protocols/csv/decode';
import { unescapeCell } from '../../../protocols/csv/escape';
import { columnLetters, readTable, type Table } from '../../../protocols/csv/read';
import { columnNamed, type User } from './columns';
import { readHeaders, resemblesColumn } from './headers';
import { readCell, type Sheet, type UserRow } from './rows';

export const MAX_FILE_BYTES = 50 * 1024 * 1024;
export const MAX_ROWS = 100_000;

export interface FileOptions {
	encoding?: string;
	ignoreUnknownColumns?: boolean;
}

const ADVICE: Record<CsvFailure, string> = {
	workbook:
		"Read it with n8n's Extract From File node and set 'Source' to 'Input Items', or save it as CSV",
	notText: 'Save the list as CSV from your spreadsheet',
	encoding: "Save the file as 'CSV UTF-8', or set the 'Encoding' option to the one that it has",
	unclosedQuote: 'Close the quote or remove it. Inside a quoted cell, write a quote twice',
	tooLarge: 'Split it into smaller files',
};

export const readUserTable = (text: string, maxRows = MAX_ROWS) =>
	readTable(text, { maxRows, isColumnName: (cell) => columnNamed(cell) !== undefined });

async function findTable(bytes: Buffer, encoding?: string) {
	const text = await decodeText(bytes, encoding);
	const table =
		(await readUserTable(text)) ??
		(await readTable(text, { maxRows: MAX_ROWS, isColumnName: resemblesColumn }));
	if (table) return table;
	throw new InputError(
		text.trim() ? "The file has no header row with XiVO's column names" : 'The file is empty',
		'Put a row above the users that names the columns, such as entity_id, firstname, lastname, exten, context and line_protocol',
	);
}

function toSheet({ header, rows }: Table, ignoreUnknown = false): Sheet {
	const headerPlace = { unit: 'Row', number: header.number } as const;
	const { columns, faults } = readHeaders(header.cells, headerPlace, ignoreUnknown);
	// A value past the last header means that the row has slipped, so it is never ignored.
	const mustBeEmpty = (index: number) =>
		index >= columns.length || (!ignoreUnknown && !header.cells[index]?.trim());

	// Rows repeat much of the one above. Copying the last sound row saves reading those cells again.
	const known = columns.filter((column) => column !== undefined);
	let model: { texts: string[]; cells: User } = {
		texts: [],
		cells: Object.fromEntries(known.map((column) => [column, ''])),
	};

	const userRows = rows.map(({ number, cells: texts }) => {
		// A row that ends early doesn't have its last columns, so it can't clear them.
		const isWhole = texts.length >= columns.length;
		const row: UserRow = { unit: 'Row', number, cells: isWhole ? { ...model.cells } : {} };
		const faultsBefore = faults.length;
		let stray: number | undefined;
		for (let index = 0; index < texts.length; index++) {
			const text = texts[index] ?? '';
			const column = columns[index];
			if (!column) {
				if (text.trim() && mustBeEmpty(index)) stray ??= index;
			} else if (!isWhole || text !== model.texts[index]) {
				readCell(row, column, unescapeCell(text), faults);
			}
		}
		if (isWhole && faults.length === faultsBefore) model = { texts, cells: row.cells };
		if (stray !== undefined) {
			const rule = `has a value in column ${columnLetters(stray)}, which has no header. Name that column, or put quotes around a cell that holds the separator`;
			faults.push({ place: row, rule });
		}
		return row;
	});
	return { rows: userRows, faults };
}

export async function readUserFile(bytes: Buffer, options: FileOptions = {}) {
	try {
		return toSheet(await findTable(bytes, options.encoding), options.ignoreUnknownColumns);
	} catch (error) {
		throw error instanceof CsvError ? new InputError(error.message, ADVICE[error.reason]) : error;
	}
}

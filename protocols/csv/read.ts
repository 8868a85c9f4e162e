import type { Options } from 'csv-parse/sync';
import { CsvError } from './CsvError';
import { tooManyRows, withinLimits } from './measure';

export interface Row {
	/** As a spreadsheet numbers it: from 1, counting titles and empty rows. */
	number: number;
	cells: string[];
}

export interface Table {
	header: Row;
	/** Without the empty ones. */
	rows: Row[];
}

export interface ReadOptions {
	/** The header is the row with the most cells that pass. */
	isColumnName: (cell: string) => boolean;
	maxRows: number;
}

type Parser = typeof import('csv-parse/sync');

const DELIMITERS = [',', ';', '\t', '|'];
/** Excel's hint. It doesn't show the line, so it isn't a row. */
const DELIMITER_LINE = /^"?sep=([^\r\n"])"?[,;\t ]*(?:\r\n?|\n)/i;
const HEADER_SEARCH = { rows: 50, characters: 65_536 };

const ANY_SHAPE: Options = { record_delimiter: ['\r\n', '\n', '\r'], relax_column_count: true };
/** For files typed by hand: quotes inside a bare cell, and spaces around a quoted one. */
const LENIENT: Options = { ...ANY_SHAPE, relax_quotes: true, trim: true };

const isFilled = (cell: string) => cell.trim() !== '';

const unclosedQuote = (row: number) =>
	new CsvError('unclosedQuote', `Row ${row} has a quote (") that is not closed at its cell's end`);

function findHeader(parser: Parser, text: string, delimiters: string[], options: ReadOptions) {
	const head = Buffer.from(text.slice(0, HEADER_SEARCH.characters));
	let best: { score: number; delimiter: string; number: number; start: number } | undefined;
	let brokenRow: number | undefined;

	for (const delimiter of delimiters) {
		let [number, start] = [0, 0];
		const consider = (cells: string[], end: number) => {
			number++;
			const score = cells.filter(options.isColumnName).length;
			if (score > (best?.score ?? 0)) best = { score, delimiter, number, start };
			start = end;
			return cells;
		};
		try {
			parser.parse(head, {
				...ANY_SHAPE,
				relax_quotes: true,
				delimiter,
				to: HEADER_SEARCH.rows,
				on_record: (cells, { bytes }) => consider(cells, bytes),
			});
		} catch (error) {
			if (!(error instanceof parser.CsvError)) throw error;
			// A wrong delimiter makes quotes look broken too, so this counts only if no header turns up.
			brokenRow ??= number + 1;
		}
		if (best && best.score > 1) break;
	}
	if (!best && brokenRow) throw unclosedQuote(brokenRow);
	return best && { ...best, start: head.toString('utf8', 0, best.start).length };
}

function parseRecords(parser: Parser, table: string, delimiter: string, firstRow: number) {
	try {
		return parser.parse(table, { ...ANY_SHAPE, delimiter });
	} catch (error) {
		if (!(error instanceof parser.CsvError)) throw error;
	}

	let records: string[][];
	try {
		records = parser.parse(table, { ...LENIENT, delimiter });
	} catch (error) {
		throw error instanceof parser.CsvError
			? unclosedQuote(firstRow + Number(error.records))
			: error;
	}
	// Read leniently, an unclosed quote swallows everything up to the next quote, and stays in the cell.
	const hasSwallowed = (cell: string) =>
		cell.startsWith('"') && (cell.includes(delimiter) || /[\r\n]/.test(cell));
	const broken = records.findIndex((cells) => cells.some(hasSwallowed));
	if (broken >= 0) throw unclosedQuote(firstRow + broken);
	return records;
}

/** Finds the delimiter and the header, and reads the rows below it. Undefined if there is no header. */
export async function readTable(file: string, options: ReadOptions): Promise<Table | undefined> {
	const parser = await import('csv-parse/sync');
	const [hint = '', declared] = DELIMITER_LINE.exec(file) ?? [];
	const text = file.slice(hint.length);
	const found = findHeader(parser, text, declared ? [declared] : DELIMITERS, options);
	if (!found) return undefined;

	const table = withinLimits(text.slice(found.start), found.delimiter, options.maxRows);
	const [header, ...rows] = parseRecords(parser, table, found.delimiter, found.number)
		.map((cells, index) => ({ number: found.number + index, cells }))
		.filter(({ cells }) => cells.some(isFilled));
	if (rows.length > options.maxRows) throw tooManyRows(options.maxRows);
	return header && { header, rows };
}

/** A column's letters in a spreadsheet: A for 0, AA for 26. */
export const columnLetters = (index: number): string =>
	(index >= 26 ? columnLetters(Math.floor(index / 26) - 1) : '') +
	String.fromCharCode(65 + (index % 26));

import { CsvError } from './CsvError';

/** A spreadsheet's own size. Even empty cells take time and memory to parse. */
const SHEET = { rows: 1_048_576, columns: 16_384 };

const tooLarge = (limit: number, unit: string) =>
	new CsvError('tooLarge', `The file has more than ${limit.toLocaleString('en-US')} ${unit}`);

export const unclosedQuote = (row: number) =>
	new CsvError('unclosedQuote', `Row ${row} has a quote (") that is not closed at its cell's end`);

/** Where the quote at `start` is closed, or -1. A doubled quote is part of the text. */
function closingQuote(table: string, start: number) {
	let index = table.indexOf('"', start + 1);
	while (index >= 0 && table[index + 1] === '"') index = table.indexOf('"', index + 2);
	return index;
}

const isTooWide = (row: string, delimiter: string) =>
	row.length >= SHEET.columns && row.split(delimiter, SHEET.columns + 1).length > SHEET.columns;

/**
 * The text and number of each row that isn't empty, the header first. This refuses an oversized
 * table much sooner than parsing would, and passes over empty rows, at which the parser is slow.
 */
export function splitRows(table: string, delimiter: string, firstRow: number, maxRows: number) {
	const beforeQuoteOrLineEnd = /[^"\r\n]*/y;
	const filled = new RegExp(`[^\\s"\\u{${delimiter.charCodeAt(0).toString(16)}}]`, 'u');
	const isCellEdge = (character = '\n') =>
		character === delimiter || character === '\n' || character === '\r';
	let hasSpacedQuotes = false;

	function pastSpaces(start: number, step: 1 | -1) {
		let index = start;
		while (!isCellEdge(table[index]) && table[index]?.trim() === '') index += step;
		return index;
	}

	function endOfRow(start: number, number: number) {
		for (let index = start; ; index++) {
			if (table[index] !== '"') {
				beforeQuoteOrLineEnd.lastIndex = index;
				beforeQuoteOrLineEnd.test(table);
				index = beforeQuoteOrLineEnd.lastIndex;
				if (table[index] !== '"') return index;
			}
			// Inside a bare cell, as in 5" tall, a quote is only a character.
			const before = pastSpaces(index - 1, -1);
			if (!isCellEdge(table[before])) continue;
			const close = closingQuote(table, index);
			const after = pastSpaces(close + 1, 1);
			if (close < 0 || !isCellEdge(table[after])) throw unclosedQuote(number);
			hasSpacedQuotes ||= before < index - 1 || after > close + 1;
			if (table[after] !== delimiter) return after;
			index = after;
		}
	}

	const lines: { number: number; text: string }[] = [];
	for (let start = 0, number = firstRow; start < table.length; number++) {
		if (number > SHEET.rows) throw tooLarge(SHEET.rows, 'rows');
		const end = endOfRow(start, number);
		const text = table.slice(start, end);
		start = end + (table.startsWith('\r\n', end) ? 2 : 1);
		if (!filled.test(text)) continue;
		if (lines.length > maxRows) throw tooLarge(maxRows, 'rows');
		if (isTooWide(text, delimiter)) throw tooLarge(SHEET.columns, 'columns');
		lines.push({ number, text });
	}
	return { lines, hasSpacedQuotes };
}

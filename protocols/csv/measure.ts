import { CsvError } from './CsvError';

/** A spreadsheet's own size. Even empty cells take time and memory to parse. */
const SHEET = { rows: 1_048_576, columns: 16_384 };

const [LINE_FEED, RETURN, SPACE, QUOTE] = [0x0a, 0x0d, 0x20, 0x22];

const tooLarge = (limit: number, unit: string) =>
	new CsvError('tooLarge', `The file has more than ${limit.toLocaleString('en-US')} ${unit}`);

export const tooManyRows = (limit: number) => tooLarge(limit, 'rows');

/**
 * Refuses an oversized table in a small part of the time that parsing it would take, and cuts off
 * the empty rows that spreadsheets leave at the end. `table` begins with its header.
 */
export function withinLimits(table: string, delimiter: string, maxRows: number) {
	const separator = delimiter.charCodeAt(0);
	let [rows, filledRows, columns, end] = [0, 0, 1, 0];
	let [isQuoted, isFilled] = [false, false];

	for (let index = 0; index <= table.length; index++) {
		const code = index < table.length ? table.charCodeAt(index) : LINE_FEED;
		if (code > QUOTE && code !== separator) {
			isFilled = true;
		} else if (code === QUOTE) {
			isQuoted = !isQuoted;
		} else if (isQuoted) {
			isFilled = true;
		} else if (code === separator) {
			if (++columns > SHEET.columns) throw tooLarge(SHEET.columns, 'columns');
		} else if (code === LINE_FEED || code === RETURN) {
			if (code === RETURN && table.charCodeAt(index + 1) === LINE_FEED) continue;
			rows++;
			if (isFilled) {
				if (filledRows++ > maxRows || rows > SHEET.rows) throw tooManyRows(maxRows);
				end = index;
			}
			columns = 1;
			isFilled = false;
		} else if (code !== SPACE) {
			isFilled = true;
		}
	}
	return isQuoted ? table : table.slice(0, end);
}

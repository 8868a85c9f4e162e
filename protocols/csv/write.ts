import { escapeCell } from './escape';

/** For a program: commas, line feeds, no byte-order mark, and each cell as it is. */
export async function writePlainCsv(rows: string[][]) {
	const { stringify } = await import('csv-stringify/sync');
	return stringify(rows);
}

/** For a spreadsheet, which needs the mark to read UTF-8, and in which no cell may run as a formula. */
export async function writeSpreadsheetCsv(rows: string[][], delimiter = ',') {
	const { stringify } = await import('csv-stringify/sync');
	const escaped = rows.map((cells) => cells.map(escapeCell));
	return Buffer.from(
		stringify(escaped, { bom: true, delimiter, record_delimiter: '\r\n', quoted_match: /[\r\n]/ }),
	);
}

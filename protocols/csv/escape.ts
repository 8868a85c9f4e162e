/** A formula can also start after a separator, in a spreadsheet that splits on another one than ours. */
const FORMULA_START = /(^|[,;\t\r\n])(?='* *[=+\-@])/g;
const ESCAPED_FORMULA_START = /(^|[,;\t\r\n])'(?='* *[=+\-@])/g;

/** Digits that a spreadsheet would rewrite: it drops leading zeros and rounds long numbers. */
const FRAGILE_NUMBER = /^'*(0\d+|\d{12,})$/;

/** How other programs keep a number as text. */
const TEXT_FORMULA = /^="([^"]*)"$/;

/** Adds the apostrophe that makes a spreadsheet keep a cell as text. */
export const escapeCell = (cell: string) =>
	FRAGILE_NUMBER.test(cell) ? `'${cell}` : cell.replace(FORMULA_START, "$1'");

/** Undoes `escapeCell`. Other apostrophes, as in "'t Sample", stay. */
export function unescapeCell(cell: string) {
	if (cell.startsWith('=')) return TEXT_FORMULA.exec(cell)?.[1] ?? cell;
	if (!cell.includes("'")) return cell;
	return FRAGILE_NUMBER.test(cell) ? cell.slice(1) : cell.replace(ESCAPED_FORMULA_START, '$1');
}

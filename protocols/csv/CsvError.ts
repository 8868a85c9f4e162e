export type CsvFailure = 'workbook' | 'notText' | 'encoding' | 'unclosedQuote' | 'tooLarge';

/** A file that can't be read. The message never quotes the file, which may hold passwords. */
export class CsvError extends Error {
	constructor(
		readonly reason: CsvFailure,
		message: string,
	) {
		super(message);
	}
}

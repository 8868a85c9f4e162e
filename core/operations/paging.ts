import { InputError, VendorError } from '../errors';
import { fingerprint } from '../secrets';
import { DAY, MINUTE, type TimeRange } from '../time';

/** "Seven days ago" is computed a moment before it is checked. */
const RETENTION_GRACE_MS = MINUTE;

export interface Page<Row> {
	rows: Row[];
	/** All pages' rows together, if the vendor says. */
	total?: number;
	/** For a vendor that tells the end in another way. */
	isLast?: boolean;
}

/** Asks for pages 1, 2, … for as long as their rows are taken. */
export async function* paginate<Row>(
	pageSize: number,
	fetchPage: (page: number) => Promise<Page<Row>>,
) {
	const earlierPages = new Set<string>();
	// A server may cap the page size in silence, so a short first page doesn't prove the end.
	let fullPage = 0;
	for (let page = 1, count = 0; ; page++) {
		const { rows, total, isLast } = await fetchPage(page);
		if (!rows.length) return;
		const tellsEnd = total !== undefined || isLast !== undefined;
		const print = fingerprint(rows);
		if (earlierPages.has(print)) {
			const firstPageHeldAll = page === 2 && !tellsEnd && fullPage < pageSize;
			if (firstPageHeldAll) return;
			throw new VendorError(`The server sent the same rows again as page ${page}`, {
				advice: 'Its paging does not work, so the list would be incomplete. Ask for less at a time',
			});
		}
		earlierPages.add(print);
		yield* rows;
		count += rows.length;
		fullPage ||= rows.length;
		if (isLast ?? (total === undefined ? rows.length < fullPage : count >= total)) return;
	}
}

/** Rows shift between pages while a list is read, and neighbouring time windows share an edge. */
export async function* unique<Row>(
	rows: AsyncIterable<Row>,
	identify: (row: Row) => unknown = fingerprint,
) {
	const seen = new Set<unknown>();
	for await (const row of rows) {
		const id = identify(row) ?? fingerprint(row);
		if (seen.has(id)) continue;
		seen.add(id);
		yield row;
	}
}

/** The range between an operation's two times. With `keptMs`, one older than that is refused. */
export function timeRange(start: number, end: number, keptMs = Infinity): TimeRange {
	if (end < start) {
		throw new InputError("'End Time' is before 'Start Time'", 'Swap them, or correct one');
	}
	if (start < Date.now() - keptMs - RETENTION_GRACE_MS) {
		throw new InputError(
			`'Start Time' is more than ${keptMs / DAY} days ago, and older records aren't kept`,
			'Choose a later start. To keep a longer history, save calls as they end with a trigger',
		);
	}
	return { start, end };
}

/** Windows of at most `longestMs`. Each starts where the last ended, so pass the rows to `unique`. */
export function* windowsOf({ start, end }: TimeRange, longestMs: number): Generator<TimeRange> {
	do {
		yield { start, end: Math.min(end, start + longestMs) };
		start += longestMs;
	} while (start < end);
}

import type { IDataObject } from 'n8n-workflow';
import { VendorError } from '../../core/errors';
import { asText } from '../../core/json';
import { path } from '../../core/network/address';
import type { Query } from '../../core/network/http';
import type { TimeRange } from '../../core/time';
import type { ClarityClient } from './client';
import { SESSION_MEANINGS } from './lists';
import { toRows } from './replies';

export const HISTORY_PAGE_SIZE = 50;
/** The vendor doesn't say whether a bound is included, and SQL Server rounds times by 3 ms. */
const OVERLAP_MS = 5;

/** The vendor's examples have a space and no zone. Its replies are in UTC, so these are too. */
export const queryTime = (ms?: number) =>
	ms === undefined ? undefined : new Date(ms).toISOString().replace('T', ' ').replace('Z', '');

function startOf({ startTimeStamp }: IDataObject) {
	const text = asText(startTimeStamp) ?? '';
	return Date.parse(/(Z|[+-]\d\d:\d\d)$/.test(text) ? text : `${text}Z`);
}

/** Forward, since only for a start and a limit does the vendor say which 50 it returns. */
async function readForward(
	read: (query: Query) => Promise<IDataObject[]>,
	{ start, end }: TimeRange,
) {
	const sessions = new Map<unknown, IDataObject>();
	for (let from = start; from <= end;) {
		const page = await read({ start: queryTime(from - OVERLAP_MS), limit: HISTORY_PAGE_SIZE });
		for (const row of page) sessions.set(row.sessionId, row);
		if (page.length < HISTORY_PAGE_SIZE) break;
		const latest = Math.max(...page.map(startOf));
		if (!(latest > from)) {
			throw new VendorError("Clarity Connect's customer history does not get past one page", {
				advice:
					"The list would be incomplete. Turn off 'Return All', and ask for the latest 50 without a time filter",
			});
		}
		from = latest;
	}
	return [...sessions.values()].filter((row) => !(startOf(row) < start || startOf(row) > end));
}

/** The latest first. */
export async function customerHistory(
	clarity: ClarityClient,
	sessionId: string,
	range: TimeRange,
	limit: number,
) {
	const read = async (query?: Query) =>
		toRows(
			await clarity.get(path`v2/sessions/customerHistory/${sessionId}`, query, SESSION_MEANINGS),
		);
	// Without parameters the vendor gives the latest 50. It refuses a limit on its own.
	const isLatestPage = range.start === 0 && range.end === Infinity && limit <= HISTORY_PAGE_SIZE;
	const sessions = isLatestPage ? await read() : await readForward(read, range);
	return sessions.sort((one, other) => startOf(other) - startOf(one));
}

import { badParameter } from '../refusal';
import { bodyOf, orNull, type Context, type Routes } from '../route';
import { agentId, epochMs, filled, integer, optional } from '../schema';
import type { Timed } from '../state';

const WEEK_MS = 7 * 24 * 3600_000;
const DEFAULT_PAGE_SIZE = 20;

const logQuery = {
	PageSize: optional(integer(1, 100)),
	PageNum: optional(integer(1)),
	StartTime: optional(epochMs),
	EndTime: optional(epochMs),
};

type LogQuery = Partial<Record<keyof typeof logQuery, number>>;

function inRange<Row extends Timed>({ readings }: Context, rows: Row[], query: LogQuery) {
	const { StartTime: from = 0, EndTime: to = Infinity } = query;
	return rows.filter(({ StartTime, EndTime }) => {
		const earliest = readings.logTimeFilter === 'end' ? EndTime : StartTime;
		const latest = readings.logTimeFilter === 'start' ? StartTime : EndTime;
		return latest >= from && earliest <= to;
	});
}

function pageOf<Row extends Timed>(
	{ readings }: Context,
	rows: Row[],
	query: LogQuery,
	keptMs = WEEK_MS,
) {
	const { PageNum = 1, PageSize = DEFAULT_PAGE_SIZE } = query;
	const size = Math.min(PageSize, readings.logPageCap);
	const oldest = Date.now() - keptMs;
	const kept = rows.filter((row) => row.StartTime >= oldest);
	kept.sort((a, b) => a.StartTime - b.StartTime);
	if (readings.logOrder === 'newestFirst') kept.reverse();
	return orNull(kept.slice((PageNum - 1) * size, PageNum * size));
}

function callRows<Row extends Timed & { CallId: string }>(context: Context, rows: Row[]) {
	const query = bodyOf(context, { ...logQuery, CallId: optional(filled) });
	if (!query.CallId || context.readings.callIdFilter === 'ignored') {
		return pageOf(context, inRange(context, rows, query), query);
	}
	const isLoose = context.readings.callIdFilter === 'loose';
	const stray = isLoose ? rows.find(({ CallId }) => CallId !== query.CallId) : undefined;
	const matches = rows.filter((row) => row.CallId === query.CallId || row === stray);
	return pageOf(context, matches, query);
}

export const logRoutes: Routes = {
	'GET calls/logs': (context) => ({
		Result: { CallLogs: callRows(context, context.state.callLogs) },
	}),

	'GET calls/recfiles': (context) => ({
		Result: { RecFiles: callRows(context, context.state.recordings) },
	}),

	'GET agents/statelogs'(context) {
		const query = bodyOf(context, { ...logQuery, AgentId: optional(agentId) });
		if ((query.EndTime ?? 0) - (query.StartTime ?? Infinity) > WEEK_MS)
			throw badParameter('EndTime');
		const keptMs = context.readings.stateLogLimit === 'age' ? WEEK_MS : Infinity;
		const rows = inRange(context, context.state.stateLogs, query).filter(
			({ AgentId }) => AgentId === (query.AgentId ?? AgentId),
		);
		return { Result: { AgentStateLogs: pageOf(context, rows, query, keptMs) } };
	},
};

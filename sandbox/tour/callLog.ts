import type { IDataObject } from 'n8n-workflow';
import { CALL_LOG } from '../n8n/examples';
import type { N8nClient } from '../n8n/N8nClient';

const WIDTHS = {
	time: 8,
	source: 15,
	direction: 9,
	customer: 14,
	agent: 12,
	talk: 6,
	call: 0,
};

type Line = Record<keyof typeof WIDTHS, unknown>;

const format = (line: Line) =>
	Object.entries(line)
		.map(([column, value]) => String(value ?? '-').padEnd(WIDTHS[column as keyof Line]))
		.join('  ');

const describe = (row: IDataObject) =>
	format({
		time: new Date(String(row.updatedAt)).toTimeString().slice(0, WIDTHS.time),
		source: row.source,
		direction: row.direction,
		customer: row.customerNumber,
		agent: row.agentId,
		talk:
			row.answered === false
				? 'missed'
				: typeof row.durationSeconds === 'number'
					? `${row.durationSeconds} s`
					: null,
		call: row.callId,
	});

export const HEADING = Object.entries(WIDTHS)
	.map(([column, width]) => column.padEnd(width))
	.join('  ');

/** Returns a function that gives a line for each call that was logged since it was last called. */
export async function followCallLog(n8n: N8nClient) {
	const newest = () => n8n.rows(CALL_LOG, { sortBy: 'id:desc', limit: 100 });
	// The time tells apart the rows of a table that the user has deleted and the examples made anew.
	const key = (row: IDataObject) => `${String(row.id)} ${String(row.createdAt)}`;
	let shown = new Set((await newest()).map(key));
	return async () => {
		const rows = await newest();
		const added = rows.filter((row) => !shown.has(key(row)));
		shown = new Set(rows.map(key));
		return added.reverse().map(describe);
	};
}

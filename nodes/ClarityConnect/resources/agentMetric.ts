import { choice, options } from '../../../core/fields';
import type { Resource } from '../../../core/operations';
import { type ClarityClient, listOperation, operation } from '../client';
import { agentDataOptions, agentId, ids, includeStatusHistory, scopeOf } from '../fields';
import { toRecord, toRows } from '../replies';
import {
	type DataOptions,
	GROUPING_PATHS,
	readAgentMetrics,
	type Selection,
	withoutBusinessUnits,
} from '../selection';

/** IIS refuses a query of more than 2,048 characters. */
const IDS_PER_REQUEST = 200;

const scope = scopeOf('agents', 'teams', 'groups', 'businessUnits');

const perAgentOptions = options({
	...agentDataOptions,
	includeStatusHistory,
	part: choice({
		label: 'Return Only',
		description: 'Leave out for metrics, sessions and status together',
		options: [
			{ name: 'Metrics', value: 'metrics' },
			{ name: 'Sessions', value: 'sessions' },
			{ name: 'Status', value: 'status' },
		],
	}),
});

const partPath = (part?: string) => (part ? `/${part}` : '');

/** Like an empty team, a business unit without teams has a total of nobody. */
async function total(clarity: ClarityClient, given: Selection, settings: DataOptions) {
	const selection = await withoutBusinessUnits(clarity, 'agents', given);
	if (selection.ids.length === 0) return { entityIds: [], type: 'agent' };
	return toRecord(await readAgentMetrics(clarity, GROUPING_PATHS.aggregate, selection, settings));
}

const get = operation({
	name: 'Get',
	action: 'Get agent metrics',
	description: "Retrieve one agent's live figures, sessions and status",
	effect: 'read',
	fields: { agentId, options: perAgentOptions },
	run: async (clarity, { agentId, options }) =>
		toRecord(
			await readAgentMetrics(clarity, `/${agentId}${partPath(options.part)}`, undefined, options),
		),
});

const getAll = listOperation({
	name: 'Get Many',
	action: 'Get metrics of many agents',
	description: 'List live figures, sessions and status, one item for each agent',
	fields: { scope, ids, options: perAgentOptions },
	async *list(clarity, { options, ...given }) {
		const { scope, ids } = await withoutBusinessUnits(clarity, 'agents', given);
		for (let start = 0; start < ids.length; start += IDS_PER_REQUEST) {
			const selection = { scope, ids: ids.slice(start, start + IDS_PER_REQUEST) };
			yield* toRows(await readAgentMetrics(clarity, partPath(options.part), selection, options));
		}
	},
});

const aggregate = operation({
	name: 'Aggregate',
	action: 'Aggregate agent metrics',
	description: 'Sum up the figures of all selected agents in one item',
	effect: 'read',
	fields: { scope, ids, options: options(agentDataOptions) },
	run: (clarity, { options, ...selection }) => total(clarity, selection, options),
});

const group = operation({
	name: 'Group',
	action: 'Group agent metrics',
	description: "Sum up agents' figures, one item for each team, group or business unit",
	effect: 'read',
	fields: {
		scope: scopeOf('teams', 'groups', 'businessUnits'),
		ids,
		options: options(agentDataOptions),
	},
	async run(clarity, { scope, ids, options }) {
		// The vendor's dictionary has "Agent" here, where its samples have the kind of group.
		const groupType = scope.replace(/s$/, '');
		if (scope !== 'businessUnits') {
			const rows = toRows(
				await readAgentMetrics(clarity, GROUPING_PATHS.group, { scope, ids }, options),
			);
			return rows.map((row) => ({ ...row, groupType }));
		}
		const totals = [];
		for (const id of ids) {
			totals.push({
				groupType,
				groupId: Number(id),
				...(await total(clarity, { scope, ids: [id] }, options)),
			});
		}
		return totals;
	},
});

export const agentMetric: Resource = {
	name: 'Agent Metric',
	operations: { get, getAll, aggregate, group },
};

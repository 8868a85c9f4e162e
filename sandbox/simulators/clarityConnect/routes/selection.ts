import { MODALITIES, MODALITY_IDS } from '../model';
import type { EntityType, Grouping, Scope, Selection } from '../model';
import { type Call, deny, flag, integer, readBody, refuse, visibleAgent } from '../routing';
import { selectedEntities } from '../views/realtime';

/** In the order in which one beats another. */
const SCOPES: Scope[] = ['team', 'group', 'businessUnit', 'agent', 'queue'];

export const SELECTION_QUERY = [
	...SCOPES.map((scope) => `${scope}Ids`),
	'unitIds',
	'modalities',
	'includeBreakdowns',
];

export const FILTER_FIELDS = {
	metricProperties: 'strings',
	statusProperties: 'strings',
	sessionProperties: 'strings',
	sessionPropertyType: 'strings',
} as const;

const SESSION_PROPERTY =
	/^(session(Type|Status)|(queue|agent)Id|customerName|isRecording|canBeRecorded|(is|canBe)(Silent|Whisper)Joined|(queued|active)Ms)$/i;
const STATUS_PROPERTY = /^(agentStatus|reasonCodeName|utc(Start|End)Time|isSuspended)$/i;

function known(names: string[] | undefined, pattern: RegExp) {
	const unknown = names?.find((name) => !pattern.test(name));
	return unknown === undefined ? names : refuse(400, `${unknown} is not a property.`);
}

const readModality = (text: string) =>
	MODALITIES.find((name) => name === text || String(MODALITY_IDS[name]) === text) ??
	refuse(400, `${text} is not a modality.`);

export const readGrouping = (segment?: string): Grouping =>
	segment ? (segment.toLowerCase() === 'groupby' ? 'groupBy' : 'aggregateBy') : 'none';

/** Moves IDs that the path holds, as `agentIds=1,2`, into the query. */
export function withPathIds(call: Call, segment?: string): Call {
	const isInPath = call.readings.idLists === 'path';
	if (isInPath !== Boolean(segment)) refuse(404, 'No resource matches the request.');
	const [name = '', ids = ''] = segment?.split('=') ?? [];
	return isInPath ? { ...call, query: { ...call.query, [name.replace(/Id$/, 'Ids')]: ids } } : call;
}

export function readSelection(call: Call, type: EntityType, grouping: Grouping): Selection {
	const { query, readings, caller } = call;
	const idsOf = (scope: Scope) =>
		query[scope === 'businessUnit' ? readings.businessUnitParameter : `${scope}Ids`];
	const otherType = type === 'agent' ? 'queue' : 'agent';
	const scope = SCOPES.find((each) => each !== otherType && idsOf(each)) ?? deny();
	if (grouping === 'groupBy' && scope === type)
		refuse(400, 'Group by team, group or business unit.');

	const body = readBody(call.body ?? {}, { ...FILTER_FIELDS, connectionId: 'string' });
	if (type === 'queue' && body.statusProperties) refuse(400, 'A queue has no status.');
	const omitted = call.body && readings.omittedFilter === 'none' ? [] : undefined;
	const selection = {
		type,
		grouping,
		scope,
		ids: (idsOf(scope) ?? '').split(',').map((id) => integer(id, `${scope}Ids`)),
		modalities: query.modalities?.split(',').map(readModality) ?? MODALITIES,
		includeBreakdowns: flag(call, 'includeBreakdowns'),
		includeStatusHistory: flag(call, 'includeStatusHistory'),
		metricProperties: body.metricProperties,
		sessionProperties: known(body[readings.sessionFilterKey], SESSION_PROPERTY) ?? omitted,
		statusProperties: known(body.statusProperties, STATUS_PROPERTY) ?? omitted,
	};
	if (scope === 'agent') for (const id of selection.ids) visibleAgent(call, id);
	else if (!caller.isSupervisor) deny();
	if (
		scope === 'queue' &&
		selectedEntities(call.center, selection).length < new Set(selection.ids).size
	)
		deny();
	return selection;
}

import { isDeepStrictEqual } from 'node:util';
import { capitalized } from '../views/spelling';

/** The vendor shows no push at all, so each plausible form can be played. */
export interface PushStyle {
	method: string;
	/** Only what changed, with added and removed sessions, or each changed entity whole. */
	content: 'differences' | 'snapshots';
	/** A call for each entity, one for a list, a list under a key, or a list as JSON text. */
	packaging: 'single' | 'list' | 'wrapped' | 'text';
	keys: 'camelCase' | 'PascalCase';
	/** Whether a new subscription is sent everything that it covers. */
	greets: boolean;
}

export const defaultPushStyle = (): PushStyle => ({
	method: 'sampleUpdate',
	content: 'differences',
	packaging: 'list',
	keys: 'camelCase',
	greets: false,
});

type Fields = Record<string, unknown>;
type LiveSession = Fields & { sessionId: number };
export type Entity = Fields & { sessions?: Record<string, { sessions: LiveSession[] }> };

const isObject = (value: unknown): value is Fields =>
	typeof value === 'object' && value !== null && !Array.isArray(value);

const unlessBlank = (fields: Fields) => {
	const entries = Object.entries(fields).filter(([, value]) => value !== undefined);
	return entries.length > 0 ? Object.fromEntries(entries) : undefined;
};

function changedFields(before: unknown, after: unknown): unknown {
	if (isDeepStrictEqual(before, after)) return undefined;
	if (!isObject(before) || !isObject(after)) return after;
	const changes = Object.entries(after).map(([name, value]): [string, unknown] => [
		name,
		changedFields(before[name], value),
	]);
	return unlessBlank(Object.fromEntries(changes));
}

function changedSessions(before: LiveSession[] = [], after: LiveSession[] = []) {
	const among = (list: LiveSession[], { sessionId }: LiveSession) =>
		list.find((each) => each.sessionId === sessionId);
	const unlessNone = (list: unknown[]) => (list.length > 0 ? list : undefined);
	const changed = after.flatMap((session) => {
		const old = among(before, session);
		const changes = old && changedFields(old, session);
		return isObject(changes) ? { sessionId: session.sessionId, ...changes } : [];
	});
	return unlessBlank({
		addedSessions: unlessNone(after.filter((session) => !among(before, session))),
		sessions: unlessNone(changed),
		// As last pushed: a removal doesn't say how the session ended, or whether it did.
		removedSessions: unlessNone(before.filter((session) => !among(after, session))),
	});
}

/** What changed in an entity, under the fields that say which entity it is. */
export function difference(
	{ sessions: hadSessions, ...before }: Entity,
	{ sessions, ...after }: Entity,
) {
	const { type, id, groupType, groupId, entityIds } = after;
	const bags = Object.keys({ ...hadSessions, ...sessions }).map((modality): [string, unknown] => [
		modality,
		changedSessions(hadSessions?.[modality]?.sessions, sessions?.[modality]?.sessions),
	]);
	const changes = changedFields(before, after);
	return {
		...{ type, id, groupType, groupId, entityIds },
		...(isObject(changes) && changes),
		sessions: unlessBlank(Object.fromEntries(bags)),
	};
}

function pascalCased(value: unknown): unknown {
	if (Array.isArray(value)) return value.map(pascalCased);
	if (!isObject(value)) return value;
	return Object.fromEntries(
		Object.entries(value).map(([name, each]) => [capitalized(name), pascalCased(each)]),
	);
}

/** The argument of each hub call that carries these items. */
export function packaged({ packaging, keys }: PushStyle, items: object[], subscriptionId: string) {
	const spelled = (value: unknown) => (keys === 'PascalCase' ? pascalCased(value) : value);
	if (packaging === 'single') return items.map(spelled);
	if (packaging === 'wrapped') return [spelled({ subscriptionId, data: items })];
	return [packaging === 'text' ? JSON.stringify(spelled(items)) : spelled(items)];
}

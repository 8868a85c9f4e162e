import { randomUUID } from 'node:crypto';
import type { EntityType, Selection } from '../model';
import { type Call, deny, jsonText, NO_CONTENT, readBody, refuse, route } from '../routing';
import {
	FILTER_FIELDS,
	readGrouping,
	readSelection,
	SELECTION_QUERY,
	withPathIds,
} from './selection';

const WITH_HISTORY = [...SELECTION_QUERY, 'includeStatusHistory'];

const readConnectionId = ({ body }: Call) =>
	readBody(body, { ...FILTER_FIELDS, connectionId: 'string' }).connectionId ||
	refuse(400, 'connectionId is required.');

function create(call: Call, selection?: Selection) {
	const id = randomUUID();
	const connectionId = readConnectionId(call);
	call.center.subscribe({ id, connectionId, ownerId: call.caller.id, selection });
	return { object: { body: { subscriptionId: id } }, text: jsonText(id), empty: {} }[
		call.readings.subscriptionReply
	];
}

const createFor = (type: EntityType) => (call: Call) =>
	create(call, readSelection(call, type, readGrouping(call.params[0])));

function ownSubscription({ center, caller, params: [id = ''] }: Call) {
	const subscription = center.subscriptions.get(id) ?? refuse(404, 'Subscription not found.');
	return subscription.ownerId === caller.id ? subscription : deny();
}

export const subscriptionRoutes = [
	route('POST', 'v2/subscriptions/agents', WITH_HISTORY, createFor('agent')),
	route(
		'POST',
		'v2/subscriptions/agents/(aggregateBy|groupBy)',
		SELECTION_QUERY,
		createFor('agent'),
	),
	route(
		'POST',
		'v2/subscriptions/queues(?:/(aggregateBy|groupBy))?',
		SELECTION_QUERY,
		createFor('queue'),
	),
	route('POST', 'v2/subscriptions/alerts', [], (call) => create(call)),

	route('POST', 'v2/subscriptions/([^/]+)(?:/(\\w+Ids?=[^/]+))?', WITH_HISTORY, (call) => {
		const { selection: old, ...subscription } = ownSubscription(call);
		const selection =
			old && readSelection(withPathIds(call, call.params[1]), old.type, old.grouping);
		call.center.subscribe({ ...subscription, connectionId: readConnectionId(call), selection });
		return NO_CONTENT;
	}),

	route('DELETE', 'v2/subscriptions/([^/]+)', [], (call) => {
		const subscription = ownSubscription(call);
		if (readConnectionId(call) !== subscription.connectionId) deny();
		call.center.unsubscribe(subscription);
		return NO_CONTENT;
	}),
];

import { eventsByCategory } from '../eventNames';
import { badParameter, existing, notFound, nothingToDelete } from '../refusal';
import { bodyOf, orNull, type Context, type Routes } from '../route';
import { anything, filled, flag, integer, listOf, object, optional, url } from '../schema';

const newSubscription = { callback: url, name: filled, events: listOf(filled) };
const wholeSubscription = { ...newSubscription, enable: flag };

const areKnown = ({ readings }: Context, events: string[]) =>
	events.every((event) => Object.values(eventsByCategory(readings)).flat().includes(event));

function givenApplicationEvents(context: Context) {
	const group = object({ category: filled, all_type: listOf(filled) });
	return bodyOf(context, { Events: listOf(group) }).Events.flatMap(({ category, all_type }) => {
		const known = eventsByCategory(context.readings)[category];
		if (!all_type.every((event) => known?.includes(event))) throw badParameter('all_type');
		return all_type;
	});
}

function subscriptionOf({ state, readings, id }: Context) {
	const refusal = readings.unknownSubscriptionCode === '000004' ? nothingToDelete : notFound;
	return existing(state.subscriptions.get(Number(id)), refusal);
}

/** The table wraps the subscription and the example doesn't: each reading ignores the other. */
function givenUpdate(context: Context) {
	if (context.readings.subscriptionUpdateBody === 'wrapped') {
		const flat = { callback: anything, name: anything, events: anything, enable: anything };
		return bodyOf(context, { ...flat, subscription: object(wholeSubscription) }).subscription;
	}
	const ignored = { subscription: anything, state: optional(integer()) };
	const { callback, name, events, enable } = bodyOf(context, { ...wholeSubscription, ...ignored });
	return { callback, name, events, enable };
}

export const eventRoutes: Routes = {
	'POST webhooks/events'(context) {
		for (const event of givenApplicationEvents(context)) context.state.applicationEvents.add(event);
	},

	'PUT webhooks/events'(context) {
		context.state.applicationEvents = new Set(givenApplicationEvents(context));
	},

	'DELETE webhooks/events'({ state }) {
		state.applicationEvents.clear();
	},

	'POST subscriptions'(context) {
		const { state, readings } = context;
		const { subscriptions } = bodyOf(context, { subscriptions: listOf(object(newSubscription)) });
		const [created, refused] = [[] as object[], [] as string[]];
		for (const subscription of subscriptions) {
			if (readings.newSubscriptions === 'refused' || !areKnown(context, subscription.events)) {
				refused.push(subscription.name);
				continue;
			}
			const id = ++state.lastSubscriptionId;
			const enable = readings.newSubscriptions === 'enabled';
			state.subscriptions.set(id, { ...subscription, enable });
			created.push({ id, name: subscription.name });
		}
		return { Result: { sub_succ: orNull(created), sub_fail: orNull(refused) } };
	},

	'GET subscriptions': ({ state }) => ({ Result: orNull([...state.subscriptions.values()]) }),

	'GET subscriptions/:id': (context) => ({ Result: subscriptionOf(context) }),

	'PUT subscriptions/:id'(context) {
		const { readings } = context;
		const update = givenUpdate(context);
		if (!areKnown(context, update.events)) throw badParameter('events');
		const enable = update.enable && readings.newSubscriptions !== 'stuckDisabled';
		Object.assign(subscriptionOf(context), update, { enable });
		const [SubId, name] = [Number(context.id), update.name];
		const isList = readings.subscriptionUpdateReply === 'list';
		return { Result: isList ? [{ SubId, name }] : { [name]: SubId } };
	},

	'DELETE subscriptions/:id'(context) {
		subscriptionOf(context);
		context.state.subscriptions.delete(Number(context.id));
		return { Result: '' };
	},
};

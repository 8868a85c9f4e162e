import { factsOf } from '../../../core/errors';
import { SECOND, waitAtMost } from '../../../core/time';
import { isChosen, type Feed, type Link, type LiveTrigger } from '../../../core/triggers';
import { clarityConnect, type ClarityClient } from '../client';
import { inParts } from '../metrics';
import { subscribe, subscribeToAlerts, unsubscribe } from '../subscriptions';
import type { Subscriber, Topic } from '../subscriptions';
import { STATUS_PROPERTIES } from '../vocabulary';
import { clarityEvent, SOURCE } from './events';
import { DEFAULT_CHECK_SECONDS, DEFAULT_POLL_SECONDS, fields, interestOf, topicOf } from './fields';
import type { Settings } from './fields';
import { connectToHub } from './hub';
import { lookUpSession, readSnapshot } from './reading';
import { Tracker, type Interest } from './Tracker';

/** How long a closing connection waits for the look-ups that events are waiting for. */
const LAST_LOOK_UPS_MS = SECOND;

/** Named in full, since the vendor doesn't say whether an omitted list means all or none. */
const SESSION_PROPERTIES = [
	'sessionType',
	'sessionStatus',
	'queueId',
	'agentId',
	'customerName',
	'isRecording',
	'queuedMs',
	'activeMs',
];

class ClarityFeed implements Feed<ClarityClient> {
	readonly source = SOURCE;
	private readonly interest: Interest;
	private readonly topic?: Topic;
	private readonly tracker: Tracker;
	private current?: { clarity: ClarityClient; link: Link };

	constructor(private readonly settings: Settings) {
		this.interest = interestOf(settings);
		this.topic = topicOf(settings);
		this.tracker = new Tracker(
			this.interest,
			(event, facts) => this.current?.link.emit(clarityEvent(event, facts)),
			async (id) => (this.current ? await lookUpSession(this.current.clarity, id) : 'unreachable'),
		);
	}

	async listen(clarity: ClarityClient, link: Link) {
		this.current = { clarity, link };
		const { calls } = this.tracker;
		link.beforeClose(() => waitAtMost(LAST_LOOK_UPS_MS, calls.settled()));
		link.network.signal.addEventListener('abort', () => calls.flush());

		if (this.settings.mode === 'live') return await this.listenToHub(clarity, link);
		const poll = () => this.compare(clarity, link).then(link.heard);
		await poll();
		link.every((this.settings.options.pollInterval ?? DEFAULT_POLL_SECONDS) * SECOND, poll);
	}

	private async listenToHub(clarity: ClarityClient, link: Link) {
		const { options } = this.settings;
		// Without this, a first push that lists everything would read as changes.
		if (!this.tracker.knowsPresentState) await this.compare(clarity, link);
		const subscriber = await connectToHub(clarity, link, options, (message) =>
			this.tracker.pushed(message),
		);
		if (!this.topic)
			return await keep(clarity, link, subscriber, subscribeToAlerts(clarity, subscriber));
		for (const topic of this.subscriptionsTo(this.topic)) {
			await keep(clarity, link, subscriber, subscribe(clarity, subscriber, topic));
		}

		await this.compare(clarity, link);
		link.every((options.checkInterval ?? DEFAULT_CHECK_SECONDS) * SECOND, () =>
			this.compare(clarity, link).catch((error: unknown) => {
				// One check that the server was too busy for is no reason to give up its pushes.
				if (!factsOf(error).transient) throw error;
			}),
		);
	}

	/** A sum has no statuses, so calls and agent states need a subscription of their own beside it. */
	private subscriptionsTo(chosen: Topic): Topic[] {
		const statusProperties =
			chosen.watched === 'agents' ? Object.keys(STATUS_PROPERTIES) : undefined;
		const options = { ...chosen.options, sessionProperties: SESSION_PROPERTIES, statusProperties };
		const topic = { ...chosen, options };
		const singles = inParts(topic.ids).map((ids): Topic => ({ ...topic, ids, grouping: 'none' }));
		if (topic.grouping === 'none') return singles;
		return this.interest.calls || this.interest.agentStates ? [topic, ...singles] : [topic];
	}

	private async compare(clarity: ClarityClient, link: Link) {
		const { topic } = this;
		if (!topic) return;
		link.signal.throwIfAborted();
		await this.tracker.compare(() => readSnapshot(clarity, topic, this.interest));
	}
}

/** Deletes the subscription when the link closes, also if that happens while it is being made. */
async function keep(
	clarity: ClarityClient,
	link: Link,
	subscriber: Subscriber,
	creation: ReturnType<typeof subscribe>,
) {
	link.beforeClose(async () => {
		const { subscriptionId } = await creation;
		if (subscriptionId) await unsubscribe(clarity, subscriber, subscriptionId);
	});
	await creation;
	link.signal.throwIfAborted();
}

export const clarityTrigger: LiveTrigger<ClarityClient, typeof fields> = {
	service: clarityConnect,
	fields,
	feed: (settings) => new ClarityFeed(settings),
	accepts: ({ event }, { events }) => isChosen(events, event),
};

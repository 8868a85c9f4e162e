import type { IDataObject } from 'n8n-workflow';
import { asText } from '../../../core/json';
import { isoTime, SECOND } from '../../../core/time';
import { RecentKeys, type ContactEvent, type EventName } from '../../../core/triggers';
import type { Reporter } from './Reporter';

const ENDINGS = ['EventReleased', 'EventFailure'];

const DIRECTIONS = new Map<unknown, ContactEvent['direction']>([
	['Incoming', 'inbound'],
	['Outgoing', 'outbound'],
	['EventRinging', 'inbound'],
	['EventDialing', 'outbound'],
]);

interface Call {
	id: string;
	/** The latest event of each of the call's channels on this phone, by `uniqueId`. */
	legs: Map<string, IDataObject>;
	direction?: ContactEvent['direction'];
	customerNumber?: string;
	queueName?: string;
	startedAt?: number;
	answered?: boolean;
	answeredAt?: number;
}

// These IDs look like decimals, and must stay text.
const legIdOf = (event: IDataObject) => asText(event.uniqueId) ?? asText(event.linkedId) ?? '';
const linkIdOf = (event: IDataObject) => asText(event.linkedId) ?? legIdOf(event);

/** Follows the calls on the user's phone. XiVO's events carry no time, and one call may have many. */
export class CallTracker {
	private readonly calls = new Map<string, Call>();
	private readonly endedCalls = new RecentKeys();
	private readonly endedLegs = new RecentKeys();

	constructor(
		private readonly reporter: Reporter,
		private readonly ownAgentId: () => string | undefined,
	) {}

	/** A `PhoneEvent`, as it happens. */
	event(event: IDataObject) {
		this.advance(event, Date.now(), true);
	}

	/** The calls that are on the phone now. When they came to be so is unknown. */
	currentCalls(events: IDataObject[]) {
		const present = new Set(events.map(legIdOf));
		for (const event of events) this.advance(event, undefined, this.reporter.phase !== 'starting');
		const gone = [...this.calls.values()]
			.flatMap(({ legs }) => [...legs.values()])
			.filter((leg) => !present.has(legIdOf(leg)));
		for (const leg of gone) this.advance({ ...leg, eventType: 'EventReleased' }, undefined, true);
	}

	private advance(event: IDataObject, at: number | undefined, isReported: boolean) {
		const type = asText(event.eventType) ?? 'PhoneEvent';
		const isOver = this.isOver(event, type);
		const call = this.calls.get(linkIdOf(event)) ?? this.newCall(event, type, at);
		if (!isOver && call.legs.get(legIdOf(event))?.eventType === type) return;

		call.direction ??= DIRECTIONS.get(event.callDirection) ?? DIRECTIONS.get(type);
		call.customerNumber ??= asText(event.otherDN);
		call.queueName ??= asText(event.queueName);
		const name = isOver ? 'other' : this.apply(call, event, type, at);
		if (!isReported) return;

		const talkMs = at && call.answeredAt && at - call.answeredAt;
		const talkSeconds = talkMs === undefined ? undefined : Math.round(talkMs / SECOND);
		const isEnd = name === 'call.ended';
		this.reporter.report(name, type, event, {
			callId: isOver ? linkIdOf(event) : call.id,
			direction: call.direction,
			customerNumber: call.customerNumber,
			agentId: this.ownAgentId(),
			...this.reporter.queue(undefined, call.queueName),
			startedAt: isoTime(call.startedAt),
			answered: isEnd || call.answered ? call.answered : undefined,
			durationSeconds: isEnd ? (call.answered === false ? 0 : talkSeconds) : undefined,
		});
	}

	/** A message that trails a call which has been reported as ended. */
	private isOver(event: IDataObject, type: string) {
		if (this.endedLegs.has(legIdOf(event))) return true;
		const linkId = linkIdOf(event);
		return ENDINGS.includes(type) && !this.calls.has(linkId) && this.endedCalls.has(linkId);
	}

	private newCall(event: IDataObject, type: string, at: number | undefined): Call {
		const isBeginning = DIRECTIONS.has(type);
		return {
			// A queue may offer a missed call again. That is a call of its own, with an end of its own.
			id: this.endedCalls.has(linkIdOf(event)) ? legIdOf(event) : linkIdOf(event),
			legs: new Map(),
			startedAt: isBeginning ? at : undefined,
			answered: isBeginning || type === 'EventFailure' ? false : undefined,
		};
	}

	private apply(call: Call, event: IDataObject, type: string, at: number | undefined): EventName {
		const legId = legIdOf(event);
		if (ENDINGS.includes(type)) {
			call.legs.delete(legId);
			this.endedLegs.add(legId);
			if (call.legs.size) return 'other';
			this.calls.delete(linkIdOf(event));
			this.endedCalls.add(linkIdOf(event));
			// A call that rang when we lost the connection may have been answered since.
			if (!at && !call.answered) call.answered = undefined;
			return 'call.ended';
		}

		const isHolding = type === 'EventOnHold';
		if (!DIRECTIONS.has(type) && !isHolding && type !== 'EventEstablished') return 'other';
		const wasHeld = call.legs.get(legId)?.eventType === 'EventOnHold';
		call.legs.set(legId, event);
		this.calls.set(linkIdOf(event), call);
		if (type === 'EventRinging') return 'call.ringing';
		if (type === 'EventDialing') return 'call.started';

		const wasAnswered = call.answered;
		call.answered = true;
		if (isHolding) return 'call.held';
		if (wasAnswered) return wasHeld ? 'call.resumed' : 'other';
		call.answeredAt = at;
		return 'call.answered';
	}
}

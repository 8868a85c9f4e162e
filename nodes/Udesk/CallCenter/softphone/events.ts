import type { IDataObject } from 'n8n-workflow';
import { asNumber, asText } from '../../../../core/json';
import { epochMs, isoTime, MINUTE, SECOND } from '../../../../core/time';
import { contactEvent, type EventFacts, type EventName } from '../../../../core/triggers';
import { fieldsOf } from './Connection';
import { agentStateOf } from './fields';

export const SOURCE = 'udeskAgent';

/** No frame names its call. A hang-up this soon after a call's end belongs to that call. */
const SAME_HANGUP_MS = 5 * SECOND;
/** The other party may take longer to put the phone down. */
const OTHER_PARTY_HANGUP_MS = MINUTE;

interface Call {
	facts: Pick<EventFacts, 'callId' | 'direction' | 'customerNumber' | 'startedAt' | 'answered'>;
	answeredAt?: number;
}

export const methodOf = (frame: IDataObject) =>
	// Udesk's document spells this one so.
	asText(frame.Method)?.toLowerCase().replace('agnethangup', 'agenthangup');

function callFactsOf(fields: IDataObject): Call['facts'] {
	// Udesk doesn't list the values of `CallDirection`.
	const [, way] = /^(?:call_?)?(in|out)/i.exec(asText(fields.CallDirection) ?? '') ?? [];
	return {
		callId: asText(fields.CallId),
		direction: way ? (way.toLowerCase() === 'in' ? 'inbound' : 'outbound') : null,
		customerNumber: asText(fields.DestNumber),
	};
}

function talkSeconds(call: Call | undefined, endedAt: number) {
	if (call?.answeredAt) return Math.round((endedAt - call.answeredAt) / SECOND);
	return call?.facts.answered === false ? 0 : null;
}

/** Turns one agent's frames into events. It follows the current call, which hang-ups don't describe. */
export class AgentEvents {
	private call?: Call;
	private lastEnd?: { at: number; by: Set<string> };

	constructor(private readonly agentId: string) {}

	fromFrame(frame: IDataObject) {
		const at = epochMs(asNumber(frame.Timestamp) || Date.now());
		const [event, facts] = this.interpret(methodOf(frame), fieldsOf(frame), at);
		const vendorEvent = asText(frame.Method);
		return this.event(event, { ...facts, vendorEvent, time: isoTime(at), data: frame });
	}

	fromText(text: string) {
		return this.event('other', { data: { text } });
	}

	/** Returns the call that was going on when the connection broke. It may have been answered unseen. */
	interrupt() {
		if (this.call) this.call.facts.answered ||= null;
		return this.call;
	}

	/** Compares the call from before a break with the agent's state after it. */
	catchUp(before: Call | undefined, state: IDataObject) {
		if (this.call !== before) return undefined;
		const current = callFactsOf(state);
		if (before && before.facts.customerNumber === current.customerNumber) return undefined;

		this.call = current.customerNumber ? { facts: current } : undefined;
		if (!before) return undefined;
		this.lastEnd = { at: Date.now(), by: new Set() };
		return this.event('call.ended', { ...before.facts, data: state });
	}

	private event(event: EventName, facts: EventFacts) {
		return contactEvent(SOURCE, event, { agentId: this.agentId, ...facts });
	}

	private interpret(method = '', fields: IDataObject, at: number): [EventName, EventFacts?] {
		if (method === 'agentstatechange') {
			return ['agent.stateChanged', { agentState: agentStateOf(fields.CurState) }];
		}
		const [, party, step] = /^(agent|user)(ringing|answered|hangup)$/.exec(method) ?? [];
		if (!party) return ['other'];
		if (step === 'hangup') return this.hangUp(party, at);

		const facts = callFactsOf(fields);
		const isStart = method === 'agentringing';
		if (isStart) this.call = { facts: { ...facts, startedAt: isoTime(at), answered: false } };
		const call = (this.call ??= { facts });
		// Udesk documents outbound calls only, in which the agent's phone rings and is picked up first.
		const calledParty = call.facts.direction === 'inbound' ? 'agent' : 'user';
		if (party !== calledParty) return [isStart ? 'call.started' : 'other', call.facts];
		if (step === 'ringing') return ['call.ringing', call.facts];
		call.facts.answered = true;
		call.answeredAt ??= at;
		return ['call.answered', call.facts];
	}

	private hangUp(party: string, at: number): [EventName, EventFacts?] {
		const { call, lastEnd } = this;
		if (!call && lastEnd) {
			const reach = lastEnd.by.has(party) ? SAME_HANGUP_MS : OTHER_PARTY_HANGUP_MS;
			lastEnd.by.add(party);
			if (at - lastEnd.at <= reach) return ['other'];
		}
		this.call = undefined;
		this.lastEnd = { at, by: new Set([party]) };
		return ['call.ended', { ...call?.facts, durationSeconds: talkSeconds(call, at) }];
	}
}

import type { IDataObject } from 'n8n-workflow';
import { choices } from '../fields';
import { maskSecrets } from '../secrets';

const EVENTS = {
	'call.started': ['Call Started', 'A call began'],
	'call.queued': ['Call Queued', 'A call entered a queue'],
	'call.ringing': ['Call Ringing', 'A phone began to ring'],
	'call.answered': ['Call Answered', 'A call was picked up'],
	'call.held': ['Call Held', 'A call was put on hold'],
	'call.resumed': ['Call Resumed', 'A call came back from hold'],
	'call.transferred': ['Call Transferred', 'A call was passed on'],
	'call.ended': ['Call Ended', 'Comes once for each call: use it to log calls'],
	'call.recorded': ['Call Recorded', 'A recording was finished'],
	'agent.stateChanged': ['Agent State Changed', 'An agent became available, paused and so on'],
	'agent.queueChanged': ['Agent Queue Changed', 'An agent joined or left a queue'],
	'callback.changed': ['Callback Changed', 'A callback was taken, started, changed or closed'],
	'metrics.updated': ['Metrics Updated', 'New figures for an agent or a queue'],
	'alert.raised': ['Alert Raised', 'The server raised an alert'],
	'connection.restored': ['Connection Restored', 'Says for how long events could not be received'],
	other: ['Other Message', 'Any message that fits no other event in this list'],
} as const;

export type EventName = keyof typeof EVENTS;
export type AgentState = 'available' | 'busy' | 'onCall' | 'wrapUp' | 'paused' | 'offline';

/** The one shape of every call and agent trigger's output. What isn't known is null. */
export type ContactEvent = {
	source: string;
	event: EventName;
	vendorEvent: string | null;
	time: string;
	callId: string | null;
	direction: 'inbound' | 'outbound' | null;
	customerNumber: string | null;
	agentId: string | null;
	agentState: AgentState | null;
	queueId: string | null;
	queueName: string | null;
	startedAt: string | null;
	answered: boolean | null;
	/** Talk time. */
	durationSeconds: number | null;
	recordingUrl: string | null;
	data: IDataObject;
};

export type EventFacts = Partial<Omit<ContactEvent, 'source' | 'event'>>;

/** Without a `time` from the vendor, it is the time of arrival. */
export const contactEvent = (
	source: string,
	event: EventName,
	facts: EventFacts = {},
): ContactEvent => ({
	source,
	event,
	vendorEvent: facts.vendorEvent ?? null,
	time: facts.time ?? new Date().toISOString(),
	callId: facts.callId ?? null,
	direction: facts.direction ?? null,
	customerNumber: facts.customerNumber ?? null,
	agentId: facts.agentId ?? null,
	agentState: facts.agentState ?? null,
	queueId: facts.queueId ?? null,
	queueName: facts.queueName ?? null,
	startedAt: facts.startedAt ?? null,
	answered: facts.answered ?? null,
	durationSeconds: facts.durationSeconds ?? null,
	recordingUrl: facts.recordingUrl ?? null,
	data: maskSecrets(facts.data ?? {}),
});

const ANY_EVENT = 'Any Event';

export type ChosenEvents = readonly (EventName | '*')[];

/** A trigger's `events` parameter: those that the vendor can produce, and all of them. */
export const eventsField = (offered: readonly EventName[], preset: EventName[] = ['call.ended']) =>
	choices<EventName | '*'>({
		label: 'Trigger On',
		options: [
			{ name: ANY_EVENT, value: '*', description: 'Every event in this list' },
			...offered.map((value) => ({ name: EVENTS[value][0], value, description: EVENTS[value][1] })),
		],
		default: preset,
	});

/** Under a trigger on the canvas: the names of what is chosen in these parameters. */
export function eventsSubtitle(parameters = ['events']) {
	const names = Object.entries(EVENTS).map(([value, [name]]) => [value, name]);
	const table = JSON.stringify(Object.fromEntries([['*', ANY_EVENT], ...names]));
	const chosen = parameters.map((name) => `$parameter.${name} || []`).join(', ');
	return `={{ [].concat(${chosen}).map((event) => (${table})[event] || event).join(", ") }}`;
}

export const isChosen = (chosen: ChosenEvents, event: EventName) =>
	chosen.includes('*') || chosen.includes(event);

/** For a filter on IDs: no filter lets everything through. */
export const isAmong = (allowed: readonly string[] | undefined, id: string | null) =>
	!allowed || (id !== null && allowed.includes(id));

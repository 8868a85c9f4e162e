import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { CallCenterSimulator } from './CallCenterSimulator';
import { RELAY_NUMBERS, type LiveCall } from './state';

export interface CallScript extends Partial<LiveCall> {
	answered?: boolean;
	queueId?: string;
	/** The talk time in the log. The call is back-dated by it, so playing takes no time. */
	talkSeconds?: number;
	/** A real pause between events. */
	pauseMs?: number;
}

const RING_MS = 5000;

function eventsOf(direction: LiveCall['direction'], answered: boolean) {
	const opening =
		direction === 'inbound'
			? ['begin', 'start_ivr', 'enqueue_succ', 'agent_ringing']
			: ['begin', 'start_dialout', 'agent_ringing', 'agent_answer', 'user_ringing'];
	const answer = direction === 'inbound' ? 'agent_answer' : 'user_answer';
	const hangUps = ['user_hangup', 'agent_hangup', 'general_hangup', 'hangup_cause'];
	return answered ? [...opening, answer, ...hangUps, 'record_stop'] : [...opening, ...hangUps];
}

/** Delivers a call's events in order, and writes its log and recording before the last, `end`. */
export async function playCall(udesk: CallCenterSimulator, script: CallScript) {
	const { answered = true, talkSeconds = answered ? 25 : 0, pauseMs = 0, queueId } = script;
	const call: LiveCall = {
		callId: randomUUID(),
		agentId: '1001',
		direction: 'inbound',
		held: false,
		customerNumber: '01000000001',
		relayNumber: RELAY_NUMBERS[0],
		startedAt: Date.now() - RING_MS - talkSeconds * 1000,
		...script,
	};
	// The vendor documents no body. These fields are the simulator's own guess.
	const send = (name: string, more = {}) =>
		udesk.deliver(name, {
			type: 'call',
			call_event: name,
			call_id: call.callId,
			timestamp: Date.now(),
			agent_id: `${call.agentId}@${udesk.state.application.AppId}`,
			direction: call.direction,
			customer_number: call.customerNumber,
			queue_id: queueId,
			...more,
		});

	udesk.state.liveCalls.set(call.callId, call);
	for (const name of eventsOf(call.direction, answered)) {
		await send(name);
		if (pauseMs) await sleep(pauseMs);
	}
	udesk.state.liveCalls.delete(call.callId);

	const isInbound = call.direction === 'inbound';
	const unanswered = isInbound ? { AgentAnswerTime: 0 } : { UserAnswerTime: 0 };
	const log = udesk.seed.callLog({
		CallId: call.callId,
		AgentId: call.agentId,
		CallDuration: talkSeconds,
		StartTime: call.startedAt,
		EndTime: Date.now(),
		DestNumber: call.customerNumber,
		SpNumber: call.relayNumber,
		CallType: isInbound ? 'Incoming' : 'Outgoing',
		...(answered ? {} : unanswered),
	});
	if (answered) {
		const { CallId, AgentAnswerTime: StartTime, EndTime } = log;
		udesk.seed.recording({ CallId, StartTime, EndTime, Duration: talkSeconds });
	}
	await send('end');
	return log;
}

import type { Readings } from './readings';

const WITH_OUTCOME = [
	'asr_gather',
	'consult',
	'dtmf_gather',
	'eavesdrop',
	'end_consult',
	'play',
	'substitute',
	'three_way',
	'transfer_agent',
	'voice_mail',
];

const LISTED_CALL_EVENTS = [
	'agent_breakout',
	'agent_interrupt',
	'begin',
	'call_notes',
	'end',
	'enqueue_succ',
	'extern_succ',
	'general_hangup',
	'hangup_cause',
	'hold_call',
	'record_stop',
	'start_dialout',
	'start_ivr',
	'user_answer',
	'user_hangup',
	'user_ringing',
	...WITH_OUTCOME.flatMap((name) => [`${name}_succ`, `${name}_fail`]),
];

const EXAMPLE_CALL_EVENTS = ['agent_ringing', 'agent_answer', 'agent_hangup'];

export const eventsByCategory = (readings: Readings): Record<string, string[]> => ({
	agent_call_mode: ['agent_call_mode_change'],
	agent_state: ['acd_agent_state'],
	ext_state: ['ext_state'],
	call: [...LISTED_CALL_EVENTS, ...(readings.knowsExampleEvents ? EXAMPLE_CALL_EVENTS : [])],
});

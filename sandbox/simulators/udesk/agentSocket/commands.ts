import type { Agent, Fields } from './Agent';

/** The socket's own codes aren't documented: these are the REST API's. */
export class Refusal extends Error {
	constructor(
		message: string,
		readonly code = '000001',
	) {
		super(message);
	}
}

const HEADER = 'Ver UA SeqId MsgId MsgType AppId AgentId Timestamp Method'.split(' ');
const STATE = /^(idle|busy|onBreak)$/;
const PHONE_NUMBER = /^(1\d{10}|0\d{9,16}|[1-9]\d{3})$/;
const ANY_TEXT = /^/;

export function checkFieldNames(frame: Fields, own: string[]) {
	const unknown = Object.keys(frame).find((key) => !HEADER.includes(key) && !own.includes(key));
	if (unknown) throw new Refusal(`Unknown field ${unknown}`);
}

export function textField(frame: Fields, name: string, form: RegExp) {
	const value = frame[name];
	if (typeof value !== 'string' || !form.test(value)) throw new Refusal(`Invalid ${name}`);
	return value;
}

const optionalField: (...args: Parameters<typeof textField>) => string | undefined = (
	frame,
	name,
	form,
) => (frame[name] === undefined ? undefined : textField(frame, name, form));

interface Command {
	fields: string[];
	/** Returns the reply's own fields, if it has any. */
	run(agent: Agent, frame: Fields): unknown;
}

export const COMMANDS: Record<string, Command> = {
	login: {
		fields: ['Token', 'State'],
		run: (agent, frame) => agent.setState(optionalField(frame, 'State', STATE) ?? 'idle'),
	},
	logout: { fields: [], run: (agent) => agent.setState('offline') },
	setState: {
		fields: ['State', 'SubState'],
		run(agent, frame) {
			const state = textField(frame, 'State', STATE);
			const { SubState = 0 } = frame;
			const isValid = typeof SubState === 'number' && Number.isInteger(SubState) && SubState >= 0;
			if (!isValid || ('SubState' in frame && state !== 'onBreak')) {
				throw new Refusal('Invalid SubState');
			}
			agent.setState(state, SubState);
		},
	},
	setCallMode: {
		fields: ['Contact', 'UserData'],
		run(agent, frame) {
			optionalField(frame, 'UserData', ANY_TEXT);
			agent.setCallMode(textField(frame, 'Contact', /^(voip|cellphone)$/));
		},
	},
	dialout: {
		fields: ['DestNumber', 'SpNumber', 'UserData'],
		run(agent, frame) {
			const DestNumber = textField(frame, 'DestNumber', PHONE_NUMBER);
			const SpNumber = optionalField(frame, 'SpNumber', /^\d*$/);
			const UserData = optionalField(frame, 'UserData', ANY_TEXT) ?? '';
			if (agent.call) throw new Refusal('The agent is in a call');
			agent.dialled.push(DestNumber);
			agent.ring({ DestNumber, UserData, ...(SpNumber && { SpNumber }) });
			return { DestNumberLoc: 'Sample City', UserData };
		},
	},
	hangup: {
		fields: [],
		run(agent) {
			if (!agent.call) throw new Refusal('The agent is not in a call', '100018');
			agent.hangUp();
		},
	},
	getState: { fields: [], run: (agent) => agent.describe() },
};

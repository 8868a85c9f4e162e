export type StateName =
	| 'AgentReady'
	| 'AgentOnPause'
	| 'AgentOnWrapup'
	| 'AgentRinging'
	| 'AgentDialing'
	| 'AgentOnCall'
	| 'AgentLoggedOut';

export interface Agent {
	id: number;
	firstName: string;
	lastName: string;
	number: string;
	groupId: number;
	state: StateName;
	changedAt: number;
	/** The line that the agent is logged in on, or last was. */
	line?: string;
	/** Set while a pause is in force, also during a call: the agent returns to it afterwards. */
	pause?: { reason: string };
	/** Seconds spent in each state before the current one. */
	secondsIn: Partial<Record<StateName, number>>;
	/** Penalties by queue ID. */
	queues: Map<number, number>;
}

export interface User {
	id: number;
	login: string;
	password: string;
	line?: string;
	agentId?: number;
	profile: 'Admin' | 'Supervisor' | 'NoRight';
	/** What a supervisor may see. */
	queueIds: number[];
	groupIds: number[];
}

export interface Queue {
	id: number;
	name: string;
	displayName: string;
	number: string;
	entered: number;
	answered: number;
}

/** One phone's side of a call. */
export interface Leg {
	uniqueId: string;
	linkedId: string;
	line: string;
	otherNumber: string;
	direction: 'Incoming' | 'Outgoing';
	state: 'Ringing' | 'Dialing' | 'Established' | 'OnHold';
	queue?: Queue;
	recording: 'ACTIVE' | 'PAUSED' | 'DISABLED';
	userData: Record<string, string>;
}

export interface Period {
	uuid: string;
	name: string;
	periodStart: string;
	periodEnd: string;
	default: boolean;
}

export interface Callback {
	uuid: string;
	listUuid: string;
	phoneNumber: string;
	mobilePhoneNumber: string | null;
	firstName: string;
	lastName: string;
	company: string;
	description: string | null;
	agentId: number | null;
	dueDate: string;
	preferredPeriod: Period;
	voiceMessageRef?: string;
}

export interface Ticket {
	uuid: string;
	requestUuid: string;
	status?: string;
	comment?: string;
}

export interface Seed {
	agents?: number;
	queues?: number;
	groups?: number;
	callbacks?: number;
}

const sampleUuid = (kind: number, index: number) =>
	`0000000${kind}-0000-4000-8000-${String(index).padStart(12, '0')}`;

const times = <T>(count: number, make: (n: number) => T) =>
	Array.from({ length: count }, (_, index) => make(index + 1));

const byId = <T extends { id: number }>(rows: T[]) => new Map(rows.map((row) => [row.id, row]));

export const lineOf = (agentId: number) => String(10_000 + agentId);

function sampleAgent(id: number, groups: number, queues: number): Agent {
	const isAtWork = id % 3 !== 0;
	return {
		id,
		firstName: 'Sample',
		lastName: `Agent ${id}`,
		number: String(80_000 + id),
		groupId: ((id - 1) % groups) + 1,
		state: isAtWork ? 'AgentReady' : 'AgentLoggedOut',
		changedAt: Date.now(),
		line: isAtWork ? lineOf(id) : undefined,
		secondsIn: {},
		queues: new Map(queues ? [[((id - 1) % queues) + 1, 0]] : []),
	};
}

function sampleUser(id: number, login: string, rest: Partial<User>): User {
	const password = `${login}-password`;
	return { id, login, password, profile: 'Admin', queueIds: [], groupIds: [], ...rest };
}

/**
 * Agent n has line 10000 + n and is ready, except that every third has never logged in. Agents are
 * dealt in turn into the groups and the queues.
 */
export function sampleState({ agents = 6, queues = 2, groups = 2, callbacks = 3 }: Seed = {}) {
	const period = (n: number, start: string, end: string): Period => ({
		uuid: sampleUuid(1, n),
		name: `Sample Period ${n}`,
		periodStart: start,
		periodEnd: end,
		default: n === 1,
	});
	const morning = period(1, '09:00:00', '12:00:00');
	const phoneOf = (id: number) => ({ line: lineOf(id), agentId: id <= agents ? id : undefined });

	return {
		users: [
			sampleUser(101, 'sample-admin', phoneOf(1)),
			sampleUser(102, 'sample-supervisor', {
				...phoneOf(2),
				profile: 'Supervisor',
				queueIds: [2],
				groupIds: [2],
			}),
			sampleUser(103, 'sample-robot', {}),
		],
		/** A few more lines than agents, so that some are free. */
		lines: new Set(times(agents + 5, lineOf)),
		agents: byId(times(agents, (id) => sampleAgent(id, groups, queues))),
		groups: byId(times(groups, (id) => ({ id, name: `sample_group_${id}` }))),
		queues: byId<Queue>(
			times(queues, (id) => ({
				id,
				name: `sample_queue_${id}`,
				displayName: `Sample Queue ${id}`,
				number: String(3000 + id),
				entered: 0,
				answered: 0,
			})),
		),
		legs: new Set<Leg>(),
		pauseReasons: ['lunch', 'training'],
		periods: [morning, period(2, '13:00:00', '18:00:00')],
		callbackLists: times(queues, (n) => ({
			uuid: sampleUuid(2, n),
			name: `Sample List ${n}`,
			queueId: n,
		})),
		callbacks: times<Callback>(queues && callbacks, (n) => ({
			uuid: sampleUuid(3, n),
			listUuid: sampleUuid(2, ((n - 1) % queues) + 1),
			phoneNumber: `01${String(n).padStart(8, '0')}`,
			mobilePhoneNumber: null,
			firstName: 'Sample',
			lastName: `Customer ${n}`,
			company: 'Sample Company',
			description: null,
			agentId: null,
			dueDate: '2030-01-15',
			preferredPeriod: morning,
			voiceMessageRef: n === 1 ? 'sample-message-1' : undefined,
		})),
		tickets: new Map<string, Ticket>(),
	};
}

export type State = ReturnType<typeof sampleState>;

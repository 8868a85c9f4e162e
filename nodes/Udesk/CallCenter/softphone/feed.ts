import type { IDataObject } from 'n8n-workflow';
import { factsOf, VendorError } from '../../../../core/errors';
import { integer, notice, options, type Values } from '../../../../core/fields';
import { asText } from '../../../../core/json';
import { SECOND } from '../../../../core/time';
import { eventsField, isChosen, RecentKeys } from '../../../../core/triggers';
import type { AgentState, Feed, Link, LiveTrigger } from '../../../../core/triggers';
import { agentSocket, type AgentSocket } from './AgentSocket';
import type { Connection } from './Connection';
import { AgentEvents, methodOf, SOURCE } from './events';
import { agentId, SAFE_STATE, state } from './fields';

const HEARTBEAT = /^(ping|pong|heartbeat|keepalive)$/i;
const DEFAULT_HEARTBEAT_SECONDS = 15;
const MISSED_HEARTBEATS = 3;

const fields = {
	notice: notice(
		'Listening signs the agent in, which sets their state and may disconnect their own phone. Udesk documents this socket only in part, and its events have no call ID: to log calls, use the Udesk Call Log Trigger.',
	),
	agentId,
	state: state({
		label: 'Sign In As',
		description: 'Choose Available only if somebody is at the phone whenever this workflow is on',
	}),
	events: eventsField([
		'call.started',
		'call.ringing',
		'call.answered',
		'call.ended',
		'agent.stateChanged',
		'connection.restored',
		'other',
	]),
	options: options({
		heartbeatSeconds: integer({
			label: 'Heartbeat (Seconds)',
			description:
				'How often to check that Udesk still answers. After three such periods of silence, the trigger connects again.',
			default: DEFAULT_HEARTBEAT_SECONDS,
			min: 1,
			max: 300,
		}),
	}),
};

/** A refusal shows that the server is there, and is no reason to connect again. */
const readState = (connection: Connection) =>
	connection.request('getState').catch((error: unknown) => {
		if (factsOf(error).code) return undefined;
		throw error;
	});

class AgentFeed implements Feed<AgentSocket> {
	readonly source = SOURCE;
	readonly account: string;
	private readonly events: AgentEvents;
	private readonly seen = new RecentKeys();
	private lastState: AgentState | null = null;

	constructor(private readonly values: Values<typeof fields>) {
		this.account = values.agentId;
		this.events = new AgentEvents(values.agentId);
	}

	async listen(socket: AgentSocket, link: Link) {
		const { heartbeatSeconds = DEFAULT_HEARTBEAT_SECONDS } = this.values.options;
		const callBefore = this.events.interrupt();
		const connection = await socket.open(this.account, {
			message: (message) => this.receive(message, link),
			heard: link.heard,
			ended: link.end,
		});
		await socket.signIn(connection, this.signInState);
		link.endAfterSilence(MISSED_HEARTBEATS * heartbeatSeconds * SECOND);

		const current = await readState(connection);
		const missedEnd = current && this.events.catchUp(callBefore, current);
		if (missedEnd) link.emit(missedEnd);
		// Udesk documents no heartbeat, so a request that changes nothing serves as one.
		link.every(heartbeatSeconds * SECOND, () => readState(connection));
	}

	/** Reconnecting must not make an agent available who has since stepped away. */
	private get signInState() {
		const { lastState, values } = this;
		if (lastState === 'paused') return 'onBreak';
		const hasLeft = lastState === 'busy' || lastState === 'offline';
		return hasLeft ? SAFE_STATE : values.state;
	}

	private receive(message: IDataObject | string, link: Link) {
		if (typeof message === 'string') {
			if (!HEARTBEAT.test(message)) link.emit(this.events.fromText(link.network.scrub(message)));
			return;
		}
		const method = methodOf(message) ?? '';
		const id = asText(message.MsgId);
		if (HEARTBEAT.test(method) || (id && !this.seen.add(`${method} ${id}`))) return;

		const event = this.events.fromFrame(message);
		this.lastState = event.agentState ?? this.lastState;
		link.emit(event);
		if (method === 'disconnect') {
			link.end(new VendorError('Udesk ended the connection', { transient: true }));
		}
	}
}

export const agentTrigger: LiveTrigger<AgentSocket, typeof fields> = {
	service: agentSocket,
	fields,
	feed: (values) => new AgentFeed(values),
	accepts: ({ event }, { events }) => isChosen(events, event),
};

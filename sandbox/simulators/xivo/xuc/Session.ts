import type { WebSocket } from 'ws';
import type { Readings } from './readings';
import type { Agent, User } from './state';

export type Topic =
	| 'agentEvents'
	| 'agentStats'
	| 'queueStats'
	| 'callbacks'
	| 'agent'
	| 'agentgroup'
	| 'queue'
	| 'queuemember';

const LIST_PART_SIZE = 250;

/** One user's open socket, with what it has subscribed to. */
export class Session {
	readonly topics = new Set<Topic>();
	readonly watchedQueues = new Set<number>();
	/** A silent session stays open, but neither hears nor says anything. */
	isSilent = false;
	private allowance = Infinity;
	private allowanceAt = Date.now();

	constructor(
		readonly socket: WebSocket,
		readonly user: User,
		readonly token: string,
		private readonly readings: Readings,
	) {}

	seesGroup(groupId: number) {
		return this.user.profile !== 'Supervisor' || this.user.groupIds.includes(groupId);
	}

	seesAgent(agent: Agent) {
		return this.seesGroup(agent.groupId);
	}

	seesQueue(queueId: number) {
		return this.user.profile !== 'Supervisor' || this.user.queueIds.includes(queueId);
	}

	sendText(text: string) {
		if (!this.isSilent) this.socket.send(text);
	}

	send(msgType: string, ctiMessage?: unknown) {
		this.sendText(JSON.stringify({ msgType, ctiMessage }));
	}

	/** Sends a list that has no end marker: one frame for each row, described when its turn comes. */
	sendEach<Row>(msgType: string, rows: Row[], describe: (row: Row) => unknown) {
		const { listGapMs } = this.readings;
		const sendPart = (start: number) => {
			const end = listGapMs ? start + LIST_PART_SIZE : rows.length;
			for (const row of rows.slice(start, end)) this.send(msgType, describe(row));
			if (end < rows.length) setTimeout(sendPart, listGapMs, end).unref();
		};
		if (listGapMs) setTimeout(sendPart, listGapMs, 0).unref();
		else sendPart(0);
	}

	sendError(text: string) {
		const { errorPayload } = this.readings;
		this.send('Error', errorPayload === 'text' ? text : { [errorPayload]: text });
	}

	/** Runs a command now, later or never, as the throttle has it. */
	throttled(run: () => void) {
		const { throttle } = this.readings;
		if (!throttle) return run();
		const earned = ((Date.now() - this.allowanceAt) * throttle.perSecond) / 1000;
		this.allowance = Math.min(throttle.burst, this.allowance + earned);
		this.allowanceAt = Date.now();

		if (this.allowance >= 1) {
			this.allowance--;
			run();
		} else if (throttle.effect === 'delay') {
			this.allowance--;
			setTimeout(run, (-this.allowance * 1000) / throttle.perSecond).unref();
		} else if (throttle.effect === 'error') this.sendError('Too many commands');
		else if (throttle.effect === 'close') this.socket.close(1008);
	}
}

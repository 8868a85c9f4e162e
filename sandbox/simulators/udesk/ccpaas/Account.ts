import { randomUUID } from 'node:crypto';
import { DateTime } from 'luxon';
import type { BlockedNumber } from './blockedNumbers';
import type { Call, CallSeed } from './calls';
import type { ContactList } from './contactLists';
import { defaultReadings } from './readings';
import type { Task } from './tasks';
import { Refusal } from './wire';

const TIME_FORMAT = 'yyyy-MM-dd HH:mm:ss';

/** Everything that one tenant holds. */
export class Account {
	readonly readings = defaultReadings();
	readonly tasks = new Map<number, Task>();
	readonly contactLists = new Map<number, ContactList>();
	readonly calls: Call[] = [];
	readonly blocked = {
		in: new Map<string, BlockedNumber>(),
		out: new Map<string, BlockedNumber>(),
	};
	/** How far the server's clock is ahead of this machine's. */
	clockOffsetMs = 0;
	/** Where recordings are served: another origin than the API's. */
	filesUrl = '';
	private lastId = 0;

	now() {
		return Date.now() + this.clockOffsetMs;
	}

	nextId() {
		return ++this.lastId;
	}

	formatTime(time: number) {
		return DateTime.fromMillis(time, { zone: this.readings.timeZone }).toFormat(TIME_FORMAT);
	}

	parseTime(text: string) {
		const time = DateTime.fromFormat(text, TIME_FORMAT, { zone: this.readings.timeZone });
		if (!time.isValid) throw new Refusal(400, `Times must have the form ${TIME_FORMAT}`);
		return time.toMillis();
	}

	/** Records a finished call. Unless told otherwise it is inbound, answered and has just ended. */
	addCall(seed: CallSeed = {}) {
		const id = this.nextId();
		const { talkSeconds = 30 } = seed;
		const lengthMs = (talkSeconds + 10) * 1000;
		const endAt = seed.endAt ?? (seed.beginAt === undefined ? this.now() : seed.beginAt + lengthMs);
		const call: Call = {
			id,
			callId: randomUUID(),
			direction: 'inbound',
			customerNumber: `010${String(id).padStart(8, '0')}`,
			agentId: talkSeconds > 0 ? 1 : undefined,
			recordings: talkSeconds > 0 ? ['talk'] : [],
			...seed,
			talkSeconds,
			beginAt: toWholeSecond(seed.beginAt ?? endAt - lengthMs),
			endAt: toWholeSecond(endAt),
		};
		this.calls.push(call);
		return call;
	}
}

const toWholeSecond = (time: number) => Math.floor(time / 1000) * 1000;

import { LIMITS } from '../limits';
import { MINUTE } from '../time';

/** n8n runs some 16 executions a second, so a burst must share them. */
const BATCH_INTERVAL_MS = 200;
const MAX_BATCH = 2000;
/** A batch is closed once it has passed this size. */
const BATCH_BYTES = LIMITS.bufferedBytes / 16;
/** Each report starts the user's error workflow, so a flood that lasts is not reported for each batch. */
const REPORT_INTERVAL_MS = MINUTE;

/** Hands over the first event at once, and a burst behind it in batches, in order. */
export class EventBuffer<Event> {
	private readonly waiting: { event: Event; bytes: number }[] = [];
	private waitingBytes = 0;
	private dropped?: { count: number; since: number };
	private interval?: NodeJS.Timeout;
	private state: 'holding' | 'open' | 'closed' = 'holding';

	constructor(
		private readonly deliver: (batch: Event[]) => void,
		private readonly reportDropped: (count: number) => void,
	) {}

	add(event: Event) {
		if (this.state === 'closed') return;
		if (this.waiting.length < LIMITS.bufferedEvents && this.waitingBytes < LIMITS.bufferedBytes) {
			const bytes = JSON.stringify(event).length;
			this.waiting.push({ event, bytes });
			this.waitingBytes += bytes;
		} else (this.dropped ??= { count: 0, since: Date.now() }).count++;
		if (this.state === 'open' && !this.interval) this.tick();
	}

	/** Events are held until this is called. */
	open() {
		if (this.state !== 'holding') return;
		this.state = 'open';
		this.tick();
	}

	/** Hands over what is still waiting, and takes no more. */
	close() {
		clearTimeout(this.interval);
		const wasOpen = this.state === 'open';
		this.state = 'closed';
		while (wasOpen && this.waiting.length) this.deliverBatch();
	}

	private tick() {
		this.interval = this.waiting.length
			? setTimeout(() => this.tick(), BATCH_INTERVAL_MS)
			: undefined;
		if (this.interval) this.deliverBatch();
	}

	private deliverBatch() {
		const batch: Event[] = [];
		let batchBytes = 0;
		for (const { event, bytes } of this.waiting) {
			batchBytes += bytes;
			if (batch.push(event) >= MAX_BATCH || batchBytes >= BATCH_BYTES) break;
		}
		this.waiting.splice(0, batch.length);
		this.waitingBytes -= batchBytes;
		this.deliver(batch);

		const { dropped } = this;
		if (dropped && (!this.waiting.length || Date.now() - dropped.since >= REPORT_INTERVAL_MS)) {
			this.dropped = undefined;
			this.reportDropped(dropped.count);
		}
	}
}

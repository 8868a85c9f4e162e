import { LIMITS } from '../limits';

/** n8n runs some 16 executions a second, so a burst must share them. */
const BATCH_INTERVAL_MS = 200;
const MAX_BATCH = 2000;

/** Hands over the first event at once, and a burst behind it in batches, in order. */
export class EventBuffer<Event> {
	private waiting: Event[] = [];
	private dropped = 0;
	private interval?: NodeJS.Timeout;
	private state: 'holding' | 'open' | 'closed' = 'holding';

	constructor(
		private readonly deliver: (batch: Event[]) => void,
		private readonly reportDropped: (count: number) => void,
	) {}

	add(event: Event) {
		if (this.state === 'closed') return;
		if (this.waiting.length < LIMITS.bufferedEvents) this.waiting.push(event);
		else this.dropped++;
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
		this.deliver(this.waiting.splice(0, MAX_BATCH));
		const { dropped } = this;
		this.dropped = 0;
		if (dropped) this.reportDropped(dropped);
	}
}

import { SECOND } from '../time';

/** A server that allows one connection drops the old one this soon after a new one begins. */
const EVICTION_MS = 10 * SECOND;

const seats = new Set<Seat>();
let arrivals = 0;

/**
 * A trigger's claim on an account. Two triggers on a server that allows an account one connection
 * would evict each other for ever. This notices it, within one process, so that the newer can wait.
 */
export class Seat {
	private readonly arrival = arrivals++;
	private account?: string;
	private connectingSince = 0;
	private lostAt?: number;
	private evictedBy?: Seat;

	connecting(account: string) {
		seats.add(this);
		this.account = account;
		this.connectingSince = Date.now();
		this.lostAt = undefined;
	}

	lost() {
		this.lostAt = Date.now();
	}

	leave() {
		seats.delete(this);
		this.evictedBy = undefined;
	}

	get isTaken() {
		return seats.has(this);
	}

	/** Asked a moment after a loss: the older trigger to give way to, if each has now evicted the other. */
	rival() {
		const { lostAt = 0 } = this;
		const since = Math.max(this.connectingSince, lostAt - EVICTION_MS);
		this.evictedBy = [...seats].find(
			(other) =>
				other.account === this.account &&
				other.lostAt === undefined &&
				other.connectingSince >= since &&
				other.connectingSince <= lostAt,
		);
		const other = this.evictedBy;
		return other?.evictedBy === this && other.arrival < this.arrival ? other : undefined;
	}
}

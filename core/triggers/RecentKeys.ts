/** Remembers the latest keys, in this process, to tell a repeated message from a new one. */
export class RecentKeys {
	// Two generations, because taking the oldest entry from one large Set gets slow.
	private current = new Set<string>();
	private previous = new Set<string>();

	constructor(private readonly atLeast = 10_000) {}

	has(key: string) {
		return this.current.has(key) || this.previous.has(key);
	}

	/** Remembers the key, afresh if it is known, and says whether it was new. */
	add(key: string) {
		if (this.current.has(key)) return false;
		const isNew = !this.previous.has(key);
		if (this.current.size >= this.atLeast)
			[this.previous, this.current] = [this.current, new Set()];
		this.current.add(key);
		return isNew;
	}

	delete(key: string) {
		this.current.delete(key);
		this.previous.delete(key);
	}
}

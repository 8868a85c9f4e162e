import { N8n, type N8nOptions } from '../../sandbox/n8n/N8n';

/** What a file in `bench/cases/` exports. */
export interface Case {
	title: string;
	measure: (bench: Bench) => Promise<void>;
}

/** What a case works with. All that it opens here is closed after it, on Ctrl-C too. */
export class Bench {
	private readonly cleanups: (() => Promise<unknown>)[] = [];

	constructor(
		readonly tarball: string,
		/** For temporary files. */
		readonly folder: string,
	) {}

	/** Starts an n8n with the package installed. */
	n8n(options: N8nOptions = {}) {
		const n8n = new N8n({ tarball: this.tarball, ...options });
		this.onClose(() => n8n.close());
		return n8n.open();
	}

	onClose(cleanup: () => Promise<unknown>) {
		this.cleanups.unshift(cleanup);
	}

	async close() {
		for (const cleanup of this.cleanups.splice(0)) await cleanup();
	}
}

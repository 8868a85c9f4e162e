import type { SimulatorReply, SimulatorRequest } from './messages';

/** One way for a server to misbehave. */
export interface Fault {
	/** Wait this long before anything else. */
	delayMs?: number;
	/** Answer this in place of the real reply. */
	reply?: SimulatorReply;
	/** `drop` closes the connection, `hang` never answers; `cut` and `stall` do so half-way. */
	connection?: 'drop' | 'hang' | 'cut' | 'stall';
	/** Whether the request takes effect although its reply is spoiled. */
	applied?: boolean;
}

export interface FaultRule extends Fault {
	/** The end of the path, after an optional method (`POST /originatev2`), or a test. */
	on?: string | ((request: SimulatorRequest) => boolean);
	/** How many requests it hits: one unless given. */
	times?: number;
}

export const htmlPage = (status: number): SimulatorReply => ({
	status,
	headers: { 'content-type': 'text/html' },
	body: `<!doctype html><html><body><h1>Sample page ${status}</h1></body></html>`,
});

function matches({ on = '' }: FaultRule, request: SimulatorRequest) {
	if (typeof on === 'function') return on(request);
	const [path = '', method = request.method] = on.split(' ').reverse();
	return request.method === method && request.path.endsWith(path);
}

export class Faults {
	private rules: (FaultRule & { times: number })[] = [];

	/** Decides for each request that no rule hits, as a storm of random faults does. */
	choose?: (request: SimulatorRequest) => Fault | undefined;

	add(rule: FaultRule) {
		this.rules.push({ times: 1, ...rule });
	}

	clear() {
		this.rules = [];
		this.choose = undefined;
	}

	next(request: SimulatorRequest): Fault {
		const rule = this.rules.find((each) => each.times > 0 && matches(each, request));
		if (!rule) return this.choose?.(request) ?? {};
		rule.times--;
		return rule;
	}
}

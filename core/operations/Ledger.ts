import type { IExecuteFunctions, INodeExecutionData } from 'n8n-workflow';
import type { Failure } from '../errors';

export type Outcome = { items: INodeExecutionData[] } | { failure: Failure };

interface Store {
	[key: `writes ${string}`]: Record<number, Outcome> | undefined;
	[key: `tries ${string}`]: number | undefined;
}

/**
 * The writes of one run that went through, or may have. "Retry On Fail" runs the whole node again,
 * and so does retrying a failed execution; both keep the node's context, where this lives.
 */
export class Ledger {
	private readonly store: Store;
	private readonly key: `writes ${string}`;
	private triesKey?: `tries ${string}`;

	constructor(context: IExecuteFunctions) {
		const { resource, operation } = context.getNode().parameters;
		this.store = context.getContext('node');
		// In a loop the node runs again with new items, under a new run index.
		const run: unknown = this.toolCall(context) ?? context.getWorkflowDataProxy(0).$runIndex;
		this.key = `writes ${JSON.stringify([resource, operation, run])}`;
	}

	recall(index: number) {
		return this.store[this.key]?.[index];
	}

	record(index: number, outcome: Outcome) {
		if ('failure' in outcome && outcome.failure.outcome === 'failed') return;
		(this.store[this.key] ??= {})[index] = outcome;
	}

	/** n8n saves the context with the execution, so it is emptied when no try can follow. */
	clear() {
		Reflect.deleteProperty(this.store, this.key);
		if (this.triesKey) Reflect.deleteProperty(this.store, this.triesKey);
	}

	/**
	 * An AI tool that its caller runs directly gets a new run index for each try. So a call is known
	 * by its arguments, and ends after the 2 to 5 tries that n8n makes.
	 */
	private toolCall(context: IExecuteFunctions) {
		const { type, retryOnFail, maxTries = 3 } = context.getNode();
		if (!type.endsWith('Tool') || !retryOnFail || context.continueOnFail()) return undefined;
		const given = JSON.stringify(context.getInputData().map(({ json }) => json));
		this.triesKey = `tries ${given}`;
		const earlierTries = this.store[this.triesKey] ?? 0;
		this.store[this.triesKey] = earlierTries + 1;
		return [given, Math.floor(earlierTries / Math.min(5, Math.max(2, maxTries)))];
	}
}

import type { IExecuteFunctions, INodeExecutionData } from 'n8n-workflow';
import type { Failure } from '../errors';

export type Outcome = { items: INodeExecutionData[] } | { failure: Failure };

/**
 * The writes of one run that went through, or may have. "Retry On Fail" runs the whole node again,
 * and so does retrying a failed execution; both keep the node's context, where this lives.
 */
export class Ledger {
	private readonly store: Record<string, Record<number, Outcome> | undefined>;
	private readonly key: string;

	constructor(context: IExecuteFunctions) {
		const { resource, operation } = context.getNode().parameters;
		// In a loop the node runs again with new items, under a new run index.
		const run: unknown = context.getWorkflowDataProxy(0).$runIndex;
		this.key = `writes ${JSON.stringify([resource, operation, run])}`;
		this.store = context.getContext('node');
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
	}
}

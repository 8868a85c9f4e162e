import type { IExecuteFunctions, INodeExecutionData } from 'n8n-workflow';
import { toErrorJson, toFailure, toNodeError } from '../../../core/errors';
import type { Fields } from '../../../core/fields';

/** A reply is made of all input items at once, so it doesn't go through the runner of requests. */
export interface Reply {
	name: string;
	action: string;
	description: string;
	fields: Fields;
	respond(context: IExecuteFunctions): Promise<INodeExecutionData[][]>;
}

/** Stops the workflow, or under "Continue" gives each of the input items the error. */
export function failItems(context: IExecuteFunctions, error: unknown, indexes: Iterable<number>) {
	const failure = toFailure(error);
	if (!context.continueOnFail()) throw toNodeError(context.getNode(), failure);
	return Array.from(indexes, (item): INodeExecutionData => ({
		json: toErrorJson(failure),
		pairedItem: { item },
	}));
}

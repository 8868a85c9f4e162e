import { parse } from 'flatted';
import type { ExecutionStatus, IRunExecutionData } from 'n8n-workflow';

export interface StoredExecution {
	id: string;
	status: ExecutionStatus;
	startedAt: string;
	stoppedAt: string | null;
	/** The run's data, as n8n stores it. */
	data: string;
}

export const isOver = ({ status }: { status: ExecutionStatus }) =>
	!['new', 'running', 'waiting'].includes(status);

/** One run of a workflow, with what each node put out. */
export class Execution {
	readonly result: IRunExecutionData['resultData'];

	constructor(readonly stored: StoredExecution) {
		this.result = (parse(stored.data) as IRunExecutionData).resultData;
	}

	get status() {
		return this.stored.status;
	}

	get error() {
		return this.result.error;
	}

	/** A node's items on one of its outputs; by default those of the last node that ran. */
	items(nodeName = this.result.lastNodeExecuted ?? '', outputIndex = 0) {
		const runs = this.result.runData[nodeName];
		const failure = runs ? runs.find((run) => run.error)?.error : this.error;
		if (failure) {
			throw new Error(`The workflow failed: ${failure.message}\n${failure.description ?? ''}`);
		}
		if (!runs) throw new Error(`No node named '${nodeName}' ran`);
		return runs.flatMap((run) => run.data?.main?.[outputIndex] ?? []);
	}

	/** The JSON of `items`. */
	output(nodeName?: string, outputIndex?: number) {
		return this.items(nodeName, outputIndex).map((item) => item.json);
	}
}

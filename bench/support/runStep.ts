import type { IDataObject, INode } from 'n8n-workflow';
import { isOver } from '../../sandbox/n8n/Execution';
import type { N8n } from '../../sandbox/n8n/N8n';
import { waitFor } from '../../sandbox/n8n/waitFor';
import { chain } from '../../sandbox/n8n/workflows';

/** Runs one node on the items. Returns its output, and the milliseconds that n8n recorded for it. */
export async function runStep(n8n: N8n, step: INode, items?: IDataObject[]) {
	const { workflow, executionId = '' } = await n8n.startRun(chain(step), items);
	// Asking for the execution itself would send all its items each time, and slow the node down.
	const hasEnded = async () => (await n8n.executionSummaries(workflow)).some(isOver);
	await waitFor(`'${step.name}' to end`, hasEnded, { timeoutMs: 900_000, intervalMs: 500 });
	const execution = await n8n.execution(executionId);
	return {
		output: execution.output(step.name),
		ms: execution.result.runData[step.name]?.[0]?.executionTime ?? NaN,
	};
}

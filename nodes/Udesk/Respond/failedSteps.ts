import type { IExecuteFunctions, INodeExecutionData } from 'n8n-workflow';

/** n8n's own rule: with any other key, `error` is just a column. */
const isErrorItem = ({ json }: INodeExecutionData) =>
	Boolean(json.error) && Object.keys(json).every((key) => /^(error|message|details)$/.test(key));

/** On an error output, n8n adds the input item's fields. */
const hasError = ({ json }: INodeExecutionData) => Boolean(json.error);

/**
 * Whether a step before this one failed under "Continue". With "Always Output Data" it then passes
 * on the same empty item as a look-up that found nothing.
 */
export function followsFailedStep(context: IExecuteFunctions) {
	const proxy = context.getWorkflowDataProxy(0);
	function itemsOf(step: string, output: number) {
		try {
			return proxy.$items(step, output);
		} catch {
			// The step didn't run, or has no such output.
			return [];
		}
	}
	return context
		.getParentNodes(context.getNode().name)
		.some(({ name }) => itemsOf(name, 0).some(isErrorItem) || itemsOf(name, 1).some(hasError));
}

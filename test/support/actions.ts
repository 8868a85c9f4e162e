import { buildWorkflow, execute, INPUT, nodeType } from './engine';
import { expectNoSecrets } from './secrets';

const succeeded = new Set();

/**
 * Runs one node in a workflow, through n8n's engine.
 * `items` are the input's JSON, or `input` whole items with binary data. Other keys are the node's
 * settings: `onError: 'continueErrorOutput'`, `retryOnFail`, `maxTries`, `waitBetweenTries`.
 * `signal` cancels the execution. Unless `allowSecrets`, a credential's secret in the result fails the test.
 */
export async function runNode({ items = [{}], input, timezone, signal, allowSecrets, ...node }) {
	const built = buildWorkflow([{ type: INPUT }, node], { timezone });
	const running = execute(built, built.additionalData(), input ?? items.map((json) => ({ json })));
	signal?.addEventListener('abort', () => running.cancel());
	const run = await running;
	const { error, runData } = run.data.resultData;
	const [output = [], errorOutput = []] = runData['Step 1']?.[0]?.data?.main ?? [];

	const { resource, operation, options } = node.parameters ?? {};
	if (!allowSecrets && !options?.includeSecrets) expectNoSecrets(node.credentials, run.data);
	if (output.some(({ json }) => !json.error))
		succeeded.add(`${node.type} ${resource} ${operation}`);
	return {
		/** The JSON of the first output's items. */
		json: output.map((item) => item.json),
		/** The JSON of the error output's items. */
		errors: errorOutput.map((item) => item.json),
		/** What stopped the execution: `message`, `description`, `context.itemIndex`. */
		error,
		output,
		errorOutput,
		run,
	};
}

/** The node's operations, as "resource operation". */
export const operationsOf = (type) =>
	nodeType(type)
		.description.properties.filter(({ name }) => name === 'operation')
		.flatMap(({ options, displayOptions }) =>
			options.map(({ value }) => `${displayOptions.show.resource[0]} ${value}`),
		);

/** For the last test of a file: these resources' operations that no `runNode` in it ran with success. */
export const untestedOperations = (type, resources) =>
	operationsOf(type)
		.filter((name) => resources.includes(name.split(' ')[0]))
		.filter((name) => !succeeded.has(`${type} ${name}`));

export const pick = (value, mode = 'list') => ({ __rl: true, mode, value });

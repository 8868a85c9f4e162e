import { PollContext, TriggerContext, TriggersAndPollers } from 'n8n-core';
import { buildWorkflow } from './engine';
import { expectNoSecrets } from './secrets';
import { closeAfterTest } from './cleanup';

/**
 * Publishes a socket trigger, and rejects if its activation fails. `activation` is 'activate', or
 * 'init' for n8n's start. With `mode: 'manual'`, `firstBatch` is the test event or its failure.
 */
export async function publishLive({
	mode = 'trigger',
	activation = 'activate',
	timezone,
	...step
}) {
	const { workflow, nodes, additionalData } = buildWorkflow([step], { timezone });
	/** One entry for each execution. */
	const batches = [];
	/** Errors that stopped the trigger, and errors that it reported while going on. */
	const stops = [];
	const reports = [];
	const data = additionalData(mode);
	const emit = ([items]) => batches.push(items.map(({ json }) => json));
	const handlers =
		mode === 'manual' ? [] : [emit, (error) => stops.push(error), (error) => reports.push(error)];
	const context = new TriggerContext(workflow, nodes[0], data, mode, activation, ...handlers);
	const response = await new TriggersAndPollers()
		.runTriggerFunction(workflow, nodes[0], () => context, data, mode, activation)
		.catch((error) => {
			expectNoSecrets(step.credentials, error);
			throw error;
		});
	const close = closeAfterTest(async () => {
		await response.closeFunction();
		expectNoSecrets(step.credentials, [batches, stops, reports]);
	});
	return {
		batches,
		stops,
		reports,
		close,
		firstBatch: response.manualTriggerResponse?.then(([items]) => items.map(({ json }) => json)),
		get events() {
			return batches.flat();
		},
	};
}

/**
 * Publishes a polling trigger, which polls once. `poll()` gives the next poll's events. `saved` is
 * the static data as n8n would have stored it: pass it as `staticData`, with `activation: 'init'`, to restart.
 */
export async function publishPolling({
	mode = 'trigger',
	activation = 'activate',
	staticData,
	timezone,
	...step
}) {
	const { workflow, nodes, additionalData } = buildWorkflow([step], {
		timezone,
		staticData: structuredClone(staticData),
	});
	const context = new PollContext(workflow, nodes[0], additionalData(mode), mode, activation);
	const save = () => (trigger.saved = JSON.parse(JSON.stringify(workflow.staticData)));
	const trigger = {
		saved: staticData,
		async poll() {
			const result = await new TriggersAndPollers().runPollFunction(workflow, nodes[0], context);
			if (result) save();
			expectNoSecrets(step.credentials, [result, trigger.saved]);
			return result?.[0].map(({ json }) => json) ?? [];
		},
	};
	const firstEvents = await trigger.poll();
	save();
	return Object.assign(trigger, { firstEvents });
}

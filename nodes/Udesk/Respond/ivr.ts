import type { IExecuteFunctions } from 'n8n-workflow';
import { choice, readItemParameters, showWhen } from '../../../core/fields';
import { deliver, findRequest, LateReply, type Asker } from './deliver';
import { ivrValues, toIvrValues } from './ivrValues';
import { failItems, type Reply } from './Reply';

const asker: Asker = {
	type: 'udeskIvrTrigger',
	label: 'Udesk IVR Trigger',
	instead: "the trigger's fallback values",
};

const fields = {
	respondWith: choice({
		label: 'Respond With',
		options: [
			{
				name: 'Input Fields',
				value: 'inputFields',
				description: 'Every field of the first input item',
			},
			{ name: 'Chosen Fields', value: 'chosenFields', description: 'Only the fields named below' },
		],
		hint: 'Nested fields are sent as parent_child. A text may have up to 255 characters.',
	}),
	fields: showWhen({ respondWith: ['chosenFields'] }, ivrValues({ label: 'Fields' })),
};

async function answer(context: IExecuteFunctions) {
	const warn = (message: string) =>
		context.addExecutionHints({ message, type: 'warning', location: 'outputPane' });
	const items = context.getInputData();
	const data = readItemParameters(context, fields, 0).fields ?? toIvrValues(items[0]?.json ?? {});
	if (items.length > 1) warn(`Only the first of the ${items.length} input items was used`);
	try {
		await deliver(context, findRequest(context, asker), { data });
		return { sent: true, data };
	} catch (error) {
		// Someone who builds a workflow step by step is always too late, and wants to see the reply.
		if (!(error instanceof LateReply) || context.getMode() !== 'manual') throw error;
		warn('This is a preview: the test request is no longer waiting for a reply');
		return { sent: false, data };
	}
}

export const ivr: Reply = {
	name: 'Answer IVR',
	action: 'Answer IVR request',
	description: 'Give the values that a waiting call is routed by',
	fields,
	async respond(context) {
		try {
			return [[{ json: await answer(context), pairedItem: { item: 0 } }]];
		} catch (error) {
			return [failItems(context, error, [0])];
		}
	},
};

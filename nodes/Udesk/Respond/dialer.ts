import type { IExecuteFunctions, INodeExecutionData } from 'n8n-workflow';
import { factsOf, messageOf } from '../../../core/errors';
import { flag, optional, readItemParameters, text } from '../../../core/fields';
import { asNumber } from '../../../core/json';
import { numberList, type DialerNumber } from '../Dialer/replies';
import { phoneNumber } from '../phoneNumber';
import { deliver, findRequest, type Asker } from './deliver';
import { followsFailedStep } from './failedSteps';
import { failItems, type Reply } from './Reply';

const asker: Asker = {
	type: 'udeskDialerTrigger',
	label: 'Udesk Dialer Trigger',
	instead: 'an empty list that is not exhausted',
};

const entryFields = {
	number: phoneNumber({
		label: 'Phone Number',
		description: 'The number to dial, one for each input item. An empty item gives no number.',
	}),
	numberId: optional(
		text({
			label: 'Number ID',
			description: "Your own ID for the number, such as its row's. By default the number itself.",
			placeholder: 'e.g. 42',
		}),
	),
};

const listFields = {
	exhausted: flag({
		label: 'Exhausted',
		description:
			'Whether to tell Udesk that no numbers follow these. It is not told so while items are left over, or after a step that failed.',
	}),
};

interface Selection {
	/** By the index of the input item. */
	chosen: Map<number, DialerNumber>;
	/** The reason, by the index of the input item. */
	heldBack: Map<number, string>;
	hasMore: boolean;
}

/** One unusable row is held back with its reason, so that it can't stall the whole campaign. */
function select(context: IExecuteFunctions, count: number): Selection {
	const selection: Selection = { chosen: new Map(), heldBack: new Map(), hasMore: false };
	const ids = new Set<string>();
	for (const [index, { json }] of context.getInputData().entries()) {
		// n8n skips a node without input, so "Always Output Data" and its empty item stand for none.
		if (!Object.keys(json).length) continue;
		if (ids.size >= count) {
			selection.hasMore = true;
			selection.heldBack.set(index, `Udesk asked for only ${count}`);
			continue;
		}
		try {
			const { number, numberId: id = number } = readItemParameters(context, entryFields, index);
			if (ids.has(id)) selection.heldBack.set(index, `The ID '${id}' is already in this reply`);
			else selection.chosen.set(index, { id, number });
			ids.add(id);
		} catch (error) {
			selection.heldBack.set(index, messageOf(error));
		}
	}
	return selection;
}

function isExhausted(context: IExecuteFunctions, { chosen, heldBack, hasMore }: Selection) {
	// Items without one usable number point to a wrong expression, not to the end.
	if (hasMore || (heldBack.size && !chosen.size)) return false;
	return readItemParameters(context, listFields, 0).exhausted && !followsFailedStep(context);
}

async function handOut(context: IExecuteFunctions) {
	const items = context.getInputData();
	const request = findRequest(context, asker);
	const selection = select(context, asNumber(request.json.count) ?? 0);
	const { chosen, heldBack } = selection;
	const reply = numberList([...chosen.values()], isExhausted(context, selection));

	const marked = (item: number, marks: object): INodeExecutionData => ({
		...items[item],
		json: { ...items[item]?.json, ...marks },
		pairedItem: { item },
	});
	const notHandedOut = Array.from(heldBack, ([item, heldBackBecause]) =>
		marked(item, { handedOut: false, heldBackBecause }),
	);

	try {
		await deliver(context, request, reply);
	} catch (error) {
		if (!factsOf(error).uncertain || !context.continueOnFail()) throw error;
		// Numbers that Udesk may have must not leave by the output that frees them to be dialled again.
		return [failItems(context, error, chosen.keys()), notHandedOut];
	}
	return [Array.from(chosen.keys(), (item) => marked(item, { handedOut: true })), notHandedOut];
}

export const dialer: Reply = {
	name: 'Give Numbers to Dialer',
	action: 'Give numbers to dialer',
	description: "Turn the input items into the auto-dialer's next numbers",
	fields: { ...entryFields, ...listFields },
	async respond(context) {
		try {
			return await handOut(context);
		} catch (error) {
			return [[], failItems(context, error, context.getInputData().keys())];
		}
	},
};

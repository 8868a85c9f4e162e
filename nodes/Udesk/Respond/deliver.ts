import type { IDataObject, IExecuteFunctions } from 'n8n-workflow';
import { InputError, VendorError } from '../../../core/errors';
import { asRecord, asText } from '../../../core/json';
import { receiptFor } from './waitingRequest';

/**
 * In queue mode a worker hears nothing back from the process that holds the request. So it sends
 * only while this much time is left, which covers the relay and the two machines' clocks.
 */
const RELAY_MARGIN_MS = 500;

/** The trigger that a reply belongs to. */
export interface Asker {
	type: 'udeskIvrTrigger' | 'udeskDialerTrigger';
	label: string;
	/** What Udesk got in place of a late reply. */
	instead: string;
}

export interface WaitingRequest {
	asker: Asker;
	id: string;
	deadline: number;
	/** The trigger's item. */
	json: IDataObject;
}

type Delivery = 'delivered' | 'late' | 'unknown';

export class LateReply extends InputError {}

/** Reads the trigger's item directly, so the steps in between needn't carry anything along. */
export function findRequest(context: IExecuteFunctions, asker: Asker): WaitingRequest {
	const proxy = context.getWorkflowDataProxy(0);
	const nodeNamed = proxy.$ as (name: string) => { isExecuted: boolean };
	const trigger = context
		.getParentNodes(context.getNode().name)
		.find(({ type, name }) => type.split('.').pop() === asker.type && nodeNamed(name).isExecuted);
	if (!trigger) {
		throw new InputError(
			`This execution was not started by a ${asker.label}`,
			"Put that trigger before this node in the same workflow, or choose the other 'Operation'",
		);
	}
	const json = asRecord(proxy.$items(trigger.name, 0, 0)[0]?.json);
	const id = asText(json.requestId);
	if (!id) {
		throw new InputError(
			'Udesk is not waiting for a reply in this execution',
			`Connect this node to the first output of '${trigger.name}' only`,
		);
	}
	return { asker, id, deadline: Date.parse(asText(json.deadline) ?? '') || 0, json };
}

async function send(
	context: IExecuteFunctions,
	{ id, deadline }: WaitingRequest,
	body: IDataObject,
): Promise<Delivery> {
	const receipt = receiptFor(id);
	if (!receipt && deadline - Date.now() < RELAY_MARGIN_MS) return 'late';
	try {
		// In queue mode this returns once Redis has the reply, though it is typed as returning nothing.
		await Promise.resolve(context.sendResponse({ statusCode: 200, headers: {}, body }));
	} catch {
		if (!receipt) return 'unknown';
	}
	if (receipt) return (await receipt) === JSON.stringify(body) ? 'delivered' : 'late';
	return deadline - Date.now() < RELAY_MARGIN_MS / 2 ? 'unknown' : 'delivered';
}

/** Sends the execution's one reply, and throws unless it went out to Udesk in time. */
export async function deliver(
	context: IExecuteFunctions,
	request: WaitingRequest,
	body: IDataObject,
) {
	// n8n drops a second reply without a word. "Retry On Fail" comes here again as the same sender.
	const memory: { udeskReply?: { sender: string; delivery: Delivery } } =
		context.getContext('flow');
	const sender = JSON.stringify([
		context.getNode().name,
		context.getWorkflowDataProxy(0).$runIndex,
	]);
	if (!memory.udeskReply || memory.udeskReply.delivery === 'late') {
		memory.udeskReply = { sender, delivery: await send(context, request, body) };
	}

	if (memory.udeskReply.sender !== sender) {
		throw new InputError(
			'This request has already been answered',
			'Udesk takes one reply. Merge the branches, or end the loop, before this node',
		);
	}
	if (memory.udeskReply.delivery === 'late') {
		throw new LateReply(
			'Udesk did not get this reply: the deadline had passed, or it had hung up',
			context.getMode() === 'manual'
				? 'A test request waits no longer than a real one. Run the whole workflow and send a new request'
				: `At the deadline it gets ${request.asker.instead}. Move slow steps to after this node`,
		);
	}
	if (memory.udeskReply.delivery === 'unknown') {
		throw new VendorError("The reply was sent, but n8n's queue did not confirm it in time", {
			uncertain: true,
		});
	}
}

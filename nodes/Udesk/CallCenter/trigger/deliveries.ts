import type { IWebhookFunctions, IWebhookResponseData } from 'n8n-workflow';
import { readParameters } from '../../../../core/fields';
import { asRecords, withoutUndefined } from '../../../../core/json';
import { fingerprint } from '../../../../core/secrets';
import { withClient } from '../../../../core/service';
import { SECOND, waitAtMost } from '../../../../core/time';
import { isChosen, RecentKeys, Rejection } from '../../../../core/triggers';
import type { ContactEvent, InboundRequest } from '../../../../core/triggers';
import { verifyCallback } from '../callbacks';
import { factsOfCall } from '../callLog';
import { callCenter } from '../client';
import { toEvent } from '../events';
import { CALLS, readByCallId } from '../logs';
import { fields, type Parameters } from './parameters';

/** Udesk is waiting for its answer meanwhile. */
const LOOK_UP_MS = 3 * SECOND;
/** Udesk doesn't say what it expects, so this is a success in both of its envelopes. */
const RECEIVED = { ErrCode: '000000', ErrDesc: 'OK', code: '000000', message: 'OK' };

const delivered = new RecentKeys();

/** Udesk sends only what was subscribed to, so a message that names no event may be a wanted one. */
const isWanted = ({ event, vendorEvent }: ContactEvent, chosen: Parameters) =>
	vendorEvent === null ||
	isChosen(chosen.events ?? [], event) ||
	chosen.vendorEvents?.includes(vendorEvent);

/** The event is never held back for this: without the log's record, it goes out as it came. */
async function withCallLog(context: IWebhookFunctions, ended: ContactEvent) {
	const { event, callId } = ended;
	if (event !== 'call.ended' || !callId) return ended;
	const records = await withClient(context, callCenter, (udesk) =>
		waitAtMost(LOOK_UP_MS, readByCallId(udesk, CALLS, callId)),
	).catch(() => undefined);
	return records?.[0] ? { ...ended, ...withoutUndefined(factsOfCall(records[0])) } : ended;
}

export async function takeDelivery(
	context: IWebhookFunctions,
	request: InboundRequest,
): Promise<IWebhookResponseData> {
	const { timestamp } = await verifyCallback(context, request);
	const messages = asRecords(request.body);
	if (!messages.length) throw new Rejection(400, 'The body must be a JSON object');

	const chosen = readParameters(context, fields);
	const receiver = [context.getNodeWebhookUrl('default'), context.getMode()];
	const isNew = (...identity: unknown[]) => delivered.add(fingerprint([receiver, identity]));
	// All requests of one second share a signature, and the same body may rightly come again later.
	const events = (isNew(timestamp, request.text) ? messages : [])
		.map(toEvent)
		.filter((each) => isWanted(each, chosen))
		.filter(({ event, callId }) => event !== 'call.ended' || !callId || isNew(callId));
	if (!events.length) return { webhookResponse: RECEIVED };

	const completed = await Promise.all(
		events.map(async (each) =>
			chosen.options.lookUpCall === false ? each : await withCallLog(context, each),
		),
	);
	return { webhookResponse: RECEIVED, workflowData: [completed.map((json) => ({ json }))] };
}

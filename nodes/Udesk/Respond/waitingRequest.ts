import { randomUUID } from 'node:crypto';
import { subscribe } from 'node:diagnostics_channel';
import type { ServerResponse } from 'node:http';
import type { IDataObject, IWebhookFunctions } from 'n8n-workflow';
import { decimal } from '../../../core/fields';
import { asRecord, tryParseJson } from '../../../core/json';
import { SECOND } from '../../../core/time';
import { responseOf } from '../../../core/triggers';

/** Udesk's IVR gives up after 3 seconds, and the reply has still to cross the network. */
const DEFAULT_DEADLINE_SECONDS = 2.5;

export const deadlineField = (description: string) =>
	decimal({
		label: 'Deadline',
		description,
		hint: 'In seconds',
		default: DEFAULT_DEADLINE_SECONDS,
		min: 1,
		max: 60,
	});

const arrivals = new WeakMap<ServerResponse, number>();
const receipts = new Map<string, Promise<string | undefined>>();

// A busy n8n can keep a request for a good while before a node sees it, and Udesk's clock is running.
subscribe('http.server.request.start', (message) => {
	arrivals.set((message as { response: ServerResponse }).response, Date.now());
});

/** The workflow's reply as it went out to Udesk, if one did. Only the process that holds the request has this. */
export const receiptFor = (requestId: string) => receipts.get(requestId);

const arrivalOf = (context: IWebhookFunctions) => arrivals.get(responseOf(context)) ?? Date.now();

/**
 * Whether n8n, busy with other requests, used a third of the time just to get this one to its trigger.
 * Starting an execution then would make this caller and all those behind wait longer still.
 */
export const isFallingBehind = (context: IWebhookFunctions, seconds = DEFAULT_DEADLINE_SECONDS) =>
	receipts.size > 0 && Date.now() - arrivalOf(context) > (seconds * SECOND) / 3;

/** A reply has the same keys as the fallback, and what n8n writes of its own accord doesn't. */
function replyIn(written: unknown, fallback: IDataObject) {
	const text = typeof written === 'string' || Buffer.isBuffer(written) ? written.toString() : '';
	const body = asRecord(tryParseJson(text));
	return Object.keys(fallback).every((key) => key in body) ? text : undefined;
}

/**
 * Makes sure that Udesk gets one answer, a 200, by the deadline: the workflow's reply or else `fallback`.
 * Returns what the trigger's item must hold for the Respond node to answer from any process.
 *
 * When a workflow fails or ends without replying, n8n answers by itself with a 500 or an empty 200
 * and has no hook for it. So this wraps `end` on the one response, as Express middleware does.
 */
export function holdForReply(
	context: IWebhookFunctions,
	fallback: IDataObject,
	seconds = DEFAULT_DEADLINE_SECONDS,
) {
	const response = responseOf(context);
	const deadline = arrivalOf(context) + seconds * SECOND;
	const requestId = randomUUID();
	const receipt = context.helpers.createDeferredPromise<string | undefined>();
	const end = response.end.bind(response);
	let isAnswered = false;

	function answer(reply?: string) {
		if (isAnswered) return;
		isAnswered = true;
		receipt.resolve(response.destroyed ? undefined : reply);
		const body = Buffer.from(reply ?? JSON.stringify(fallback));
		response.statusCode = 200;
		response.removeHeader('etag');
		response.setHeader('content-type', 'application/json; charset=utf-8');
		response.setHeader('content-length', body.length);
		end(body);
		// n8n may yet write its own answer. That would throw, and Express would then destroy the
		// connection, on which Udesk may by now be asking about another call.
		response.setHeader = response.setHeaders = () => response;
	}

	response.end = (written?: unknown) => {
		const reply = replyIn(written, fallback);
		if (reply && (isAnswered || response.destroyed)) {
			const workflowId = context.getWorkflow().id;
			context.logger.warn(`Udesk did not get the reply to request ${requestId}`, { workflowId });
		}
		answer(reply);
		return response;
	};

	const expire = () => {
		answer();
		receipts.delete(requestId);
	};
	receipts.set(requestId, receipt.promise);
	// Timers run before sockets are read: one more turn lets in a worker's reply that has already arrived.
	setTimeout(() => setImmediate(expire), Math.max(0, deadline - Date.now())).unref();

	return { requestId, deadline: new Date(deadline).toISOString() };
}

import { createHash, timingSafeEqual } from 'node:crypto';
import type { ServerResponse } from 'node:http';
import type { IDataObject, IWebhookFunctions, IWebhookResponseData } from 'n8n-workflow';
import { reportingErrors } from '../errors';
import { asNumber, asRecord, tryParseJson } from '../json';
import { inMegabytes, LIMITS } from '../limits';
import { epochMs } from '../time';

/** Thrown while a request is checked. It is answered with its status and starts no execution. */
export class Rejection extends Error {
	constructor(
		readonly status: number,
		message: string,
	) {
		super(message);
	}
}

export interface InboundRequest {
	query: IDataObject;
	/** The body as it arrived. */
	text: string;
	/** The body as JSON or form fields, with long IDs intact. Undefined if it is neither. */
	body: unknown;
}

async function readRequest(context: IWebhookFunctions): Promise<InboundRequest> {
	// n8n has parsed the body already, but it rounds integers beyond 2^53.
	const request = context.getRequestObject() as {
		rawBody?: Buffer;
		readRawBody?(): Promise<void>;
	};
	const type = context.getHeaderData()['content-type'] ?? '';
	if (type.startsWith('multipart/')) throw new Rejection(415, 'The body must be JSON');
	if (!request.rawBody) await request.readRawBody?.();
	const { rawBody = Buffer.alloc(0) } = request;
	if (rawBody.length > LIMITS.inboundBytes) {
		throw new Rejection(413, `The body is larger than ${inMegabytes(LIMITS.inboundBytes)}`);
	}
	const text = rawBody.toString();
	// Some senders label JSON as a form.
	const isForm = type.startsWith('application/x-www-form-urlencoded') && !/^\s*[[{]/.test(text);
	const body = isForm ? Object.fromEntries(new URLSearchParams(text)) : tryParseJson(text);
	return { query: asRecord(context.getQueryData()), text, body };
}

/** n8n types it with express, which we don't depend on. */
export const responseOf = (context: IWebhookFunctions) =>
	context.getResponseObject() as ServerResponse;

export function sendJson(response: ServerResponse, status: number, body: object) {
	response.writeHead(status, { 'Content-Type': 'application/json; charset=utf-8' });
	response.end(JSON.stringify(body));
}

/** The `webhook` of a trigger. */
export const receive = (
	context: IWebhookFunctions,
	handle: (request: InboundRequest) => Promise<IWebhookResponseData>,
) =>
	reportingErrors(context.getNode(), async (): Promise<IWebhookResponseData> => {
		try {
			return await handle(await readRequest(context));
		} catch (error) {
			if (!(error instanceof Rejection)) throw error;
			sendJson(responseOf(context), error.status, { message: error.message });
			return { noWebhookResponse: true };
		}
	});

const digest = (hex: string) => createHash('sha256').update(hex.toLowerCase()).digest();

/** Checks a hex signature in constant time, and then its age. */
export function verifySignature(
	given: string | undefined,
	expected: string,
	{ timestamp, maxAgeMs }: { timestamp: unknown; maxAgeMs: number },
) {
	if (!given || !timingSafeEqual(digest(given), digest(expected))) {
		throw new Rejection(401, 'The signature is missing or wrong');
	}
	if (Math.abs(Date.now() - epochMs(asNumber(timestamp) ?? 0)) > maxAgeMs) {
		throw new Rejection(401, "The signature's time is too far from this server's clock");
	}
}

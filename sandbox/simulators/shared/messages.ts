import type { IncomingHttpHeaders, IncomingMessage, OutgoingHttpHeaders } from 'node:http';
import { buffer } from 'node:stream/consumers';

export interface SimulatorRequest {
	method: string;
	/** As it arrived, still percent-encoded. */
	path: string;
	query: Record<string, string>;
	headers: IncomingHttpHeaders;
	raw: Buffer;
	/** The parsed body, or undefined if it is empty or not JSON. */
	body: unknown;
}

export interface SimulatorReply {
	status?: number;
	headers?: OutgoingHttpHeaders;
	/** Text and bytes go out as they are, anything else as JSON. */
	body?: unknown;
}

export function parseJson(text: string): unknown {
	try {
		return JSON.parse(text);
	} catch {
		return undefined;
	}
}

export function describeRequest(message: IncomingMessage, raw: Buffer): SimulatorRequest {
	const url = new URL(`http://simulator${message.url}`);
	return {
		method: message.method ?? 'GET',
		path: url.pathname,
		query: Object.fromEntries(url.searchParams),
		headers: message.headers,
		raw,
		body: parseJson(raw.toString()),
	};
}

export const readRequest = async (message: IncomingMessage) =>
	describeRequest(message, await buffer(message));

export function encodeReply({ status = 200, headers, body = '' }: SimulatorReply) {
	const isRaw = typeof body === 'string' || Buffer.isBuffer(body);
	const bytes = Buffer.from(isRaw ? body : JSON.stringify(body));
	const type = isRaw ? {} : { 'content-type': 'application/json; charset=utf-8' };
	return { status, headers: { ...type, 'content-length': bytes.length, ...headers }, bytes };
}

import http, { type IncomingHttpHeaders, type IncomingMessage } from 'node:http';
import https from 'node:https';
import type { Socket } from 'node:net';
import { TLSSocket } from 'node:tls';
import type { AxiosInstance } from 'axios';
import { messageOf } from '../errors';
import { LIMITS } from '../limits';
import { cancelled, connectionFailure, timedOut, tooLarge } from './failures';
import type { Route, Routes } from './Routes';

export type Method = 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';
export type Query = Record<string, string | number | boolean | undefined>;

export interface HttpRequest {
	method: Method;
	url: string;
	/** Undefined values are left out. */
	query?: Query;
	headers?: Record<string, string>;
	/** Text and bytes go out as they are, anything else as JSON. A GET's body is sent too. */
	body?: object | string;
	timeoutMs?: number;
	/** Gives up on this request alone. */
	signal?: AbortSignal;
}

export interface Channel {
	vendor: string;
	routes: Routes;
	signal: AbortSignal;
	timeoutMs: number;
}

export const peerName = (vendor: string, { host }: URL) => `${vendor} at ${host}`;

export function withQuery(url: string, query: Query = {}) {
	// URLSearchParams writes a space as "+", which not every server reads back.
	const pairs = Object.entries(query).flatMap(([name, value]) =>
		value === undefined ? [] : `${encodeURIComponent(name)}=${encodeURIComponent(value)}`,
	);
	return pairs.length ? `${url}${url.includes('?') ? '&' : '?'}${pairs.join('&')}` : url;
}

let axios: Promise<AxiosInstance> | undefined;

/** Loaded on first use, to keep n8n's start quick. */
const loadAxios = () =>
	(axios ??= import('axios').then((module) =>
		module.default.create({
			adapter: 'http',
			proxy: false,
			maxRedirects: 0,
			validateStatus: null,
			transformRequest: [],
			transformResponse: [],
			headers: { 'User-Agent': 'n8n-nodes-contact-center' },
		}),
	));

/** Watches the connection under axios: a request that never had one is safe to send again. */
class Wire {
	wasConnected = false;
	socket?: Socket;
	headers: IncomingHttpHeaders = {};

	transport({ agent, tls }: Route) {
		const request = (options: http.RequestOptions, respond: (reply: IncomingMessage) => void) =>
			(options.protocol === 'https:' ? https : http)
				.request({ ...options, ...tls, agent }, (reply) => {
					this.headers = reply.headers;
					respond(reply);
				})
				.once('socket', (socket) => this.watch(socket));
		return { request };
	}

	private watch(socket: Socket) {
		this.socket = socket;
		if (!socket.connecting) this.wasConnected = true;
		else {
			const ready = socket instanceof TLSSocket ? 'secureConnect' : 'connect';
			socket.once(ready, () => (this.wasConnected = true));
		}
	}
}

function encodeBody({ body, headers = {} }: HttpRequest) {
	if (body === undefined || Buffer.isBuffer(body)) return { data: body, headers };
	if (typeof body === 'string') return { data: Buffer.from(body), headers };
	return {
		data: Buffer.from(JSON.stringify(body)),
		headers: { 'Content-Type': 'application/json', ...headers },
	};
}

/** One attempt. The deadline covers a whole reply, but only the headers of a streamed one. */
export async function exchange<Body>(
	channel: Channel,
	request: HttpRequest,
	responseType: 'arraybuffer' | 'stream',
) {
	const { timeoutMs = channel.timeoutMs, method } = request;
	const url = new URL(withQuery(request.url, request.query));
	const wire = new Wire();
	const attempt = new AbortController();
	const abort = () => attempt.abort();
	const deadline = setTimeout(abort, timeoutMs);
	const signals = request.signal ? [channel.signal, request.signal] : [channel.signal];
	for (const signal of signals) signal.addEventListener('abort', abort);
	try {
		const [client, route] = await Promise.all([loadAxios(), channel.routes.to(url)]);
		for (const signal of signals) signal.throwIfAborted();
		const { status, data } = await client.request<Body>({
			method,
			url: url.href,
			...encodeBody(request),
			responseType,
			maxContentLength: responseType === 'stream' ? -1 : LIMITS.replyBytes,
			transport: wire.transport(route),
			signal: attempt.signal,
		});
		return { status, headers: wire.headers, body: data, socket: wire.socket };
	} catch (error) {
		const peer = peerName(channel.vendor, url);
		if (signals.some(({ aborted }) => aborted)) throw cancelled(wire.wasConnected);
		if (attempt.signal.aborted) throw timedOut(peer, timeoutMs, wire.wasConnected);
		if (messageOf(error).startsWith('maxContentLength')) throw tooLarge(peer, LIMITS.replyBytes);
		throw connectionFailure(peer, error, wire.wasConnected);
	} finally {
		clearTimeout(deadline);
		for (const signal of signals) signal.removeEventListener('abort', abort);
	}
}

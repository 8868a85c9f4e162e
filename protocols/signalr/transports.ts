import { on } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { expectOk } from './errors';
import { readEventStream } from './eventStream';
import { parseEnvelope, type Envelope, type Negotiation } from './messages';
import type { Network } from './network';

/** In the order in which they are tried. */
export const TRANSPORT_NAMES = ['webSockets', 'serverSentEvents', 'longPolling'] as const;
export type TransportName = (typeof TRANSPORT_NAMES)[number];

/** How much longer than the server holds a poll its answer is waited for. */
export const POLL_GRACE_MS = 10_000;
/** Keeps a server that answers every poll at once with nothing from being flooded. */
const EMPTY_POLL_DELAY_MS = 250;

export interface TransportContext {
	network: Network;
	negotiation: Negotiation;
	urlOf(step: string, query?: Record<string, string>): URL;
	/** Ends the transport. */
	signal: AbortSignal;
}

/** Yields everything that the server sends, keep-alives too, until either side ends it. */
type Transport = (context: TransportContext) => AsyncGenerator<Envelope, void>;

const webSockets: Transport = async function* ({ network, urlOf, signal }) {
	const url = urlOf('connect');
	url.protocol = url.protocol === 'https:' ? 'wss:' : 'ws:';
	const socket = await network.webSocket(url, signal);
	// Ending a socket that is still connecting raises an error that nobody else waits for.
	socket.on('error', () => undefined);
	try {
		const frames = on(socket, 'message', { signal, close: ['close'] });
		socket.resume();
		for await (const [frame] of frames) yield parseEnvelope(String(frame), network.parseJson);
	} finally {
		socket.terminate();
	}
};

const serverSentEvents: Transport = async function* ({ network, urlOf, signal }) {
	const { status, body } = await network.stream(urlOf('connect'), signal);
	expectOk('connect', status);
	for await (const data of readEventStream(body, network.maxEventLength)) {
		// The first event only opens the stream. It is not JSON, and not the signal to start.
		if (data !== 'initialized') yield parseEnvelope(data, network.parseJson);
	}
};

const longPolling: Transport = async function* ({ network, negotiation, urlOf, signal }) {
	const timeoutMs = negotiation.pollTimeoutMs + POLL_GRACE_MS;
	const position: Record<string, string> = {};
	for (let step = 'connect'; ; step = 'poll') {
		// Before protocol 1.5 the server looks for the position in the query alone.
		const url = urlOf(step, negotiation.protocolVersion < 1.5 ? position : {});
		const form = { ...position };
		const { status, text } = await network.request({
			method: 'POST',
			url,
			form,
			timeoutMs,
			signal,
		});
		expectOk(step, status);

		const envelope = parseEnvelope(text, network.parseJson);
		if (envelope.cursor) position.messageId = envelope.cursor;
		if (envelope.groupsToken) position.groupsToken = envelope.groupsToken;
		yield envelope;

		const isEmpty = !envelope.isReady && envelope.messages.length === 0;
		const delayMs = Math.max(
			envelope.pollDelayMs ?? negotiation.pollDelayMs,
			isEmpty ? EMPTY_POLL_DELAY_MS : 0,
		);
		if (delayMs) await sleep(delayMs, undefined, { signal });
	}
};

export const TRANSPORTS: Record<TransportName, Transport> = {
	webSockets,
	serverSentEvents,
	longPolling,
};

import type { WebSocket } from 'ws';
import { messageOf, VendorError } from '../errors';
import { inMegabytes, LIMITS } from '../limits';
import { SECOND } from '../time';
import { cancelled, connectionFailure, timedOut } from './failures';
import { peerName, type Channel } from './http';
import { Reply } from './Reply';

const CLOSING_HANDSHAKE_MS = SECOND;

function handshake({ vendor, signal, timeoutMs }: Channel, socket: WebSocket, peer: string) {
	return new Promise<void>((resolve, reject) => {
		const finish = () => {
			clearTimeout(deadline);
			signal.removeEventListener('abort', onAbort);
		};
		const fail = (error: VendorError) => {
			finish();
			reject(error.with({ unsent: true, uncertain: false }));
			socket.terminate();
		};
		const onAbort = () => fail(cancelled());
		const onError = (error: Error) => fail(connectionFailure(peer, error, false));
		const deadline = setTimeout(() => fail(timedOut(peer, timeoutMs, false)), timeoutMs);
		signal.addEventListener('abort', onAbort);
		socket.once('error', onError);
		socket.once('unexpected-response', (_request, { statusCode = 0, headers }) => {
			const reply = new Reply(vendor, statusCode, headers);
			fail(reply.ok ? reply.unexpected('a web page in place of a socket') : reply.refusal());
		});
		socket.once('open', () => {
			finish();
			socket.off('error', onError);
			// A greeting can arrive with the handshake. Hold it until the caller is listening.
			socket.pause();
			setImmediate(() => socket.resume());
			resolve();
		});
	});
}

export async function openSocket(
	channel: Channel,
	address: string,
	headers?: Record<string, string>,
) {
	const url = new URL(address.replace(/^http/, 'ws'));
	const peer = peerName(channel.vendor, url);
	const { WebSocket } = await import('ws');
	const { agent, tls } = await channel.routes.to(url).catch((error: unknown) => {
		throw connectionFailure(peer, error, false);
	});
	if (channel.signal.aborted) throw cancelled();

	const socket = new WebSocket(url, { ...tls, agent, headers, maxPayload: LIMITS.frameBytes });
	// An error that nobody listens for would end the process. A close always follows it.
	socket.on('error', () => undefined);
	await handshake(channel, socket, peer);
	return socket;
}

export function closeSocket(socket: WebSocket) {
	return new Promise<void>((resolve) => {
		if (socket.readyState === socket.CLOSED) return resolve();
		const deadline = setTimeout(() => socket.terminate(), CLOSING_HANDSHAKE_MS);
		socket.once('close', () => {
			clearTimeout(deadline);
			resolve();
		});
		socket.close(1000);
	});
}

/** Calls back once, when the socket ends, with an error that says why. */
export function onSocketEnd(vendor: string, socket: WebSocket, ended: (why: VendorError) => void) {
	const end = (message: string) => {
		socket.off('error', onError).off('close', onClose);
		ended(new VendorError(message, { advice: 'Try again later', transient: true }));
	};
	const onClose = () => end(`${vendor} closed the connection`);
	const onError = (error: Error) =>
		end(
			/payload size/i.test(messageOf(error))
				? `${vendor} sent a message of more than ${inMegabytes(LIMITS.frameBytes)}`
				: `The connection to ${vendor} broke`,
		);
	socket.on('error', onError).on('close', onClose);
}

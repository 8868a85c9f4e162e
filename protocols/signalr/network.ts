import type { WebSocket } from 'ws';

export interface NetworkRequest {
	method: 'GET' | 'POST';
	url: URL;
	/** To be sent as `application/x-www-form-urlencoded`. */
	form?: Record<string, string>;
	/** Given where the server may hold the request for longer than an ordinary one. */
	timeoutMs?: number;
	signal: AbortSignal;
}

/**
 * How the client reaches the server. The caller owns TLS, proxies, authentication and limits.
 * Every request must be made as the same user, since the server binds a connection to its user.
 */
export interface Network {
	/** Resolves for every HTTP status. */
	request(request: NetworkRequest): Promise<{ status: number; text: string }>;
	/** A GET that resolves with the headers. Aborting ends the body too. */
	stream(
		url: URL,
		signal: AbortSignal,
	): Promise<{ status: number; body: AsyncIterable<Uint8Array> }>;
	/** The socket must be paused or still connecting, or the server's first message is missed. */
	webSocket(url: URL, signal: AbortSignal): Promise<WebSocket>;
	parseJson(text: string): unknown;
	/** The longest server-sent event, in characters. */
	maxEventLength: number;
}

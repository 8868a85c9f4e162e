import { expectOk, SignalRError } from './errors';
import { expectStarted, parseHubNames, parseNegotiation } from './messages';
import type { Envelope, HubMessage, Negotiation } from './messages';
import type { Network } from './network';
import { POLL_GRACE_MS, TRANSPORT_NAMES, TRANSPORTS, type TransportName } from './transports';

const CLIENT_PROTOCOL = '1.5';
const GOODBYE_TIMEOUT_MS = 2000;

export interface ConnectOptions {
	/** Where SignalR is mounted, such as `https://example.com/signalr`. */
	url: string;
	/** Every hub that the server publishes, unless given. */
	hubs?: string[];
	/** All three, unless given. */
	transports?: readonly TransportName[];
	network: Network;
	/** Gives up connecting. An open connection is ended by `close`. */
	signal: AbortSignal;
	/** May be called before `connect` resolves. */
	onMessage(message: HubMessage): void;
	/** Called for everything that arrives, keep-alives too. */
	onAlive(): void;
}

/** A connection is used once. After its end, make a new one and subscribe again. */
export interface Connection {
	/** The ID by which the server's application knows this client. */
	id: string;
	transport: TransportName;
	/** Silence for longer means that the server is gone. Undefined if it sends no keep-alives. */
	silenceLimitMs?: number;
	/** Resolves with the reason, once nothing more will arrive. */
	ended: Promise<unknown>;
	/** Ends the transport and tells the server. Never rejects, and may be called again. */
	close(): Promise<void>;
}

function urlOf(base: string, step: string, query: Record<string, string> = {}) {
	const url = new URL(base);
	url.pathname = `${url.pathname.replace(/\/$/, '')}/${step}`;
	for (const [name, value] of Object.entries(query)) url.searchParams.set(name, value);
	return url;
}

async function get(network: Network, step: string, url: URL, signal: AbortSignal) {
	const { status, text } = await network.request({ method: 'GET', url, signal });
	expectOk(step, status);
	return text;
}

async function discoverHubs({ url, network, signal }: ConnectOptions) {
	const hubs = parseHubNames(await get(network, 'hubs', urlOf(url, 'hubs'), signal));
	if (hubs.length > 0) return hubs;
	throw new SignalRError('noHubs', "The server doesn't publish the names of its SignalR hubs");
}

/** The server refuses a hub that is named twice, in whatever case. */
const connectionDataOf = (hubs: string[]) =>
	JSON.stringify([...new Set(hubs.map((hub) => hub.toLowerCase()))].map((name) => ({ name })));

async function relay(
	envelopes: AsyncIterable<Envelope>,
	{ onAlive, onMessage }: ConnectOptions,
	signal: AbortSignal,
	onReady: () => void,
): Promise<never> {
	for await (const { messages, isReady, farewell } of envelopes) {
		signal.throwIfAborted();
		onAlive();
		for (const message of messages) onMessage(message);
		if (farewell) throw new SignalRError('closed', `The server ended the connection: ${farewell}`);
		if (isReady) onReady();
	}
	throw new SignalRError('closed', 'The server closed the connection');
}

async function connectOver(
	transport: TransportName,
	negotiation: Negotiation,
	query: Record<string, string>,
	options: ConnectOptions,
) {
	const { network } = options;
	const { connectTimeoutMs, connectionToken } = negotiation;
	const stepUrl = (step: string, more?: Record<string, string>) =>
		urlOf(options.url, step, { ...query, transport, connectionToken, ...more });
	const life = new AbortController();
	const { signal } = life;
	const ended = new Promise<unknown>((resolve) => {
		signal.addEventListener('abort', () => resolve(signal.reason));
	});
	const giveUp = () => life.abort(options.signal.reason);
	const deadline = setTimeout(() => {
		life.abort(new SignalRError('closed', `No greeting came within ${connectTimeoutMs} ms`));
	}, connectTimeoutMs);
	options.signal.addEventListener('abort', giveUp);

	try {
		const envelopes = TRANSPORTS[transport]({ network, negotiation, urlOf: stepUrl, signal });
		const ready = new Promise<void>((resolve) => {
			relay(envelopes, options, signal, resolve).catch((error: unknown) => life.abort(error));
		});
		await Promise.race([ready, ended]);
		clearTimeout(deadline);
		signal.throwIfAborted();
		// Protocol 1.4 brought the start step.
		if (negotiation.protocolVersion >= 1.4) {
			expectStarted(await get(network, 'start', stepUrl('start'), signal), network.parseJson);
		}
	} catch (error) {
		life.abort(error);
		throw signal.reason;
	} finally {
		clearTimeout(deadline);
		options.signal.removeEventListener('abort', giveUp);
	}

	// Without this request the server keeps the connection until it times out.
	async function sayGoodbye() {
		life.abort(new SignalRError('closed', 'The connection was closed'));
		const timeout = AbortSignal.timeout(GOODBYE_TIMEOUT_MS);
		await network
			.request({ method: 'POST', url: stepUrl('abort'), signal: timeout })
			.catch(() => undefined);
	}
	let goodbye: Promise<void> | undefined;

	return {
		id: negotiation.connectionId,
		transport,
		silenceLimitMs:
			transport === 'longPolling'
				? negotiation.pollTimeoutMs + negotiation.pollDelayMs + POLL_GRACE_MS
				: negotiation.keepAliveTimeoutMs,
		ended,
		close: () => (goodbye ??= sayGoodbye()),
	};
}

/** Connects to a classic (ASP.NET, version 2) SignalR server over the first transport that works. */
export async function connect(options: ConnectOptions): Promise<Connection> {
	const { url, network, signal, transports = TRANSPORT_NAMES } = options;
	const hubs = options.hubs?.length ? options.hubs : await discoverHubs(options);
	const query = { clientProtocol: CLIENT_PROTOCOL, connectionData: connectionDataOf(hubs) };
	const negotiation = parseNegotiation(
		await get(network, 'negotiate', urlOf(url, 'negotiate', query), signal),
		network.parseJson,
	);

	const failures: string[] = [];
	for (const transport of transports) {
		signal.throwIfAborted();
		if (transport === 'webSockets' && !negotiation.offersWebSockets) {
			failures.push(`${transport}: The server doesn't offer it`);
			continue;
		}
		try {
			return await connectOver(transport, negotiation, query, options);
		} catch (error) {
			failures.push(`${transport}: ${error instanceof Error ? error.message : String(error)}`);
		}
	}
	signal.throwIfAborted();
	throw new SignalRError('noTransport', `No SignalR transport worked (${failures.join('; ')})`);
}

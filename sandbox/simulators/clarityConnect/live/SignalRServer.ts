import { EventEmitter } from 'node:events';
import { STATUS_CODES, type ServerResponse } from 'node:http';
import { WebSocketServer } from 'ws';
import { parseJson, type SimulatorReply, type SimulatorRequest } from '../../shared/messages';
import type { Upgrade } from '../../shared/Simulator';
import { HubConnection, parseCursor, type Outlet } from './HubConnection';

const TRANSPORTS = ['webSockets', 'serverSentEvents', 'longPolling'];

export const defaultHubSettings = () => ({
	path: '/webapi/signalr',
	hubs: ['sampleHub'],
	/** Whether the script that names the hubs is served. */
	publishesHubs: true,
	protocolVersion: '1.5',
	offersWebSockets: true,
	/** Transports that something on the way refuses, or accepts and then holds back. */
	blocked: {} as Record<string, 'refused' | 'silent' | undefined>,
	/** Null turns keep-alives off. Two are sent within the timeout. */
	keepAliveTimeoutSeconds: 20 as number | null,
	disconnectTimeoutSeconds: 30,
	pollTimeoutSeconds: 110,
	connectTimeoutSeconds: 5,
});

class Refusal extends Error {
	constructor(
		readonly status: number,
		message = '',
	) {
		super(message);
	}
}

/** The server's side of classic SignalR 2, to be mounted in a simulator. */
export class SignalRServer extends EventEmitter<{ disconnected: [connectionId: string] }> {
	readonly settings = defaultHubSettings();
	/** Connections that stay open but carry nothing any more, not even keep-alives. */
	readonly silenced = new Set<string>();
	private readonly byToken = new Map<string, HubConnection>();
	private readonly webSockets = new WebSocketServer({ noServer: true });

	/** `identify` gives the user who made a request, or undefined for an anonymous one. */
	constructor(private readonly identify: (request: SimulatorRequest) => string | undefined) {
		super();
	}

	get connections() {
		return [...this.byToken.values()].filter(({ isStarted }) => isStarted);
	}

	serves({ path }: SimulatorRequest) {
		return path.toLowerCase().startsWith(`${this.settings.path.toLowerCase()}/`);
	}

	/** Calls a method on one client. A client that didn't name the hub hears nothing. */
	call(connectionId: string, method: string, args: unknown[], hub = this.settings.hubs[0] ?? '') {
		const connection = this.connections.find(({ id }) => id === connectionId);
		if (!connection?.hubs.includes(hub.toLowerCase())) return;
		connection.publish({ H: hub, M: method, A: args });
	}

	handle(request: SimulatorRequest, response: ServerResponse): SimulatorReply | undefined {
		try {
			return this.route(request, response);
		} catch (error) {
			if (!(error instanceof Refusal)) throw error;
			return { status: error.status, body: error.message };
		}
	}

	upgrade(request: SimulatorRequest, { message, socket, head }: Upgrade) {
		try {
			const connection = this.connectionOf(request);
			const cursor = this.cursorOf(request, connection);
			if (request.query.transport !== 'webSockets' || !this.settings.offersWebSockets) {
				throw new Refusal(400);
			}
			this.webSockets.handleUpgrade(message, socket, head, (webSocket) => {
				webSocket.on('error', () => webSocket.terminate());
				this.attach(connection, cursor, webSocket, {
					transport: 'webSockets',
					write: (text) => webSocket.send(text),
					end: () => webSocket.close(),
				});
			});
		} catch (error) {
			if (!(error instanceof Refusal)) throw error;
			socket.end(`HTTP/1.1 ${error.status} ${STATUS_CODES[error.status]}\r\n\r\n`);
		}
	}

	private stepOf({ path }: SimulatorRequest) {
		return path.slice(this.settings.path.length + 1).toLowerCase();
	}

	private route(request: SimulatorRequest, response: ServerResponse) {
		switch (this.stepOf(request)) {
			case 'hubs':
			case 'js':
				return { headers: { 'content-type': 'application/javascript' }, body: this.script() };
			case 'negotiate':
				return this.negotiate(request);
			case 'ping':
				return { body: { Response: 'pong' } };
			case 'start':
				if (Number(this.settings.protocolVersion) < 1.4) throw new Refusal(404);
				this.connectionOf(request).isStarted = true;
				return { body: { Response: 'started' } };
			case 'abort':
				if (request.method !== 'POST') throw new Refusal(405);
				this.disconnect(this.connectionOf(request));
				return {};
			case 'connect':
			case 'reconnect':
			case 'poll':
				return void this.receive(request, response);
			default:
				throw new Refusal(404);
		}
	}

	private script() {
		const { hubs, publishesHubs } = this.settings;
		if (!publishesHubs) return "throw new Error('SignalR: proxy generation is turned off.');";
		const proxies = hubs.map((hub) => `proxies['${hub}'] = this.createHubProxy('${hub}');`);
		return `$.hubConnection.prototype.createHubProxies = function () {
			var proxies = {};
			${proxies.join('\n')}
			return proxies;
		};`;
	}

	private userOf(request: SimulatorRequest) {
		const user = this.identify(request);
		if (user === undefined) throw new Refusal(401);
		return user;
	}

	private hubsOf({ query }: SimulatorRequest) {
		const data = parseJson(query.connectionData ?? '[]');
		if (!Array.isArray(data)) throw new Refusal(500, 'The connection data is not a list.');
		const names = data.map((hub: { name?: unknown }) => String(hub.name).toLowerCase());
		const known = this.settings.hubs.map((hub) => hub.toLowerCase());
		if (new Set(names).size < names.length || names.some((name) => !known.includes(name))) {
			throw new Refusal(500, 'A hub is unknown, or named twice.');
		}
		return names;
	}

	private negotiate(request: SimulatorRequest) {
		const { settings } = this;
		const hubs = this.hubsOf(request);
		const connection = new HubConnection(this.userOf(request), hubs);
		this.byToken.set(connection.token, connection);
		this.dropIfAbsent(connection);
		return {
			body: {
				Url: settings.path,
				ConnectionToken: connection.token,
				ConnectionId: connection.id,
				KeepAliveTimeout: settings.keepAliveTimeoutSeconds,
				DisconnectTimeout: settings.disconnectTimeoutSeconds,
				ConnectionTimeout: settings.pollTimeoutSeconds,
				TryWebSockets: settings.offersWebSockets,
				ProtocolVersion: settings.protocolVersion,
				TransportConnectTimeout: settings.connectTimeoutSeconds,
				LongPollDelay: 0,
			},
		};
	}

	private connectionOf(request: SimulatorRequest) {
		const { transport = '', connectionToken = '' } = request.query;
		const user = this.userOf(request);
		const connection = this.byToken.get(connectionToken);
		if (!TRANSPORTS.includes(transport)) throw new Refusal(400, 'Unknown transport.');
		if (!connection) throw new Refusal(400, 'The connection token is missing or unreadable.');
		if (connection.user !== user) throw new Refusal(403, 'The connection has another user.');
		if (this.settings.blocked[transport] === 'refused') throw new Refusal(502);
		if (this.hubsOf(request).join() !== connection.hubs.join()) throw new Refusal(400);
		return connection;
	}

	/** Where a returning client left off. A new one has no cursor. */
	private cursorOf(request: SimulatorRequest, connection: HubConnection) {
		const version = Number(this.settings.protocolVersion);
		if (this.stepOf(request) === 'connect') {
			if (version < 1.4) connection.isStarted = true;
			return undefined;
		}
		const form = new URLSearchParams(version < 1.5 ? '' : request.raw.toString());
		const { messageId, groupsToken } = { ...request.query, ...Object.fromEntries(form) };
		const cursor = parseCursor(messageId);
		if (cursor === undefined) throw new Refusal(400, 'The message ID is missing or unreadable.');
		if (groupsToken !== connection.groupsToken) throw new Refusal(400, 'Wrong groups token.');
		return cursor;
	}

	private receive(request: SimulatorRequest, response: ServerResponse) {
		const connection = this.connectionOf(request);
		const cursor = this.cursorOf(request, connection);
		const { transport } = request.query;
		const end = () => void response.end();

		if (transport === 'serverSentEvents') {
			const write = (text: string) => void response.write(`data: ${text}\n\n`);
			response.writeHead(200, { 'content-type': 'text/event-stream' });
			write('initialized');
			return this.attach(connection, cursor, response, { transport, write, end });
		}
		if (transport !== 'longPolling') throw new Refusal(400, 'Not a WebSocket request.');

		response.setHeader('content-type', 'application/json; charset=UTF-8');
		const idle = setTimeout(() => connection.flush(), this.settings.pollTimeoutSeconds * 1000);
		response.on('close', () => clearTimeout(idle));
		// The space is the keep-alive that a real server puts ahead of the JSON.
		const write = (text: string) => void response.end(` ${text}`);
		this.attach(connection, cursor, response, { transport, isSingleUse: true, write, end });
	}

	private attach(
		connection: HubConnection,
		cursor: number | undefined,
		stream: EventEmitter,
		{ write, ...rest }: Outlet,
	) {
		const { blocked, keepAliveTimeoutSeconds } = this.settings;
		const isSilent = () => this.silenced.has(connection.id) || blocked[rest.transport] === 'silent';
		const outlet = { ...rest, write: (text: string) => void (isSilent() || write(text)) };
		const keepAlive =
			keepAliveTimeoutSeconds && !outlet.isSingleUse
				? setInterval(() => outlet.write('{}'), keepAliveTimeoutSeconds * 500)
				: undefined;
		stream.on('close', () => {
			clearInterval(keepAlive);
			connection.detach(outlet);
			this.dropIfAbsent(connection);
		});
		connection.attach(outlet, cursor);
	}

	private dropIfAbsent(connection: HubConnection) {
		clearTimeout(connection.absence);
		connection.absence = setTimeout(() => {
			if (!connection.outlet) this.disconnect(connection);
		}, this.settings.disconnectTimeoutSeconds * 1000).unref();
	}

	private disconnect(connection: HubConnection) {
		if (!this.byToken.delete(connection.token)) return;
		connection.outlet?.end();
		connection.outlet = undefined;
		this.emit('disconnected', connection.id);
	}
}

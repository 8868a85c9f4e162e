import { once } from 'node:events';
import http, { type IncomingMessage, type ServerResponse } from 'node:http';
import https from 'node:https';
import type { AddressInfo, Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Certificate } from './certificate';
import { Faults } from './faults';
import { describeRequest, encodeReply, readRequest } from './messages';
import type { SimulatorReply, SimulatorRequest } from './messages';

/** Keeps a simulator that runs for days from growing without end. */
const MAX_RECORDED_REQUESTS = 100_000;

export interface Upgrade {
	message: IncomingMessage;
	socket: Duplex;
	head: Buffer;
}

/** A real server on loopback that records its requests and can be told to misbehave. */
export abstract class Simulator {
	readonly requests: SimulatorRequest[] = [];
	readonly faults = new Faults();
	readonly sockets = new Set<Socket>();
	private server?: http.Server;
	private port = 0;
	private tls?: Certificate;

	/** Returns the reply, or undefined after taking over `response` to stream on it. */
	protected abstract handle(
		request: SimulatorRequest,
		response: ServerResponse,
	): SimulatorReply | undefined | Promise<SimulatorReply | undefined>;

	/** Simulators with a WebSocket override this. */
	protected upgrade(_request: SimulatorRequest, { socket }: Upgrade) {
		socket.end('HTTP/1.1 404 Not Found\r\nConnection: close\r\n\r\n');
	}

	get url() {
		return `${this.tls ? 'https' : 'http'}://127.0.0.1:${this.port}`;
	}

	/** After `stop`, it comes back on the same port with its state, as after an outage. */
	async start({ port = this.port, tls = this.tls }: { port?: number; tls?: Certificate } = {}) {
		const server = tls ? https.createServer(tls) : http.createServer();
		server.on('connection', (socket: Socket) => {
			this.sockets.add(socket);
			socket.on('close', () => this.sockets.delete(socket));
		});
		server.on('request', (message: IncomingMessage, response: ServerResponse) => {
			this.serve(message, response).catch((error: unknown) => {
				if (message.complete) console.error('The simulator crashed on a request', error);
				response.destroy();
			});
		});
		server.on('upgrade', (message: IncomingMessage, socket: Duplex, head: Buffer) => {
			socket.on('error', () => socket.destroy());
			this.upgrade(this.record(describeRequest(message, Buffer.alloc(0))), {
				message,
				socket,
				head,
			});
		});
		await once(server.listen(port, '127.0.0.1'), 'listening');
		this.server = server;
		this.tls = tls;
		this.port = (server.address() as AddressInfo).port;
		return this;
	}

	async stop() {
		const { server } = this;
		if (!server) return;
		this.server = undefined;
		server.close();
		this.dropConnections();
		await once(server, 'close');
	}

	dropConnections() {
		for (const socket of this.sockets) socket.destroy();
	}

	private record(request: SimulatorRequest) {
		if (this.requests.push(request) > MAX_RECORDED_REQUESTS) {
			this.requests.splice(0, MAX_RECORDED_REQUESTS / 2);
		}
		return request;
	}

	private async serve(message: IncomingMessage, response: ServerResponse) {
		const request = this.record(await readRequest(message));
		const { delayMs, connection, reply: forced, applied } = this.faults.next(request);
		if (delayMs) await sleep(delayMs, undefined, { ref: false });

		const isUnanswered = connection === 'drop' || connection === 'hang';
		const takesEffect = applied ?? !(forced || isUnanswered);
		const real = takesEffect ? await this.handle(request, response) : {};
		if (connection === 'drop') response.destroy();
		if (isUnanswered || !real) return;

		const { status, headers, bytes } = encodeReply(forced ?? real);
		response.writeHead(status, headers);
		if (!connection) return void response.end(bytes);
		response.write(bytes.subarray(0, bytes.length >> 1), () => {
			if (connection === 'cut') response.destroy();
		});
	}
}

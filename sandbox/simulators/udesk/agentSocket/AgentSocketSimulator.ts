import { randomUUID } from 'node:crypto';
import { WebSocketServer, type WebSocket } from 'ws';
import { Simulator, type Upgrade } from '../../shared/Simulator';
import { parseJson, type SimulatorReply, type SimulatorRequest } from '../../shared/messages';
import { Agent, type Fields } from './Agent';
import { checkFieldNames, COMMANDS, Refusal, textField } from './commands';
import { defaultReadings } from './readings';
import { checkLoginToken, handshakeRefusal, PATH } from './signatures';

const MAX_RECORDED_FRAMES = 100_000;

interface Connection {
	socket: WebSocket;
	/** Set by `login`. Only such a connection gets events. */
	agent?: Agent;
	lastRequestSeqId: number;
	/** A silent connection stays open, and neither reads nor writes. */
	isSilent?: boolean;
}

/** One way to mishandle the next request of a method. */
export interface FrameFault {
	method: string;
	/** The request takes effect, and then its reply is lost, or the connection with it. */
	lose?: 'reply' | 'connection';
	delayMs?: number;
	refuseWith?: Refusal;
}

/** Udesk's agent WebSocket. */
export class AgentSocketSimulator extends Simulator {
	readonly readings = defaultReadings();
	readonly agents = new Map<string, Agent>();
	readonly connections = new Set<Connection>();
	/** Every frame that a client has sent. */
	readonly frames: Fields[] = [];
	/** Events that await their acknowledgement, by MsgId. They are sent again after a login. */
	readonly unacknowledged = new Map<unknown, { agent: Agent; frame: Fields }>();
	readonly frameFaults: FrameFault[] = [];
	appId = '00000000-0000-4000-8000-0000000000a5';
	secret = 'secret-sample-agent-socket';
	clockOffsetMs = 0;
	private lastEventSeqId = 0;
	private readonly webSockets = new WebSocketServer({ noServer: true, autoPong: false });

	constructor() {
		super();
		for (const id of ['1', '2', '3']) this.agent(id);
	}

	get credentials() {
		const { tokenScheme, timestampUnit, capitalisesMethods: capitalizeMethods } = this.readings;
		const { appId, secret } = this;
		const socketUrl = this.url.replace('http', 'ws') + PATH;
		return { socketUrl, appId, secret, tokenScheme, timestampUnit, capitalizeMethods };
	}

	/** The agent with this ID, created if there is none. Agents 1 to 3 exist from the start. */
	agent(id: string) {
		const agent: Agent =
			this.agents.get(id) ?? new Agent(id, (method, fields) => this.publish(agent, method, fields));
		this.agents.set(id, agent);
		return agent;
	}

	/** The requests received so far, of one method or of all. */
	received(method?: string) {
		return this.frames.filter(
			({ MsgType, Method }) => MsgType === 'REQ' && (!method || Method === this.spell(method)),
		);
	}

	/** Makes the open connections go silent without closing, as behind a dead router. */
	silence() {
		for (const connection of this.connections) connection.isSilent = true;
	}

	sendRaw(text: string) {
		for (const { socket } of this.connections) socket.send(text);
	}

	protected handle(): SimulatorReply {
		return { status: 426, headers: { date: this.date }, body: 'Upgrade Required' };
	}

	protected override upgrade(request: SimulatorRequest, { message, socket, head }: Upgrade) {
		const { reply, connection } = this.faults.next(request);
		if (connection === 'hang') return void socket.resume().on('end', () => socket.destroy());
		if (connection) return void socket.destroy();
		const status = reply?.status ?? handshakeRefusal(this, request);
		if (status) {
			socket.end(`HTTP/1.1 ${status} Refused\r\nDate: ${this.date}\r\nContent-Length: 0\r\n\r\n`);
			return;
		}
		this.webSockets.handleUpgrade(message, socket, head, (webSocket) => this.accept(webSocket));
	}

	now() {
		return Date.now() + this.clockOffsetMs;
	}

	private get date() {
		return new Date(this.now()).toUTCString();
	}

	private spell(method: string) {
		const { misspellsHangup, capitalisesMethods } = this.readings;
		const name = misspellsHangup && method === 'agentHangup' ? 'agnetHangup' : method;
		return capitalisesMethods ? name.charAt(0).toUpperCase() + name.slice(1) : name;
	}

	private accept(socket: WebSocket) {
		const connection: Connection = { socket, lastRequestSeqId: 0 };
		this.connections.add(connection);
		socket.on('error', () => socket.terminate());
		socket.on('ping', (data) => {
			if (!connection.isSilent) socket.pong(data);
		});
		socket.on('message', (data: Buffer) => {
			if (!connection.isSilent) this.receive(connection, parseJson(data.toString()));
		});
		socket.on('close', () => {
			this.connections.delete(connection);
			const { agent } = connection;
			if (agent && this.readings.signsOutOnClose && this.connectionsOf(agent).length === 0) {
				agent.setState('offline');
			}
		});
	}

	private connectionsOf(agent: Agent) {
		return [...this.connections].filter((connection) => connection.agent === agent);
	}

	private send({ socket, isSilent }: Connection, frame: Fields) {
		if (!isSilent) socket.send(JSON.stringify({ Ver: '1.0', Timestamp: this.now(), ...frame }));
	}

	private eventFrame(method: string, fields: Fields = {}) {
		return {
			SeqId: ++this.lastEventSeqId,
			MsgId: randomUUID(),
			MsgType: this.readings.eventType,
			Timestamp: this.now(),
			Method: this.spell(method),
			...(this.readings.nestsEventFields ? { Data: fields } : fields),
		};
	}

	private publish(agent: Agent, method: string, fields?: Fields) {
		const frame = this.eventFrame(method, fields);
		for (const connection of this.connectionsOf(agent)) {
			if (frame.MsgType === 'EVT') this.unacknowledged.set(frame.MsgId, { agent, frame });
			this.send(connection, frame);
			if (this.readings.resendsEvents) this.send(connection, frame);
		}
	}

	private receive(connection: Connection, parsed: unknown) {
		if (typeof parsed !== 'object' || !parsed) return connection.socket.close(1007);
		const frame: Fields = { ...parsed };
		if (this.frames.push(frame) > MAX_RECORDED_FRAMES) {
			this.frames.splice(0, MAX_RECORDED_FRAMES / 2);
		}
		if (frame.MsgType === 'ACK') return this.acknowledge(frame);

		const { beforeLogin } = this.readings;
		if (!connection.agent && frame.Method !== this.spell('login')) {
			if (beforeLogin === 'ignore') return;
			if (beforeLogin === 'close') return connection.socket.close(1008);
		}
		const index = this.frameFaults.findIndex(({ method }) => this.spell(method) === frame.Method);
		const [fault] = index < 0 ? [] : this.frameFaults.splice(index, 1);
		const { SeqId, MsgId, Method } = frame;
		const reply = {
			SeqId,
			MsgId,
			MsgType: 'REP',
			Method,
			...this.outcome(connection, frame, fault),
		};
		if (fault?.lose === 'connection') connection.socket.terminate();
		else if (fault?.delayMs) setTimeout(() => this.send(connection, reply), fault.delayMs).unref();
		else if (!fault?.lose) this.send(connection, reply);
	}

	private acknowledge({ Ver, MsgId, SeqId, Method, Timestamp }: Fields) {
		const event = this.unacknowledged.get(MsgId)?.frame;
		const hasHeader = Ver === '1.0' && typeof Timestamp === 'number';
		if (hasHeader && event?.SeqId === SeqId && event?.Method === Method) {
			this.unacknowledged.delete(MsgId);
		}
	}

	private outcome(connection: Connection, frame: Fields, fault?: FrameFault) {
		try {
			if (fault?.refuseWith) throw fault.refuseWith;
			return Object.assign({ ErrCode: '000000', ErrDesc: 'OK' }, this.execute(connection, frame));
		} catch (error) {
			if (!(error instanceof Refusal)) throw error;
			return { ErrCode: error.code, ErrDesc: error.message };
		}
	}

	private execute(connection: Connection, frame: Fields) {
		const agent = this.checkHeader(connection, frame);
		const command = Object.entries(COMMANDS).find(
			([name]) => this.spell(name) === frame.Method,
		)?.[1];
		if (!command) throw new Refusal('Unknown Method');
		checkFieldNames(frame, command.fields);

		if (command === COMMANDS.login) this.signIn(connection, agent, frame);
		else if (connection.agent !== agent && this.readings.beforeLogin !== 'serve') {
			throw new Refusal('The agent has not signed in on this connection');
		} else if (agent.state === 'offline' && command !== COMMANDS.getState) {
			throw new Refusal('The agent is offline');
		}
		return command.run(agent, frame);
	}

	private checkHeader(connection: Connection, frame: Fields) {
		const { SeqId, Timestamp } = frame;
		textField(frame, 'Ver', /^1\.0$/);
		textField(frame, 'MsgType', /^REQ$/);
		textField(frame, 'MsgId', /^[\da-f-]{36}$/);
		if (typeof SeqId !== 'number' || SeqId <= connection.lastRequestSeqId) {
			throw new Refusal('Invalid SeqId');
		}
		connection.lastRequestSeqId = SeqId;
		if (typeof Timestamp !== 'number' || Timestamp < 1e12) throw new Refusal('Invalid Timestamp');
		if (frame.AppId !== this.appId) throw new Refusal('AppId AppNotFound or forbidden', '100002');
		const agent = this.agents.get(textField(frame, 'AgentId', /^\d{1,32}$/));
		if (!agent) throw new Refusal('RecordNotFound', '100018');
		return agent;
	}

	private signIn(connection: Connection, agent: Agent, frame: Fields) {
		checkLoginToken(this, agent.id, frame);
		for (const other of this.readings.oneConnectionPerAgent ? this.connectionsOf(agent) : []) {
			if (other === connection) continue;
			this.send(other, this.eventFrame('disconnect', { Reason: 'Signed in elsewhere' }));
			other.agent = undefined;
			other.socket.close();
		}
		connection.agent = agent;
		for (const waiting of this.unacknowledged.values()) {
			if (waiting.agent === agent) this.send(connection, waiting.frame);
		}
	}
}

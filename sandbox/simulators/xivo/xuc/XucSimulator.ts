import { WebSocketServer, type WebSocket } from 'ws';
import { htmlPage } from '../../shared/faults';
import { parseJson, type SimulatorReply, type SimulatorRequest } from '../../shared/messages';
import { Simulator, type Upgrade } from '../../shared/Simulator';
import { runCommand } from './commands';
import { isRecord } from './commands/command';
import { greet } from './greeting';
import { Pbx } from './Pbx';
import { DEFAULT_READINGS, type Readings } from './readings';
import { Session } from './Session';
import { sampleState, type Seed, type User } from './state';
import { Tokens } from './Tokens';

const API = '/xuc/api/2.0';
const MAX_RECORDED_FRAMES = 100_000;

const PING_ANSWERS = {
	typed: '{"msgType":"Pong","ctiMessage":{}}',
	untyped: '{"claz":"pong"}',
	text: 'pong',
};

type Frame = Record<string, unknown>;

/** XiVO's CTI server: a login over HTTP, then commands and events on a WebSocket. */
export class XucSimulator extends Simulator {
	readonly readings: Readings = { ...DEFAULT_READINGS };
	/** Changes made here, through `agents`, `queues`, `calls` and `callbacks`, are announced. */
	readonly pbx = new Pbx(this.readings);
	readonly tokens = new Tokens();
	/** Every frame that clients sent, pings apart. */
	readonly frames: Frame[] = [];
	/** What was wrong with each frame that xuc couldn't read. */
	readonly badFrames: string[] = [];
	pings = 0;
	/** Called before each command is carried out. Returning false loses the command. */
	onCommand?: (frame: Frame, session: Session) => unknown;

	// A real xuc sits behind proxies, so a client can't count on the WebSocket's own pong.
	private readonly webSockets = new WebSocketServer({ noServer: true, autoPong: false });

	constructor(readings: Partial<Readings> = {}) {
		super();
		Object.assign(this.readings, readings);
	}

	get state() {
		return this.pbx.state;
	}

	/** An administrator, who is also agent 1 on line 10001. */
	get credentials() {
		return this.credentialsOf('sample-admin');
	}

	/** `sample-supervisor` is agent 2 and sees group 2 and queue 2; `sample-robot` has no phone. */
	credentialsOf(login: string) {
		const password = this.state.users.find((user) => user.login === login)?.password ?? '';
		return { baseUrl: this.url, username: login, password };
	}

	seed(seed: Seed) {
		this.pbx.state = sampleState(seed);
		return this;
	}

	expireTokens() {
		this.tokens.expireAll();
		if (this.readings.socketOutlivesToken) return;
		for (const { socket } of this.pbx.sessions) socket.close(1008);
	}

	/** The open sockets stay open, but nothing passes on them any more. New ones work. */
	goSilent() {
		for (const session of this.pbx.sessions) session.isSilent = true;
	}

	/** Sends any frame, or any text, to every client. */
	push(frame: object | string) {
		const text = typeof frame === 'string' ? frame : JSON.stringify(frame);
		for (const session of this.pbx.sessions) session.sendText(text);
	}

	protected handle(request: SimulatorRequest): SimulatorReply {
		const route = `${request.method} ${request.path}`;
		if (route === `POST ${API}/auth/login`) return this.login(request);
		if (route === `GET ${API}/auth/check`) return this.checkToken(request);
		return htmlPage(404);
	}

	protected override upgrade(request: SimulatorRequest, upgrade: Upgrade) {
		if (request.path !== `${API}/cti`) return super.upgrade(request, upgrade);
		const { token = '' } = request.query;
		const user = this.tokens.check(token);
		if (typeof user === 'string' && this.readings.badToken === 'refusedUpgrade') {
			return void upgrade.socket.end('HTTP/1.1 401 Unauthorized\r\nConnection: close\r\n\r\n');
		}
		this.webSockets.handleUpgrade(upgrade.message, upgrade.socket, upgrade.head, (socket) => {
			socket.on('error', () => socket.terminate());
			if (typeof user === 'string') this.turnAway(socket, this.readings.badToken);
			else this.admit(socket, user, token);
		});
	}

	private login({ body, headers }: SimulatorRequest): SimulatorReply {
		const isJson = headers['content-type']?.startsWith('application/json');
		const { login, password } = isJson && isRecord(body) ? body : ({} as Frame);
		if (typeof login !== 'string' || typeof password !== 'string') {
			return { status: 400, body: { error: 'InvalidJson', message: 'Unreadable login request' } };
		}
		const user = this.state.users.find((each) => each.login === login);
		if (user?.password !== password) return this.refusal('InvalidCredentials');

		const seconds = this.tokens.lifeSeconds;
		const ttls = { seconds, milliseconds: seconds * 1000, text: `${seconds}`, absent: undefined };
		return { body: { login, token: this.tokens.issue(user), TTL: ttls[this.readings.ttl] } };
	}

	private checkToken({ headers }: SimulatorRequest): SimulatorReply {
		const user = this.tokens.check(/^Bearer (.+)$/.exec(headers.authorization ?? '')?.[1]);
		if (typeof user === 'string') return this.refusal(user);
		return { body: { login: user.login, token: this.tokens.issue(user) } };
	}

	private refusal(error: string): SimulatorReply {
		return { status: this.readings.refusalStatus, body: { error, message: 'Access refused' } };
	}

	private turnAway(socket: WebSocket, how: Readings['badToken']) {
		const send = (msgType: string, text: string) =>
			socket.send(JSON.stringify({ msgType, ctiMessage: { Error: text } }));
		if (how === 'loggedOnError') send('LoggedOnError', 'loggedOnFailed');
		if (how === 'error') send('Error', 'Invalid token');
		if (how === 'loggedOnError' || how === 'close') socket.close();
	}

	private admit(socket: WebSocket, user: User, token: string) {
		const { pbx, readings } = this;
		const earlier = [...pbx.sessions].filter(
			(other) => other.user === user && other.socket.readyState === other.socket.OPEN,
		);
		if (earlier.length && readings.secondConnection === 'refused') {
			return this.turnAway(socket, 'loggedOnError');
		}
		if (readings.secondConnection === 'evictsFirst') {
			for (const other of earlier) other.socket.close();
		}

		const session = new Session(socket, user, token, readings);
		const closeAfter = (ms: number) => setTimeout(() => socket.close(1008), ms).unref();
		const idle = readings.idleTimeoutMs ? closeAfter(readings.idleTimeoutMs) : undefined;
		const expiry = readings.socketOutlivesToken ? undefined : closeAfter(this.tokens.msLeft(token));
		socket.on('message', (data: Buffer) => {
			idle?.refresh();
			if (!session.isSilent) this.receive(session, parseJson(data.toString()));
		});
		socket.on('close', () => {
			clearTimeout(idle);
			clearTimeout(expiry);
			pbx.sessions.delete(session);
			if (readings.closingLogsAgentOut && user.agentId) pbx.agents.logout(user.agentId);
		});
		pbx.sessions.add(session);
		greet({ pbx, session });
	}

	private receive(session: Session, frame: unknown) {
		if (!isRecord(frame)) return this.reject(session, 'Not a JSON object');
		if (frame.claz === 'ping') {
			const { pingAnswer } = this.readings;
			this.pings++;
			if (pingAnswer !== 'none') session.sendText(PING_ANSWERS[pingAnswer]);
			return;
		}
		if (this.frames.push(frame) > MAX_RECORDED_FRAMES) {
			this.frames.splice(0, MAX_RECORDED_FRAMES / 2);
		}
		session.throttled(() => {
			if (this.onCommand?.(frame, session) === false) return;
			const fault = runCommand({ pbx: this.pbx, session }, frame);
			if (fault) this.reject(session, fault);
		});
	}

	private reject(session: Session, fault: string) {
		this.badFrames.push(fault);
		if (this.readings.badCommand === 'error') session.sendError(fault);
		if (this.readings.badCommand === 'close') session.socket.close(1003);
	}
}

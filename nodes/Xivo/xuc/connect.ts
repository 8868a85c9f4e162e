import { optionalValue, type Credential } from '../../../core/credentials';
import { factsOf, messageOf, sentences, VendorError } from '../../../core/errors';
import { asNumber, asRecord, asText } from '../../../core/json';
import { withQuery } from '../../../core/network/http';
import type { Network } from '../../../core/network/Network';
import type { Reply } from '../../../core/network/Reply';
import { withToken, type Token } from '../../../core/signIn';
import { HOUR, SECOND } from '../../../core/time';
import { loginRequest, xucRoot } from '../../../credentials/XivoCtiApi.credentials';
import { XucSocket, type Listener } from './XucSocket';

/** The unit of `TTL` is undocumented. If it isn't seconds, the first refusal renews the token. */
const LONGEST_TOKEN_LIFE_MS = HOUR;
/** xuc itself gives up on a session after 10 s. */
const LOGGED_ON_MS = 12 * SECOND;
const NO_SESSION = 'NoSession';

const WHERE_XUC_IS =
	"'Base URL' must be the address of xuc, the XiVO CC server that the agents' web apps use (port 8090 by default), not that of the XiVO PBX";

function loginRefusal(reply: Reply) {
	const { error, message } = asRecord(reply.tryJson());
	const code = asText(error) ?? '';
	if (/Credentials|User|Password/.test(code)) {
		return new VendorError('XiVO refused the user name or password', {
			advice:
				"Use the login and password of a XiVO user whose CTI login is enabled. A Web Services Access account won't do",
			code,
			refusedSignIn: true,
		});
	}
	if (code === 'UnhandledError' || code === 'InvalidJson') {
		return reply.refusal(asText(message), { code, transient: code === 'UnhandledError' });
	}
	if (reply.status >= 500 || [407, 408, 429].includes(reply.status)) return reply.refusal();
	const isRedirect = reply.status >= 300 && reply.status < 400;
	return new VendorError(`The server answered, but not as XiVO's xuc does (HTTP ${reply.status})`, {
		advice: sentences(WHERE_XUC_IS, isRedirect && factsOf(reply.refusal()).advice),
	});
}

function pointToXuc(error: unknown): never {
	const { unsent, transient, advice } = factsOf(error);
	const isUnreachable = error instanceof VendorError && unsent && transient;
	throw isUnreachable ? error.with({ advice: sentences(advice, WHERE_XUC_IS) }) : error;
}

async function signIn(credential: Credential, network: Network): Promise<Token> {
	const reply = await network.send(loginRequest(credential)).catch(pointToXuc);
	const body = asRecord(reply.tryJson());
	const token = asText(body.token);
	// The statuses are undocumented, and a refusal may come inside a 200.
	if (!reply.ok || body.error || !token) throw loginRefusal(reply);
	const lifetimeMs = Math.min((asNumber(body.TTL) || Infinity) * SECOND, LONGEST_TOKEN_LIFE_MS);
	return { token, lifetimeMs };
}

async function awaitSession(socket: XucSocket, network: Network) {
	try {
		if (await socket.greeting('LoggedOn', Math.min(LOGGED_ON_MS, network.timeoutMs))) return;
		throw new VendorError('XiVO stayed silent');
	} catch (error) {
		socket.abandon();
		if (network.signal.aborted) throw error;
		throw new VendorError(`The password is right, but no session began. ${messageOf(error)}`, {
			advice:
				"Check that the user's CTI login is enabled and has a profile, that xuc can reach the PBX, and that the user isn't connected elsewhere",
			code: NO_SESSION,
			transient: true,
			unsent: true,
		});
	}
}

/** Depending on its version, xuc refuses a stale token at the upgrade, afterwards or in silence. */
function isTokenRefused(error: unknown) {
	const { code, httpStatus } = factsOf(error);
	return code === NO_SESSION || [400, 401, 403].includes(httpStatus ?? 0);
}

function sendGapMs(credential: Credential) {
	const perSecond = asNumber(optionalValue(credential, 'commandsPerSecond')) ?? 0;
	return perSecond > 0 ? SECOND / perSecond : 0;
}

/** Signs in, opens the socket, and waits until it takes commands. */
export function connectToXuc(credential: Credential, network: Network, listener?: Listener) {
	const open = async (token: string) => {
		const webSocket = await network.openSocket(withQuery(`${xucRoot(credential)}/cti`, { token }));
		const socket = new XucSocket(webSocket, network, sendGapMs(credential), listener);
		await awaitSession(socket, network);
		return socket;
	};
	return withToken(network, () => signIn(credential, network), open, isTokenRefused);
}

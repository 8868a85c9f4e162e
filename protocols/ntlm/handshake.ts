import type { IncomingHttpHeaders } from 'node:http';
import type { Socket } from 'node:net';
import { TLSSocket } from 'node:tls';
import { channelBinding } from './channelBinding';
import { negotiateMessage } from './messages';
import { NtlmError } from './NtlmError';
import { type Account, answerChallenge } from './responses';

/** `Negotiate` takes the same raw messages, on a server that doesn't insist on Kerberos. */
const SCHEMES = ['NTLM', 'Negotiate'];

export interface NtlmReply {
	status: number;
	headers: IncomingHttpHeaders;
	socket?: Socket;
}

/** Takes `DOMAIN\user` and `user@realm` as Windows does: either says its own domain. */
export function windowsAccount(name: string, password: string, domain = ''): Account {
	const slash = name.indexOf('\\');
	if (slash >= 0)
		return { domain: name.slice(0, slash), username: name.slice(slash + 1), password };
	return { domain: name.includes('@') ? '' : domain, username: name, password };
}

/** On a new connection the right answer is refused just like a wrong password. */
const brokenHandshake = () =>
	new NtlmError('The connection closed in the middle of the NTLM handshake');

/** The data that came with a scheme: empty if it came bare, undefined if it isn't offered. */
function offered({ headers }: NtlmReply, scheme: string) {
	const challenges = String(headers['www-authenticate'] ?? '').split(',');
	for (const challenge of challenges) {
		const [name, data = ''] = challenge.trim().split(/\s+/);
		if (name?.toLowerCase() === scheme.toLowerCase()) return data;
	}
	return undefined;
}

/**
 * Makes one HTTP request under NTLMv2, and returns the last reply: a 401 is a refusal of the account.
 * NTLM authenticates a connection, so `send` must use the same one each time.
 */
export async function sendWithNtlm<Reply extends NtlmReply>(
	account: Account,
	hostname: string,
	send: (headers: Record<string, string>) => Promise<Reply>,
): Promise<{ reply: Reply; wasPasswordTried: boolean }> {
	// A load balancer's cookie keeps the steps on one server.
	const cookies = new Map<string, string>();
	let certificate: Buffer | undefined;
	const step = async (authorization?: string) => {
		const cookie = [...cookies.values()].join('; ');
		const reply = await send({
			...(authorization && { authorization }),
			...(cookie && { cookie }),
		});
		for (const line of reply.headers['set-cookie'] ?? []) {
			const [pair = ''] = line.split(';');
			cookies.set(pair.slice(0, pair.indexOf('=')), pair);
		}
		// A resumed TLS session shows no certificate, so an earlier step's is kept.
		if (reply.socket instanceof TLSSocket)
			certificate = reply.socket.getPeerCertificate()?.raw ?? certificate;
		return reply;
	};

	const offer = await step();
	if (offer.status !== 401) return { reply: offer, wasPasswordTried: false };
	const scheme = SCHEMES.find((each) => offered(offer, each) !== undefined);
	if (!scheme) throw new NtlmError('The server offers neither NTLM nor Negotiate');

	const negotiate = negotiateMessage();
	const reply = await step(`${scheme} ${negotiate.toString('base64')}`);
	if (reply.status !== 401) return { reply, wasPasswordTried: false };
	const challenge = offered(reply, scheme);
	if (!challenge)
		throw new NtlmError('The server sent no NTLM challenge: it may allow only Kerberos');
	if (reply.headers.connection?.toLowerCase() === 'close') throw brokenHandshake();

	const target = {
		serviceName: `HTTP/${hostname}`,
		channelBinding: certificate && channelBinding(certificate),
	};
	const answer = answerChallenge(account, target, negotiate, Buffer.from(challenge, 'base64'));
	const verdict = await step(`${scheme} ${answer.toString('base64')}`);
	if (verdict.status === 401 && verdict.socket !== reply.socket) throw brokenHandshake();
	return { reply: verdict, wasPasswordTried: true };
}

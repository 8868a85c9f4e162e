import { randomBytes } from 'node:crypto';
import type { Socket } from 'node:net';
import { TLSSocket } from 'node:tls';
import type { SimulatorReply } from '../../shared/messages';
import { hmacMd5, md4, md5, sha256 } from './bytes';

const FLAGS = 0xa2898205;
const PAIR = { domain: 2, flags: 6, timestamp: 7, channelBinding: 10 };
const MIC = { start: 72, end: 88 };

const utf16 = (text: string) => Buffer.from(text, 'utf16le');

function field(message: Buffer, at: number) {
	const offset = message.readUInt32LE(at + 4);
	return message.subarray(offset, offset + message.readUInt16LE(at));
}

function findPair(pairs: Buffer, id: number): Buffer | undefined {
	if (pairs.length < 4 || pairs.readUInt16LE(0) === 0) return undefined;
	const end = 4 + pairs.readUInt16LE(2);
	return pairs.readUInt16LE(0) === id ? pairs.subarray(4, end) : findPair(pairs.subarray(end), id);
}

function challengeMessage(domain: string) {
	const pair = (id: number, value: Buffer) => Buffer.from([id, 0, value.length, 0, ...value]);
	const time = Buffer.alloc(8);
	time.writeBigUInt64LE(BigInt(Date.now() - Date.UTC(1601, 0)) * 10_000n);
	const info = Buffer.concat([
		pair(PAIR.domain, utf16(domain)),
		pair(PAIR.timestamp, time),
		Buffer.alloc(4),
	]);
	const head = Buffer.alloc(56);
	head.write('NTLMSSP\0\x02');
	head.writeUInt32LE(head.length, 16);
	head.writeUInt32LE(FLAGS, 20);
	randomBytes(8).copy(head, 24);
	head.writeUInt16LE(info.length, 40);
	head.writeUInt16LE(info.length, 42);
	head.writeUInt32LE(head.length, 44);
	return Buffer.concat([head, info]);
}

function channelBinding(socket: TLSSocket) {
	const certificate = socket.getX509Certificate()?.raw ?? Buffer.alloc(0);
	const data = Buffer.concat([Buffer.from('tls-server-end-point:'), sha256(certificate)]);
	return md5(Buffer.concat([Buffer.alloc(16), Buffer.from([data.length, 0, 0, 0]), data]));
}

/** Windows authentication at its strictest: NTLMv2 alone, with a MIC and, on TLS, channel binding. */
export class WindowsLogon {
	domain = 'EXAMPLE';
	schemes = ['Negotiate', 'NTLM'];
	/** Passwords by user name, in lower case. */
	readonly accounts = new Map<string, string>();
	/** The attempts that would count toward locking an account. */
	failures = 0;
	private readonly handshakes = new WeakMap<Socket, { negotiate: Buffer; challenge: Buffer }>();

	/** Gives the user's name once it is proven, and until then the 401 that asks for more. */
	authenticate(authorization: string, socket: Socket): string | SimulatorReply {
		const ask = (challenges: string[]) => ({
			status: 401,
			headers: { 'www-authenticate': challenges },
		});
		const [scheme = '', encoded = ''] = authorization.split(' ');
		const message = Buffer.from(encoded, 'base64');
		const isNtlm = message.length >= 40 && message.toString('latin1', 0, 8) === 'NTLMSSP\0';
		if (!isNtlm || !this.schemes.includes(scheme)) return ask(this.schemes);

		if (message.readUInt32LE(8) === 1) {
			const challenge = challengeMessage(this.domain);
			this.handshakes.set(socket, { negotiate: message, challenge });
			return ask([`${scheme} ${challenge.toString('base64')}`]);
		}
		const user = this.verify(message, socket);
		if (!user) this.failures++;
		return user ?? ask(this.schemes);
	}

	private verify(message: Buffer, socket: Socket) {
		const handshake = this.handshakes.get(socket);
		this.handshakes.delete(socket);
		if (!handshake || message.length < MIC.end) return undefined;

		const domain = field(message, 28).toString('utf16le');
		const user = field(message, 36).toString('utf16le');
		const name = user.toLowerCase().replace(/@example\.com$/, '');
		const password = this.accounts.get(name);
		if (!password || !['', this.domain].includes(domain.toUpperCase())) return undefined;

		const key = hmacMd5(md4(utf16(password)), utf16(user.toUpperCase() + domain));
		const response = field(message, 20);
		const [proof, blob] = [response.subarray(0, 16), response.subarray(16)];
		const pairs = blob.subarray(28);
		const unsigned = Buffer.from(message).fill(0, MIC.start, MIC.end);
		const mic = hmacMd5(hmacMd5(key, proof), handshake.negotiate, handshake.challenge, unsigned);
		const isProven =
			proof.equals(hmacMd5(key, handshake.challenge.subarray(24, 32), blob)) &&
			(findPair(pairs, PAIR.flags)?.[0] ?? 0) & 2 &&
			mic.equals(message.subarray(MIC.start, MIC.end)) &&
			(!(socket instanceof TLSSocket) ||
				findPair(pairs, PAIR.channelBinding)?.equals(channelBinding(socket)));
		return isProven ? name : undefined;
	}
}

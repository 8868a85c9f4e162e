import { createHmac, randomBytes } from 'node:crypto';
import jsMd4 from 'js-md4';
import {
	authenticateMessage,
	encodePairs,
	MIC_OFFSET,
	PAIR,
	parseChallenge,
	uint32,
	utf16,
} from './messages';
import type { Challenge } from './messages';

const MIC_IS_PRESENT = 0x2;

// The library's types describe its ES module; in CommonJS the function is the module itself.
const md4 = jsMd4 as unknown as typeof jsMd4.md4;

export interface Account {
	domain: string;
	username: string;
	password: string;
}

/** Ties the answer to one service and one TLS certificate, so that it can't be relayed to another. */
export interface Target {
	serviceName: string;
	channelBinding?: Buffer;
}

const hmacMd5 = (key: Buffer, ...parts: Buffer[]) =>
	createHmac('md5', key).update(Buffer.concat(parts)).digest();

/** Windows maps case letter by letter: "ß" stays, where JavaScript would make it "SS". */
const upperCase = (text: string) =>
	text.replace(/[^]/g, (letter) =>
		letter.toUpperCase().length === 1 ? letter.toUpperCase() : letter,
	);

function fileTimeNow() {
	const time = Buffer.alloc(8);
	time.writeBigUInt64LE(BigInt(Date.now() - Date.UTC(1601, 0)) * 10_000n);
	return time;
}

/** MS-NLMP 3.3.2. */
export function computeResponses(
	{ domain, username, password }: Account,
	{ serverChallenge, pairs }: Challenge,
	clientChallenge: Buffer = randomBytes(8),
	time: Buffer = pairs.get(PAIR.timestamp) ?? fileTimeNow(),
) {
	const key = hmacMd5(Buffer.from(md4.array(utf16(password))), utf16(upperCase(username) + domain));
	const reserved = uint32(0);
	const blob = Buffer.concat([
		uint32(0x0101),
		reserved,
		time,
		clientChallenge,
		reserved,
		encodePairs(pairs),
		reserved,
	]);
	const proof = hmacMd5(key, serverChallenge, blob);
	return {
		ntResponse: Buffer.concat([proof, blob]),
		lmResponse: pairs.has(PAIR.timestamp)
			? Buffer.alloc(24)
			: Buffer.concat([hmacMd5(key, serverChallenge, clientChallenge), clientChallenge]),
		sessionKey: hmacMd5(key, proof),
	};
}

/** The handshake's last message, from the exact bytes of the first two. */
export function answerChallenge(
	account: Account,
	target: Target,
	negotiate: Buffer,
	challengeBytes: Buffer,
) {
	const challenge = parseChallenge(challengeBytes);
	const { pairs } = challenge;
	// A server that sends no time is too old to know of the MIC.
	const hasMic = pairs.has(PAIR.timestamp);
	if (hasMic)
		pairs.set(PAIR.flags, uint32((pairs.get(PAIR.flags)?.readUInt32LE() ?? 0) | MIC_IS_PRESENT));
	// Both are always ours: a relay could otherwise plant its victim's values in the challenge.
	pairs.set(PAIR.targetName, utf16(target.serviceName));
	pairs.set(PAIR.channelBinding, target.channelBinding ?? Buffer.alloc(16));

	const { sessionKey, ...responses } = computeResponses(account, challenge);
	const { domain, username } = account;
	const message = authenticateMessage(challenge, { ...responses, domain, username });
	if (hasMic) hmacMd5(sessionKey, negotiate, challengeBytes, message).copy(message, MIC_OFFSET);
	return message;
}

import { NtlmError } from './NtlmError';

const SIGNATURE = Buffer.from('NTLMSSP\0');
const TYPE = { negotiate: 1, challenge: 2, authenticate: 3 };

const FLAG = {
	unicode: 0x1,
	requestTarget: 0x4,
	ntlm: 0x200,
	alwaysSign: 0x8000,
	extendedSessionSecurity: 0x8_0000,
	targetInfo: 0x80_0000,
	version: 0x200_0000,
	bits128: 0x2000_0000,
	bits56: 0x8000_0000,
};
/** No signing, sealing or key exchange: HTTP uses none of them. */
const OUR_FLAGS = Object.values(FLAG).reduce((all, flag) => all + flag) - FLAG.targetInfo;

/** Optional in the specification, but some servers can't read a message without it. */
const VERSION = Buffer.from('0a0000000000000f', 'hex');

const CHALLENGE_HEAD_SIZE = 48;
const AUTHENTICATE_HEAD_SIZE = 88;
const MAX_FIELD_SIZE = 0xffff;
export const MIC_OFFSET = 72;

export const PAIR = { end: 0, flags: 6, timestamp: 7, targetName: 9, channelBinding: 10 };
const PAIR_SIZES = new Map([
	[PAIR.flags, 4],
	[PAIR.timestamp, 8],
]);

/** The values of the "target info", by ID, in the server's order. */
export type Pairs = Map<number, Buffer>;

export interface Challenge {
	flags: number;
	serverChallenge: Buffer;
	pairs: Pairs;
}

export interface Answer {
	lmResponse: Buffer;
	ntResponse: Buffer;
	domain: string;
	username: string;
}

export const utf16 = (text: string) => Buffer.from(text, 'utf16le');

export function uint32(value: number) {
	const bytes = Buffer.alloc(4);
	bytes.writeUInt32LE(value >>> 0);
	return bytes;
}

const malformed = (why: string) => new NtlmError(`The server's NTLM challenge ${why}`);

export const negotiateMessage = () =>
	Buffer.concat([SIGNATURE, uint32(TYPE.negotiate), uint32(OUR_FLAGS), Buffer.alloc(16), VERSION]);

function parsePairs(bytes: Buffer) {
	const pairs: Pairs = new Map();
	for (let at = 0; at + 4 <= bytes.length;) {
		const [id, size] = [bytes.readUInt16LE(at), bytes.readUInt16LE(at + 2)];
		if (id === PAIR.end) return pairs;
		if (size !== (PAIR_SIZES.get(id) ?? size)) throw malformed('has a value of the wrong size');
		pairs.set(id, bytes.subarray(at + 4, at + 4 + size));
		at += 4 + size;
	}
	throw malformed('is cut short');
}

export function encodePairs(pairs: Pairs) {
	const encoded = [...pairs].flatMap(([id, value]) => [uint32(id | (value.length << 16)), value]);
	return Buffer.concat([...encoded, uint32(PAIR.end)]);
}

export function parseChallenge(message: Buffer): Challenge {
	const head = Buffer.concat([SIGNATURE, uint32(TYPE.challenge)]);
	if (!message.subarray(0, head.length).equals(head)) throw malformed('is not an NTLM challenge');
	if (message.length < CHALLENGE_HEAD_SIZE || message.readUInt16LE(40) === 0) {
		throw malformed('allows only NTLMv1, which is unsafe');
	}
	const flags = message.readUInt32LE(20);
	if (!(flags & FLAG.unicode)) throw malformed('does not allow Unicode');

	const start = message.readUInt32LE(44);
	const end = start + message.readUInt16LE(40);
	if (start < CHALLENGE_HEAD_SIZE || end > message.length) throw malformed('is cut short');
	const pairs = parsePairs(message.subarray(start, end));
	return { flags, serverChallenge: message.subarray(24, 32), pairs };
}

/** The MIC is left zero, since it is computed over this message. */
export function authenticateMessage({ flags }: Challenge, answer: Answer) {
	const [workstation, sessionKey] = [Buffer.alloc(0), Buffer.alloc(0)];
	const { lmResponse, ntResponse, domain, username } = answer;
	const values = [lmResponse, ntResponse, utf16(domain), utf16(username), workstation, sessionKey];

	let offset = AUTHENTICATE_HEAD_SIZE;
	const fields = values.flatMap(({ length }) => {
		if (length > MAX_FIELD_SIZE) throw new NtlmError('A value is too long for an NTLM message');
		offset += length;
		return [uint32(length | (length << 16)), uint32(offset - length)];
	});
	const agreed = uint32((flags & OUR_FLAGS) | FLAG.targetInfo | FLAG.version);
	const mic = Buffer.alloc(16);
	return Buffer.concat([
		SIGNATURE,
		uint32(TYPE.authenticate),
		...fields,
		agreed,
		VERSION,
		mic,
		...values,
	]);
}

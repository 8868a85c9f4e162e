import { execFileSync } from 'node:child_process';
import { createHash, X509Certificate } from 'node:crypto';
import fc from 'fast-check';
import { NtlmError, sendWithNtlm, windowsAccount } from '../../../protocols/ntlm';
import { bindingOfHash, channelBinding } from '../../../protocols/ntlm/channelBinding';
import { negotiateMessage, parseChallenge } from '../../../protocols/ntlm/messages';
import { answerChallenge, computeResponses } from '../../../protocols/ntlm/responses';

const hex = (text) => Buffer.from(text, 'hex');
const seeded = { seed: 20_240_601, numRuns: 2000 };

// The inputs of MS-NLMP 4.2.4.
const account = { username: 'User', domain: 'Domain', password: 'Password' };
const NAMES = '02000c0044006f006d00610069006e0001000c00530065007200760065007200';
const TIMESTAMP = '070008000102030405060708';
const END = '00000000';

function challengeWith(targetInfo) {
	const head = hex(
		`4e544c4d5353500002000000${'00'.repeat(8)}33828ae20123456789abcdef${'00'.repeat(24)}`,
	);
	head.writeUInt16LE(targetInfo.length / 2, 40);
	head.writeUInt32LE(head.length, 44);
	return Buffer.concat([head, hex(targetInfo)]);
}

function answer(challenge, target = {}) {
	const message = answerChallenge(
		account,
		{ serviceName: 'HTTP/a', ...target },
		negotiateMessage(),
		challenge,
	);
	const field = (at) =>
		message.subarray(message.readUInt32LE(at + 4)).toString('hex', 0, message.readUInt16LE(at));
	return { lm: field(12), nt: field(20), mic: message.toString('hex', 72, 88) };
}

describe("the specification's vectors", () => {
	const challenge = parseChallenge(challengeWith(NAMES + END));
	const compute = (who) => computeResponses(who, challenge, Buffer.alloc(8, 0xaa), Buffer.alloc(8));

	test('give the NTLMv2 proof, the LMv2 response and the session key', () => {
		const { ntResponse, lmResponse, sessionKey } = compute(account);
		expect(ntResponse.toString('hex', 0, 16)).toBe('68cd0ab851e51c96aabc927bebef6a1c');
		expect(lmResponse.toString('hex')).toBe('86c35097ac9cec102554764a57cccc19aaaaaaaaaaaaaaaa');
		expect(sessionKey.toString('hex')).toBe('8de40ccadbc14a82f15cb0ad0de95ca3');
	});

	test("ignore the user name's case, letter by letter, and keep the domain's", () => {
		expect(compute({ ...account, username: 'uSER' })).toEqual(compute(account));
		expect(compute({ ...account, username: 'é' })).toEqual(compute({ ...account, username: 'É' }));
		expect(compute({ ...account, username: 'ß' })).not.toEqual(
			compute({ ...account, username: 'SS' }),
		);
		expect(compute({ ...account, domain: 'DOMAIN' })).not.toEqual(compute(account));
	});
});

describe('the answer', () => {
	test("has a MIC, the server's time and no LM response when the server sends a time", () => {
		const { lm, nt, mic } = answer(challengeWith(NAMES + TIMESTAMP + END));
		expect(lm).toBe('00'.repeat(24));
		expect(nt.slice(48, 64)).toBe('0102030405060708');
		expect(nt).toContain('0600040002000000');
		expect(mic).not.toBe('00'.repeat(16));
	});

	test('has no MIC for a server that sends no time', () => {
		expect(answer(challengeWith(NAMES + END)).mic).toBe('00'.repeat(16));
	});

	test("keeps the server's other flags", () => {
		expect(answer(challengeWith(`0600040001000000${TIMESTAMP}${END}`)).nt).toContain(
			'0600040003000000',
		);
	});

	test.each([undefined, Buffer.alloc(16, 0x11)])(
		'never repeats a channel binding from the challenge',
		(own) => {
			const { nt } = answer(challengeWith(`0a001000${'ee'.repeat(16)}${TIMESTAMP}${END}`), {
				channelBinding: own,
			});
			expect(nt).toContain(`0a001000${(own ?? Buffer.alloc(16)).toString('hex')}`);
			expect(nt).not.toContain('ee'.repeat(16));
		},
	);

	test('is never NTLMv1', () => {
		expect(() => answer(challengeWith(''))).toThrow('allows only NTLMv1');
		expect(() => answer(challengeWith('').subarray(0, 32))).toThrow('allows only NTLMv1');
	});
});

describe('channel binding', () => {
	test('has the known value for a known hash', () => {
		const hash = Buffer.from(Array.from({ length: 32 }, (_, index) => index));
		expect(bindingOfHash(hash).toString('hex')).toBe('8f1214c9c9cab8dc3bf866da9aba57a7');
	});

	test.each([
		['rsa:1024 -sha1', 'sha256'],
		['rsa:1024 -sha256', 'sha256'],
		['rsa:1024 -sha384', 'sha384'],
		['rsa:1024 -sha512', 'sha512'],
		['rsa:1024 -sha384 -sigopt rsa_padding_mode:pss', 'sha384'],
		['ec -pkeyopt ec_paramgen_curve:P-256 -sha256', 'sha256'],
		['ec -pkeyopt ec_paramgen_curve:P-256 -sha384', 'sha384'],
	])("hashes OpenSSL's %s certificate with %s", (kind, hash) => {
		const command = `req -x509 -nodes -subj /CN=example.com -keyout - -newkey ${kind}`;
		const { raw } = new X509Certificate(
			execFileSync('openssl', command.split(' '), { stdio: 'pipe' }),
		);
		expect(channelBinding(raw)).toEqual(bindingOfHash(createHash(hash).update(raw).digest()));
	});
});

test.each([
	['sample', 'EXAMPLE', { username: 'sample', domain: 'EXAMPLE' }],
	['OTHER\\sample', 'EXAMPLE', { username: 'sample', domain: 'OTHER' }],
	['sample@example.com', 'EXAMPLE', { username: 'sample@example.com', domain: '' }],
])('the account %s in %s', (name, domain, expected) => {
	expect(windowsAccount(name, 'secret', domain)).toEqual({ ...expected, password: 'secret' });
});

describe('malformed input gives an NtlmError or a result, never a crash', () => {
	const valid = challengeWith(`${NAMES}0600040001000000${TIMESTAMP}${END}`);
	const bytes = fc.uint8Array({ maxLength: 200 }).map((array) => Buffer.from(array));
	const damaged = fc
		.tuple(
			fc.array(fc.tuple(fc.nat(valid.length - 1), fc.nat(255)), { maxLength: 6 }),
			fc.option(fc.nat(valid.length), { freq: 2 }),
		)
		.map(([edits, length]) => {
			const copy = Buffer.from(valid);
			for (const [at, value] of edits) copy[at] = value;
			return copy.subarray(0, length ?? undefined);
		});

	const survives = async (inputs, attempt) => {
		const outcomes = new Set();
		const property = fc.asyncProperty(inputs, async (input) => {
			try {
				await attempt(input);
				outcomes.add('accepted');
			} catch (error) {
				if (!(error instanceof NtlmError)) throw error;
				outcomes.add('refused');
			}
		});
		await fc.assert(property, seeded);
		expect(outcomes).toEqual(new Set(['accepted', 'refused']));
	};

	test('in a challenge', () => survives(fc.oneof(bytes, damaged), answer));

	test('in a certificate', () => survives(bytes, channelBinding));

	test('in the header', () => {
		const data = fc.oneof(
			fc.string(),
			damaged.map((message) => message.toString('base64')),
		);
		const header = fc.tuple(
			fc.constantFrom('NTLM ', 'negotiate ', 'Basic realm="a", NTLM  ', ''),
			data,
		);
		return survives(header, (parts) =>
			sendWithNtlm(account, 'example.com', async () => ({
				status: 401,
				headers: { 'www-authenticate': parts.join('') },
			})),
		);
	});

	test('in a challenge whose answer would not fit a message', () => {
		expect(() => answer(challengeWith(`0100f0ff${'00'.repeat(0xfff0)}${END}`))).toThrow('too long');
	});
});

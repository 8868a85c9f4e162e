import { createHash, randomBytes } from 'node:crypto';
import type { DigestChallenge } from './challenge';

export interface DigestRequest {
	username: string;
	password: string;
	method: string;
	/** The path and query, exactly as in the request line. */
	uri: string;
	/** How many requests have used this challenge, this one included. */
	count?: number;
	clientNonce?: string;
}

/** Node reads and writes headers as one character a byte, so the user's text is put in that form too. */
const asBytes = (text: string) => Buffer.from(text).toString('latin1');

const quote = (text: string) => `"${text.replace(/["\\]/g, '\\$&')}"`;

/** The Authorization header that answers a challenge (RFC 7616). */
export function digestAuthorization(challenge: DigestChallenge, request: DigestRequest) {
	const { realm, nonce, opaque, algorithm, hasQop } = challenge;
	const { method, uri, count = 1, clientNonce = randomBytes(16).toString('hex') } = request;
	const hash = (...parts: string[]) =>
		createHash(challenge.hash).update(parts.join(':'), 'latin1').digest('hex');

	const username = asBytes(request.username);
	const nonceCount = count.toString(16).padStart(8, '0');
	const account = hash(username, realm, asBytes(request.password));
	const secret = /-sess$/i.test(algorithm ?? '') ? hash(account, nonce, clientNonce) : account;
	const protection = hasQop ? [nonceCount, clientNonce, 'auth'] : [];
	const response = hash(secret, nonce, ...protection, hash(method, uri));

	const parameters = [
		`username=${quote(username)}`,
		`realm=${quote(realm)}`,
		`nonce=${quote(nonce)}`,
		`uri=${quote(uri)}`,
		`response="${response}"`,
	];
	if (algorithm) parameters.push(`algorithm=${algorithm}`);
	if (opaque !== undefined) parameters.push(`opaque=${quote(opaque)}`);
	if (hasQop) parameters.push('qop=auth', `nc=${nonceCount}`, `cnonce=${quote(clientNonce)}`);
	return `Digest ${parameters.join(', ')}`;
}

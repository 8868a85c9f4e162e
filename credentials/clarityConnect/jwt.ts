import { createHmac } from 'node:crypto';
import { type Credential, optionalValue, requiredValue } from '../../core/credentials';
import { InputError } from '../../core/errors';
import { asNumber, isRecord, tryParseJson } from '../../core/json';
import type { Network } from '../../core/network/Network';
import type { Reply } from '../../core/network/Reply';
import type { Token } from '../../core/signIn';
import { isoTime, MINUTE, SECOND } from '../../core/time';
import { advertisedTokenUrl, configuredTokenUrl, probeApi } from './addresses';

const LIFETIME_MS = 10 * MINUTE;
/** The servers behind one load balancer may disagree a little on the time. */
const BACKDATING_MS = MINUTE;

const KEY_FORMATS = { base64: /^[\w+/-]+=*$/, hex: /^([\da-f]{2})+$/i };

const serverTime = (reply: Reply) => Date.now() - (reply.clockSkewMs ?? 0);

/** Tries the token first, so that a later 401 can only be about permissions. */
export async function checkSuppliedToken(credential: Credential, network: Network): Promise<Token> {
	const token = requiredValue(credential, 'accessToken', 'Access Token').replace(
		/^Bearer\s|\s/gi,
		'',
	);
	const claims = tryParseJson(Buffer.from(token.split('.')[1] ?? '', 'base64url').toString());
	if (!isRecord(claims)) {
		throw new InputError(
			"The credential's 'Access Token' is not a JSON Web Token",
			'Paste the whole token: three parts with dots between them',
		);
	}
	network.hide(token);
	const reply = await probeApi(credential, network, token);
	if (reply.ok) return { token, lifetimeMs: LIFETIME_MS };

	const expiry = (asNumber(claims.exp) ?? Infinity) * SECOND;
	if (expiry <= serverTime(reply)) {
		throw new InputError(
			`The credential's 'Access Token' expired at ${isoTime(expiry)}`,
			"Paste a new token, or choose the 'Authentication' Windows Account, which renews its own",
		);
	}
	throw new InputError(
		"Clarity Connect does not accept the credential's 'Access Token'",
		"Check that the token is whole, and was issued for the server in 'Base URL'",
	);
}

function signingKeyOf(credential: Credential) {
	const key = requiredValue(credential, 'signingKey', 'Signing Key');
	const format = optionalValue(credential, 'signingKeyFormat');
	if (format !== 'base64' && format !== 'hex') return Buffer.from(key);
	if (KEY_FORMATS[format].test(key)) return Buffer.from(key, format);
	throw new InputError(
		`The credential's 'Signing Key' is not in ${format} form`,
		"Paste the whole key, or choose another 'Key Format'",
	);
}

export async function signOwnToken(credential: Credential, network: Network): Promise<Token> {
	const key = signingKeyOf(credential);
	const agentId = requiredValue(credential, 'agentId', 'Agent ID');
	const audience = requiredValue(credential, 'clientId', 'Client ID');
	const challenge = await probeApi(credential, network);
	// By the server's clock, so that the token is valid however wrong n8n's is.
	const seconds = (offsetMs: number) => Math.floor((serverTime(challenge) + offsetMs) / SECOND);
	const claims = {
		connect_agent_id: agentId,
		iss: configuredTokenUrl(credential) ?? advertisedTokenUrl(challenge),
		aud: audience,
		exp: seconds(LIFETIME_MS),
		nbf: seconds(-BACKDATING_MS),
	};
	const content = [{ typ: 'JWT', alg: 'HS256' }, claims]
		.map((part) => Buffer.from(JSON.stringify(part)).toString('base64url'))
		.join('.');
	const token = `${content}.${createHmac('sha256', key).update(content).digest('base64url')}`;

	network.hide(token);
	if ((await probeApi(credential, network, token)).ok) return { token, lifetimeMs: LIFETIME_MS };
	throw new InputError(
		"Clarity Connect does not accept a token signed with the credential's 'Signing Key'",
		"Check 'Signing Key', 'Key Format', 'Client ID' and 'Agent ID'",
	);
}

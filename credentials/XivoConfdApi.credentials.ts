import type {
	ICredentialType,
	IHttpRequestHelper,
	IHttpRequestOptions,
	INodeProperties,
} from 'n8n-workflow';
import {
	networkSettingsOf,
	requiredValue,
	tlsProperties,
	type Credential,
} from '../core/credentials';
import { InputError, VendorError } from '../core/errors';
import { asRecord, asText, asTexts } from '../core/json';
import { apiRoot } from '../core/network/address';
import { probingFilter, type EgressFilter } from '../core/network/egress';
import type { HttpRequest } from '../core/network/http';
import { Network } from '../core/network/Network';
import { unlessRefused, withToken } from '../core/signIn';
import { MINUTE, SECOND } from '../core/time';
import { digestAuthorization } from '../protocols/digest/authorization';
import { parseDigestChallenge } from '../protocols/digest/challenge';

export const TOKEN_STEP = "Getting a token from the 'Authentication URL'";

const TOKEN_SECONDS = 3600;
const UNSENT = { unsent: true, uncertain: false };
const CHECK_ACCOUNT =
	"Check 'Username' and 'Password' against the entry under Configuration > Management > Web Services Access in XiVO. A user's CTI login doesn't work here";

const usesDigest = (credential: Credential) => credential.authentication === 'digest';

const accountOf = (credential: Credential) => ({
	username: requiredValue(credential, 'username', 'Username'),
	password: requiredValue(credential, 'password', 'Password'),
});

const withHeaders = (request: HttpRequest, headers: Record<string, string>) => ({
	...request,
	headers: { ...request.headers, ...headers },
});

function tokenRequest(credential: Credential) {
	const { username, password } = accountOf(credential);
	const basic = Buffer.from(`${username}:${password}`).toString('base64');
	return {
		method: 'POST',
		url: `${apiRoot(credential.authUrl, '/0.1', 'Authentication URL')}/token`,
		headers: { Authorization: `Basic ${basic}`, Accept: 'application/json' },
		body: { backend: 'xivo_service', expiration: TOKEN_SECONDS },
	} as const;
}

async function requestToken(credential: Credential, network: Network) {
	try {
		const reply = await network.send(tokenRequest(credential));
		const reason = asTexts(asRecord(reply.tryJson()).reason).join(' ');
		if (reply.status === 401)
			throw reply.refusal(reason, { advice: CHECK_ACCOUNT, refusedSignIn: true });
		if (!reply.ok) throw reply.refusal(reason);
		const token = asText(asRecord(asRecord(reply.json()).data).token);
		if (!token) throw reply.unexpected('no token');
		// The reply's own expiry time names no zone.
		return { token, lifetimeMs: TOKEN_SECONDS * SECOND };
	} catch (error) {
		if (!(error instanceof VendorError)) throw error;
		throw new VendorError(`${TOKEN_STEP}: ${error.message}`, error.facts);
	}
}

async function sendWithToken(
	credential: Credential,
	network: Network,
	request: HttpRequest,
	acl: string,
) {
	const send = async (token: string) => {
		const reply = await network.send(withHeaders(request, { 'X-Auth-Token': token }));
		if (reply.status !== 401) return reply;
		// An expired token, a missing right and a silent token service all get this same answer.
		throw reply.refusal('the token was not accepted', {
			advice: `Give the Web Services Access entry the ACL ${acl}, and check that both of the credential's URLs are the same XiVO's`,
		});
	};
	return await withToken(network, () => requestToken(credential, network), send);
}

async function sendWithDigest(credential: Credential, network: Network, request: HttpRequest) {
	const account = accountOf(credential);
	// Asked without the body, the challenge can change nothing, and a large file travels once.
	const first = await network.send({ ...request, body: undefined }).catch((error: unknown) => {
		throw error instanceof VendorError ? error.with(UNSENT) : error;
	});
	if (first.status === 429 || first.status > 501) throw first.refusal(undefined, UNSENT);
	// An entry that names n8n's address is let in without a challenge.
	if (first.status !== 401) return request.body === undefined ? first : await network.send(request);

	const challenge = parseDigestChallenge(first.headers['www-authenticate'] ?? '');
	if (!challenge) {
		throw first.refusal('it offers no Digest sign-in', {
			advice: "Set 'Authentication' to 'Token'",
		});
	}
	const { method, url } = request;
	const Authorization = digestAuthorization(challenge, {
		...account,
		method,
		uri: new URL(url).pathname,
	});
	// The server keeps the challenge in a cookie.
	const Cookie = first.headers['set-cookie']?.map((cookie) => cookie.split(';')[0]).join('; ');
	const reply = await network.send(
		withHeaders(request, { Authorization, ...(Cookie && { Cookie }) }),
	);
	if (reply.status !== 401) return reply;
	throw reply.refusal('the Digest sign-in was not accepted', {
		advice: CHECK_ACCOUNT,
		refusedSignIn: true,
	});
}

/** Sends a request to confd, signed in the credential's way. `acl` is the right that it takes. */
export const sendSigned = (
	credential: Credential,
	network: Network,
	request: HttpRequest,
	acl: string,
) =>
	usesDigest(credential)
		? unlessRefused(network, () => sendWithDigest(credential, network, request))
		: sendWithToken(credential, network, request, acl);

/** We don't see the HTTP Request node's replies, so its token is kept too briefly to go stale for long. */
async function tokenForHttpNode(credential: Credential, egress?: EgressFilter) {
	const { identity, ...settings } = networkSettingsOf(credential);
	const network = new Network({
		vendor: 'XiVO',
		egress,
		...settings,
		identity: `${identity} http`,
	});
	const signIn = async () => ({ ...(await requestToken(credential, network)), lifetimeMs: MINUTE });
	try {
		return await network.call('read', () => withToken(network, signIn, async (token) => token));
	} finally {
		await network.close();
	}
}

export class XivoConfdApi implements ICredentialType {
	name = 'xivoConfdApi';

	displayName = 'XiVO Configuration API';

	icon = { light: 'file:../icons/xivo.svg', dark: 'file:../icons/xivo.dark.svg' } as const;

	properties: INodeProperties[] = [
		{
			displayName: 'Base URL',
			name: 'baseUrl',
			type: 'string',
			required: true,
			default: '',
			placeholder: 'e.g. https://xivo.example.com:9486',
			description: "The address of XiVO's configuration service (confd), usually on port 9486",
		},
		{
			displayName: 'Authentication',
			name: 'authentication',
			type: 'options',
			options: [
				{ name: 'Digest', value: 'digest', description: 'For older servers' },
				{ name: 'Token', value: 'token' },
			],
			default: 'token',
		},
		{
			displayName: 'Authentication URL',
			name: 'authUrl',
			type: 'string',
			required: true,
			default: '',
			placeholder: 'e.g. https://xivo.example.com:9497',
			description: "The address of XiVO's token service, usually the same server on port 9497",
			displayOptions: { show: { authentication: ['token'] } },
		},
		{
			displayName: 'Username',
			name: 'username',
			type: 'string',
			required: true,
			default: '',
			description: 'The login of an entry under Configuration > Management > Web Services Access',
		},
		{
			displayName: 'Password',
			name: 'password',
			type: 'string',
			typeOptions: { password: true },
			required: true,
			default: '',
		},
		...tlsProperties(),
		{
			// It stays empty: n8n calls `preAuthentication` only for a credential that has such a field.
			displayName: 'Session Token',
			name: 'sessionToken',
			type: 'hidden',
			typeOptions: { expirable: true, password: true },
			default: '',
		},
	];

	/** Signs in for n8n's HTTP Request node. Given a token here, n8n would repeat a failed import. */
	async preAuthentication(this: IHttpRequestHelper, credential: Credential) {
		const egress = probingFilter((url, options) => this.helpers.httpRequest({ url, ...options }));
		if (!usesDigest(credential)) await tokenForHttpNode(credential, egress);
		return {};
	}

	async authenticate(credential: Credential, request: IHttpRequestOptions & { uri?: string }) {
		if (usesDigest(credential)) {
			throw new InputError(
				"This credential works in the HTTP Request node only with 'Authentication' set to 'Token'",
			);
		}
		const { origin } = new URL(apiRoot(credential.baseUrl, '/1.1'));
		// The HTTP Request node gives the address under its older name.
		if (new URL(request.uri ?? request.url, request.baseURL).origin !== origin) {
			throw new InputError(`This credential's token goes only to ${origin}`);
		}
		const headers = { ...request.headers, 'X-Auth-Token': await tokenForHttpNode(credential) };
		return withTls(credential, { ...request, headers });
	}
}

function withTls(credential: Credential, request: IHttpRequestOptions): IHttpRequestOptions {
	const { caCertificate: ca, allowUnauthorizedCerts } = networkSettingsOf(credential);
	return {
		...request,
		...(ca && { agentOptions: { ...request.agentOptions, ca } }),
		...(allowUnauthorizedCerts && { skipSslCertificateValidation: true }),
	};
}

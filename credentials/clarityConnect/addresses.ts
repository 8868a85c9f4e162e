import { type Credential, optionalValue } from '../../core/credentials';
import { apiRoot, parseAddress } from '../../core/network/address';
import type { Network } from '../../core/network/Network';
import type { Reply } from '../../core/network/Reply';

export const VENDOR = 'Clarity Connect';

/** The vendor asks for all three on most calls, also on those without a body. */
export const API_HEADERS = {
	Accept: 'application/json',
	'Accept-Encoding': 'gzip',
	'Content-Type': 'application/json',
};

export const apiRootOf = (credential: Credential) => apiRoot(credential.baseUrl, '/webapi/api');

export function configuredTokenUrl(credential: Credential) {
	const pasted = optionalValue(credential, 'authUrl');
	if (!pasted) return undefined;
	const label = 'Token Service URL';
	const { origin, pathname } = parseAddress(pasted, label);
	return /\/token$/i.test(pathname) ? origin + pathname : apiRoot(pasted, '/webauth/token', label);
}

/** Every agent may read their own profile, so a 401 from there is about the token alone. */
export async function probeApi(credential: Credential, network: Network, token?: string) {
	const reply = await network.send({
		method: 'GET',
		url: `${apiRootOf(credential)}/v2/profile`,
		headers: { ...API_HEADERS, ...(token && { Authorization: `Bearer ${token}` }) },
	});
	if (reply.status === 401) return reply;
	if (!reply.ok) throw reply.refusal();
	reply.json();
	return reply;
}

/** The 401 names the token service without a scheme word, perhaps among other challenges. */
export function advertisedTokenUrl(reply: Reply) {
	const [url] = /https?:\/\/[^\s,"]+/i.exec(reply.headers['www-authenticate'] ?? '') ?? [];
	if (url && URL.canParse(url)) return url;
	throw reply.unexpected('no address of a token service').with({
		advice: "Check the credential's 'Base URL'. If it is right, fill in 'Token Service URL'",
	});
}

// What a credential needs to sign requests that n8n's HTTP Request node sends.
import type { IHttpRequestHelper, IHttpRequestOptions, INodeProperties } from 'n8n-workflow';
import { networkSettingsOf, type Credential } from './credentials';
import { InputError } from './errors';
import { probingFilter } from './network/egress';
import { Network } from './network/Network';
import { certificatesIn } from './network/Routes';

/** The node gives the address under its older name, `uri`. */
export const addressOf = ({ baseURL, url, uri = url }: IHttpRequestOptions & { uri?: string }) =>
	baseURL && !URL.canParse(uri) ? `${baseURL.replace(/\/$/, '')}/${uri.replace(/^\//, '')}` : uri;

/** The body of `authenticate`. What `sign` gives goes only to the API's own origin, over the credential's TLS. */
export async function authenticated(
	request: IHttpRequestOptions,
	credential: Credential,
	apiRoot: string,
	sign: () =>
		| Pick<IHttpRequestOptions, 'headers' | 'qs'>
		| Promise<Pick<IHttpRequestOptions, 'headers' | 'qs'>>,
): Promise<IHttpRequestOptions> {
	const { origin } = new URL(apiRoot);
	if (new URL(addressOf(request)).origin !== origin) {
		throw new InputError(`This credential goes only to ${origin}`);
	}
	const { caCertificate, allowUnauthorizedCerts } = networkSettingsOf(credential);
	const { headers, qs } = await sign();
	return {
		...request,
		headers: { ...request.headers, ...headers },
		qs: { ...request.qs, ...qs },
		agentOptions: {
			...request.agentOptions,
			...(caCertificate && { ca: certificatesIn(caCertificate) }),
			...(allowUnauthorizedCerts && { rejectUnauthorized: false }),
		},
		sendCredentialsOnCrossOriginRedirect: false,
	};
}

/**
 * A credential that signs in does so in `preAuthentication`, the only hook that can obey n8n's
 * egress rules, and which n8n calls only if there is a field like this one. The hook must return
 * no token for it: n8n would then send every failed request again, a dial too.
 */
export const signInHookProperty = (): INodeProperties => ({
	displayName: 'Session Token',
	name: 'sessionToken',
	type: 'hidden',
	typeOptions: { expirable: true, password: true },
	default: '',
});

/** Lends a credential a network to sign in over. `hook` is the `this` of `preAuthentication`. */
export async function withOwnNetwork<T>(
	{
		vendor,
		credential,
		hook,
	}: { vendor: string; credential: Credential; hook?: IHttpRequestHelper },
	signIn: (network: Network) => Promise<T>,
) {
	const egress =
		hook && probingFilter((url, options) => hook.helpers.httpRequest({ url, ...options }));
	const network = new Network({ vendor, egress, ...networkSettingsOf(credential) });
	return await network.call('read', () => signIn(network)).finally(() => network.close());
}

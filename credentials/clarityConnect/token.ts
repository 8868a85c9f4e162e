import type { IHttpRequestHelper } from 'n8n-workflow';
import type { Credential } from '../../core/credentials';
import { factsOf } from '../../core/errors';
import { withOwnNetwork } from '../../core/httpRequestNode';
import type { Network } from '../../core/network/Network';
import { withToken } from '../../core/signIn';
import { probeApi, VENDOR } from './addresses';
import { checkSuppliedToken, signOwnToken } from './jwt';
import { signInWithWindows } from './windows';

function signIn(credential: Credential, network: Network) {
	if (credential.authentication === 'token') return checkSuppliedToken(credential, network);
	if (credential.authentication === 'signingKey') return signOwnToken(credential, network);
	return signInWithWindows(credential, network);
}

/**
 * Runs `use` with the credential's JWT, and once more with a new one if that has expired. A 401 is
 * also how the vendor denies a permission, which is no reason to sign in again.
 */
export function withJwt<T>(
	credential: Credential,
	network: Network,
	use: (token: string) => Promise<T>,
) {
	const hasExpired = async (token: string) => {
		const reply = await probeApi(credential, network, token).catch(() => undefined);
		return !reply?.ok;
	};
	return withToken(
		network,
		() => signIn(credential, network),
		use,
		async (error, token) => factsOf(error).httpStatus === 401 && (await hasExpired(token)),
	);
}

/** The JWT, for a request that n8n itself sends. */
export const currentJwt = (credential: Credential, hook?: IHttpRequestHelper) =>
	withOwnNetwork({ vendor: VENDOR, credential, hook }, (network) =>
		withJwt(credential, network, async (token) => token),
	);

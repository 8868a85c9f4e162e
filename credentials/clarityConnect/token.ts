import { type Credential, networkSettingsOf } from '../../core/credentials';
import type { EgressFilter } from '../../core/network/egress';
import { Network } from '../../core/network/Network';
import { withToken } from '../../core/signIn';
import { VENDOR } from './addresses';
import { checkSuppliedToken, signOwnToken } from './jwt';
import { signInWithWindows } from './windows';

function signIn(credential: Credential, network: Network) {
	if (credential.authentication === 'token') return checkSuppliedToken(credential, network);
	if (credential.authentication === 'signingKey') return signOwnToken(credential, network);
	return signInWithWindows(credential, network);
}

/** Runs `use` with the credential's JWT, and once more with a new one if that may have expired. */
export const withJwt = <T>(
	credential: Credential,
	network: Network,
	use: (token: string) => Promise<T>,
) => withToken(network, () => signIn(credential, network), use);

/** The JWT, for a request that n8n itself sends. */
export async function currentJwt(credential: Credential, egress?: EgressFilter) {
	const network = new Network({ vendor: VENDOR, egress, ...networkSettingsOf(credential) });
	try {
		return await network.call('read', () => withJwt(credential, network, async (token) => token));
	} finally {
		await network.close();
	}
}

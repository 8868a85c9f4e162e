import { optionalValue } from '../../../core/credentials';
import { VendorError } from '../../../core/errors';
import { asRecord, asText } from '../../../core/json';
import { fingerprint } from '../../../core/secrets';
import { withClient, type HostContext } from '../../../core/service';
import { MINUTE } from '../../../core/time';
import { Rejection, verifySignature, type InboundRequest } from '../../../core/triggers';
import { callbackSignature } from '../../../credentials/UdeskCallCenterApi.credentials';
import { callCenter } from './client';

/** Udesk names no limit for its callbacks, so they get the one that it gives our requests. */
const MAX_AGE_MS = 10 * MINUTE;
const SECRET_CACHE_MS = 5 * MINUTE;

const fetchedSecrets = new Map<string, { secret: Promise<string>; until: number }>();

async function fetchSecret(context: HostContext) {
	return await withClient(context, callCenter, async (udesk) => {
		const secret = asText(asRecord(await udesk.get('apps')).Secret);
		if (secret) return secret;
		throw new VendorError("Udesk did not give the application's secret", {
			advice: "Enter it as the credential's 'App Secret'",
		});
	});
}

/** Cached, so that a flood of requests here doesn't become one on Udesk. */
function cachedSecret(context: HostContext, key: string) {
	const cached = fetchedSecrets.get(key);
	if (cached && cached.until > Date.now()) return cached.secret;
	// While Udesk's API is down, its events still pass on the secret that it gave last.
	const secret = fetchSecret(context).catch((error: unknown) => {
		if (cached) return cached.secret;
		throw error;
	});
	fetchedSecrets.set(key, { secret, until: Date.now() + SECRET_CACHE_MS });
	secret.catch(() => fetchedSecrets.delete(key));
	return secret;
}

/** The credential's 'App Secret', or else the application's own. */
export async function appSecretOf(context: HostContext) {
	const credential = await context.getCredentials('udeskCallCenterApi');
	return (
		optionalValue(credential, 'appSecret') ?? (await cachedSecret(context, fingerprint(credential)))
	);
}

/** Throws a 401 unless Udesk signed the request lately. Udesk doesn't say where the signature goes. */
export async function verifyCallback(context: HostContext, { query, body }: InboundRequest) {
	const signed = query.Sign ? query : asRecord(body);
	const [sign, timestamp] = [asText(signed.Sign), asText(signed.Timestamp)];
	if (!sign || !timestamp) throw new Rejection(401, 'The request is not signed');

	const credential = await context.getCredentials('udeskCallCenterApi');
	const secret = await appSecretOf(context);
	verifySignature(sign, callbackSignature(credential, secret, timestamp), {
		timestamp,
		maxAgeMs: MAX_AGE_MS,
	});
	return { sign, timestamp };
}

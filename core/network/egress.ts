import type { NodeEgressFilter } from 'n8n-workflow';
import { SECOND } from '../time';
import { isBlockedByN8n } from './failures';

export type EgressFilter = Pick<NodeEgressFilter, 'validateUrl'> &
	Partial<Pick<NodeEgressFilter, 'createSecureLookup'>>;

/** n8n's two request helpers each have their own word for following no redirect. */
const PROBE = {
	method: 'HEAD',
	timeout: 3 * SECOND,
	followRedirect: false,
	disableFollowRedirect: true,
} as const;

/**
 * A credential's own contexts have no egress filter, but their request helper obeys one. So each
 * origin is first asked for through that helper, with no credential.
 */
export const probingFilter = (
	request: (url: string, options: typeof PROBE) => Promise<unknown>,
): EgressFilter => ({
	async validateUrl(url) {
		const error = await request(String(url), PROBE).then(
			() => undefined,
			(reason: Error) => reason,
		);
		return error && isBlockedByN8n(error) ? { ok: false, error } : { ok: true, result: undefined };
	},
});

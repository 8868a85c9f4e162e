import { randomUUID } from 'node:crypto';
import type { SimulatorReply, SimulatorRequest } from '../../shared/messages';
import { Simulator } from '../../shared/Simulator';

export const ACCOUNT = { username: 'sample-service', password: 'sample-confd-password' };

const refusal = (status: number, reason: string): SimulatorReply => ({
	status,
	body: { reason: [reason], timestamp: [Date.now() / 1000], status_code: status },
});

/** xivo-auth, which runs on a port of its own and gives out confd's tokens. */
export class AuthSimulator extends Simulator {
	/** When each token expires. */
	readonly tokens = new Map<string, number>();

	isValid(token: unknown) {
		return typeof token === 'string' && (this.tokens.get(token) ?? 0) > Date.now();
	}

	protected handle({ method, path, headers, body }: SimulatorRequest): SimulatorReply {
		if (path !== '/0.1/token') return refusal(404, 'Not found');
		if (method !== 'POST') return refusal(405, 'Method not allowed');

		const { backend, expiration = 3600 }: { backend?: unknown; expiration?: unknown } = body ?? {};
		if (typeof expiration !== 'number' || expiration < 1) return refusal(400, 'Invalid expiration');
		const basic = Buffer.from(`${ACCOUNT.username}:${ACCOUNT.password}`).toString('base64');
		if (headers.authorization !== `Basic ${basic}` || backend !== 'xivo_service') {
			return refusal(401, 'Authentication Failed');
		}

		const token = randomUUID();
		const expiry = Date.now() + expiration * 1000;
		this.tokens.set(token, expiry);
		const zoneless = (time: number) => new Date(time).toISOString().slice(0, -1);
		const times = { issued_at: zoneless(Date.now()), expires_at: zoneless(expiry) };
		return { body: { data: { token, auth_id: '1', ...times } } };
	}
}

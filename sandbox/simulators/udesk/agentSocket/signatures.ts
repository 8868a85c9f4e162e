import CryptoJS from 'crypto-js';
import type { SimulatorRequest } from '../../shared/messages';
import type { Fields } from './Agent';
import { Refusal } from './commands';
import type { Readings } from './readings';

export const PATH = '/ws';
const TOKEN_LIFE_MS = 5 * 60 * 1000;

interface Tenant {
	appId: string;
	secret: string;
	readings: Readings;
	now(): number;
}

function isValidToken(tenant: Tenant, token: unknown, agentId: string, timestamp: number) {
	const { tokenScheme, timestampUnit } = tenant.readings;
	const expected =
		tokenScheme === 'hmacSha1'
			? CryptoJS.HmacSHA1(tenant.appId + timestamp, tenant.secret)
			: CryptoJS.SHA1(agentId + tenant.secret + timestamp);
	const signedAt = timestampUnit === 'seconds' ? timestamp * 1000 : timestamp;
	return token === expected.toString() && Math.abs(tenant.now() - signedAt) <= TOKEN_LIFE_MS;
}

/** The HTTP status that refuses to open the socket, if there is cause. */
export function handshakeRefusal(tenant: Tenant, { path, query }: SimulatorRequest) {
	if (path !== PATH) return 404;
	if (tenant.readings.checksTokenAt !== 'handshake') return undefined;
	const token = tenant.readings.tokenScheme === 'hmacSha1' ? query.Token : query.Sign;
	const isSigned = isValidToken(tenant, token, query.AgentId ?? '', Number(query.Timestamp));
	return query.AppId === tenant.appId && isSigned ? undefined : 401;
}

/** A login frame has no field for the signed time but its header's timestamp. */
export function checkLoginToken(tenant: Tenant, agentId: string, { Token, Timestamp }: Fields) {
	const { checksTokenAt, timestampUnit } = tenant.readings;
	const signed = Math.floor(Number(Timestamp) / (timestampUnit === 'seconds' ? 1000 : 1));
	if (checksTokenAt === 'login' && !isValidToken(tenant, Token, agentId, signed)) {
		throw new Refusal('Invalid Token');
	}
}

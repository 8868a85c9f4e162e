import type { Credential } from '../../../core/credentials';
import { asRecord, asText } from '../../../core/json';
import { apiRoot } from '../../../core/network/address';
import type { Method, Query } from '../../../core/network/http';
import type { Network } from '../../../core/network/Network';
import type { Reply } from '../../../core/network/Reply';
import { operationsOf } from '../../../core/operations';
import type { Service } from '../../../core/service';
import { signRequest } from '../../../credentials/UdeskCallCenterApi.credentials';

const SUCCESS = '000000';
const INTERNAL_ERROR = '000003';
const HEADERS = { Accept: 'application/json', 'Content-Type': 'application/json;charset=utf-8' };

const ADVICE: Record<string, string> = {
	'000001':
		"Check the values that you entered. If they are right, press the credential's Test button",
	'100002': "Check the credential's 'App ID'",
	'100018': 'Check the ID: Udesk has no such record',
};

function openEnvelope(reply: Reply) {
	const body = asRecord(reply.json());
	// Call control answers with `code` and `message`, everything else with `ErrCode` and `ErrDesc`.
	const code = asText(body.ErrCode ?? body.code);
	if (reply.ok && code === SUCCESS) return body;
	if (reply.ok && !code) throw reply.unexpected("data that isn't the Call Center API's");
	throw reply.refusal(asText(body.ErrDesc ?? body.message), {
		code,
		advice: ADVICE[code ?? ''],
		...(code === INTERNAL_ERROR && { transient: true, uncertain: true }),
	});
}

export class CallCenter {
	private readonly root: string;

	constructor(
		readonly credential: Credential,
		private readonly network: Network,
	) {
		this.root = apiRoot(credential.baseUrl, '/ccapi/v2');
	}

	/** Returns the whole envelope. Parameters go in a JSON body, for GET and DELETE too. */
	request(method: Method, path: string, body?: object, query?: Query) {
		return this.network.call(method === 'GET' ? 'read' : 'write', async () =>
			openEnvelope(
				await this.network.send({
					method,
					url: `${this.root}/${path}`,
					query: { ...signRequest(this.credential), ...query },
					headers: HEADERS,
					body,
				}),
			),
		);
	}

	async get(path: string, body?: object): Promise<unknown> {
		return (await this.request('GET', path, body)).Result;
	}
}

export const callCenter: Service<CallCenter> = {
	vendor: 'Udesk',
	credential: 'udeskCallCenterApi',
	connect: (credential, network) => new CallCenter(credential, network),
};

export const { operation, listOperation, batchOperation } = operationsOf(callCenter);

import { randomUUID } from 'node:crypto';
import MD5 from 'crypto-js/md5';
import { askCustomerServer, invalid, isJsonObject, unixTime } from '../askCustomerServer';
import type { JsonObject, Verdict } from '../askCustomerServer';

const MAX_TEXT_LENGTH = 255;

export type IvrVerdict = Verdict<{ data: JsonObject }>;

function judge({ data }: JsonObject): IvrVerdict {
	if (!isJsonObject(data)) return invalid("The reply has no 'data' object");
	for (const [name, value] of Object.entries(data)) {
		if (!['string', 'number', 'boolean'].includes(typeof value)) {
			return invalid(`'${name}' is not a simple value`);
		}
		// Udesk would keep the first 255 characters and tell nobody; here the loss is made visible.
		if (typeof value === 'string' && [...value].length > MAX_TEXT_LENGTH) {
			return invalid(`'${name}' would be cut to ${MAX_TEXT_LENGTH} characters`);
		}
	}
	return { outcome: 'answered', data };
}

/** Udesk's intelligent routing, which asks a customer's server a question during a call. */
export class IvrSimulator {
	token = '5ec2e7a1-5ec2-47a1-8ec2-e7a15ec2e7a1';
	patienceMs = 3000;

	/** The signed body of a new call's request, with the routing step's own parameters. */
	question(parameters: Record<string, string> = {}, timestamp = unixTime()) {
		return {
			timestamp,
			sign: MD5(`${this.token}${timestamp}`).toString(),
			data: {
				...parameters,
				udesk_force_node_id: '1000000000001',
				udesk_call_id: randomUUID(),
				udesk_from_number: '13000000001',
				udesk_to_number: '01000000001',
				udesk_call_start_time: new Date(timestamp * 1000).toUTCString(),
				udesk_mobile_area: 'Sample Province, Sample City',
			},
		};
	}

	async send(url: string, body: JsonObject): Promise<IvrVerdict> {
		const verdict = await askCustomerServer(url, body, AbortSignal.timeout(this.patienceMs));
		return verdict.outcome === 'answered' ? judge(verdict.reply) : verdict;
	}

	ask(url: string, parameters?: Record<string, string>) {
		return this.send(url, this.question(parameters));
	}
}

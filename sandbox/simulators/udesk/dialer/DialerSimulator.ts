import SHA1 from 'crypto-js/sha1';
import { askCustomerServer, invalid, isJsonObject, unixTime } from '../askCustomerServer';
import type { JsonObject, Verdict } from '../askCustomerServer';

const SUCCESS = '000000';

/** A mobile, a landline with its area code, or 00 and a country code. */
const DIALABLE = /^(1\d{10}|0[1-9]\d{8,10}|00[1-9]\d{6,14})$/;

export interface DialerNumber {
	id: string;
	number: string;
}

type Declined = { outcome: 'declined'; code: string; message: string };
export type NumbersVerdict = Verdict<{ exhausted: boolean; results: DialerNumber[] }> | Declined;

const isDialerNumber = (entry: unknown): entry is DialerNumber =>
	isJsonObject(entry) &&
	Object.keys(entry).length === 2 &&
	typeof entry.id === 'string' &&
	entry.id !== '' &&
	typeof entry.number === 'string' &&
	DIALABLE.test(entry.number);

function judgeNumbers({ exhausted, results }: JsonObject, count: number): NumbersVerdict {
	if (typeof exhausted !== 'boolean') return invalid("'exhausted' is not a boolean");
	if (!Array.isArray(results)) return invalid("'results' is not a list");
	if (results.length > count) return invalid(`'results' has more than ${count} numbers`);
	if (!results.every(isDialerNumber))
		return invalid('An entry is not an ID with a dialable number');
	return { outcome: 'answered', exhausted, results };
}

/** Udesk's auto-dialer, which fetches its numbers from the application's callback URL. */
export class DialerSimulator {
	/** The vendor doesn't say whether these requests are signed, nor where: each reading can be played. */
	signature: 'query' | 'body' | 'none' = 'query';
	/** Nor where their fields go. */
	fields: 'query' | 'body' = 'body';
	/** Nor how long the dialer waits. */
	patienceMs = 10_000;
	clockSkewSeconds = 0;
	/** Every number that reached the dialer in a valid reply, in order. */
	readonly dialled: (DialerNumber & { taskId: string })[] = [];

	constructor(
		readonly application: { appId: string; appSecret: string },
		public callbackUrl = '',
	) {}

	async fetchNumbers(taskId: string, count: number, hangUp?: AbortSignal): Promise<NumbersVerdict> {
		const sent = await this.post('numbers', { ad_task_id: taskId, count }, hangUp);
		const verdict = sent.outcome === 'answered' ? judgeNumbers(sent.reply, count) : sent;
		if (verdict.outcome === 'answered') {
			this.dialled.push(...verdict.results.map((entry) => ({ taskId, ...entry })));
		}
		return verdict;
	}

	notifyStop(taskId: string) {
		return this.post('stop', { ad_task_id: taskId });
	}

	/** Posts any fields to one of the two paths, and judges the envelope that both replies share. */
	async post(
		path: string,
		fields: JsonObject,
		hangUp = AbortSignal.timeout(this.patienceMs),
	): Promise<Verdict<{ reply: JsonObject }> | Declined> {
		const url = new URL(`${this.callbackUrl.replace(/\/$/, '')}/cc_ad_task/${path}`);
		const partsIn = (place: 'query' | 'body'): JsonObject => ({
			...(this.fields === place && { app_id: this.application.appId, ...fields }),
			...(this.signature === place && this.sign()),
		});
		for (const [name, value] of Object.entries(partsIn('query'))) {
			url.searchParams.set(name, String(value));
		}

		const verdict = await askCustomerServer(url, partsIn('body'), hangUp);
		if (verdict.outcome !== 'answered') return verdict;
		const { code, message } = verdict.reply;
		if (typeof code !== 'string' || !/^\d+$/.test(code)) return invalid("'code' is not digits");
		if (typeof message !== 'string') return invalid("'message' is not text");
		return code === SUCCESS ? verdict : { outcome: 'declined', code, message };
	}

	private sign() {
		const { appId, appSecret } = this.application;
		const Timestamp = String(unixTime() + this.clockSkewSeconds);
		return { Timestamp, AppId: appId, Sign: SHA1(appId + appSecret + Timestamp).toString() };
	}
}

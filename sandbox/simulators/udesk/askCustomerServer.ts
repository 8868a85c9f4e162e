import { parseJson } from '../shared/messages';

/** How Udesk fared with a request to a customer's server. */
export type Verdict<Reply> =
	| ({ outcome: 'answered' } & Reply)
	| { outcome: 'timeout' }
	| { outcome: 'unreachable' }
	| { outcome: 'refused'; status: number; text: string }
	| { outcome: 'invalid'; reason: string };

export type JsonObject = Record<string, unknown>;

export const isJsonObject = (value: unknown): value is JsonObject =>
	typeof value === 'object' && value !== null && !Array.isArray(value);

export const invalid = (reason: string) => ({ outcome: 'invalid', reason }) as const;

export const unixTime = () => Math.floor(Date.now() / 1000);

/** Posts as Udesk does, hangs up on the signal, and accepts only a 200 with a JSON object. */
export async function askCustomerServer(
	url: string | URL,
	body: JsonObject,
	signal: AbortSignal,
): Promise<Verdict<{ reply: JsonObject }>> {
	try {
		const response = await fetch(url, {
			method: 'POST',
			// Udesk spells the charset without its hyphen.
			headers: { 'content-type': 'application/json;charset=utf8' },
			body: JSON.stringify(body),
			redirect: 'manual',
			signal,
		});
		const text = await response.text();
		if (response.status !== 200) return { outcome: 'refused', status: response.status, text };
		if (!response.headers.get('content-type')?.startsWith('application/json')) {
			return invalid('The reply is not labelled as JSON');
		}
		const reply = parseJson(text);
		return isJsonObject(reply)
			? { outcome: 'answered', reply }
			: invalid('The reply is not a JSON object');
	} catch {
		return { outcome: signal.aborted ? 'timeout' : 'unreachable' };
	}
}

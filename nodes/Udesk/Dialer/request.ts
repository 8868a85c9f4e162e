import type { IWebhookFunctions } from 'n8n-workflow';
import type { Credential } from '../../../core/credentials';
import { asNumber, asText, isRecord } from '../../../core/json';
import { maskSecrets } from '../../../core/secrets';
import { Rejection, type InboundRequest } from '../../../core/triggers';
import { appIdOf } from '../../../credentials/UdeskCallCenterApi.credentials';

export const NUMBERS_PATH = 'cc_ad_task/numbers';
export const STOP_PATH = 'cc_ad_task/stop';

export function askedFor(context: IWebhookFunctions) {
	const { path } = context.getRequestObject() as { path: string };
	const asked = [NUMBERS_PATH, STOP_PATH].find((suffix) => path.includes(suffix));
	if (asked) return asked;
	throw new Rejection(404, `Add /${NUMBERS_PATH} or /${STOP_PATH} to this URL`);
}

/** Udesk doesn't say where the fields go, and elsewhere it puts `app_id` in the query. */
function fieldsOf({ query, body, text }: InboundRequest) {
	if (isRecord(body)) return { ...query, ...body };
	if (!text.trim() && query.ad_task_id) return query;
	throw new Rejection(400, 'The body must be a JSON object');
}

/** What both of the dialer's requests say. */
export function readTask(request: InboundRequest, credential: Credential) {
	const fields = fieldsOf(request);
	// Without a signature, the application's ID is the only sign that the request is meant for us.
	if (asText(fields.app_id)?.toLowerCase() !== appIdOf(credential).toLowerCase()) {
		throw new Rejection(401, "'app_id' is missing or is another application's");
	}
	const taskId = asText(fields.ad_task_id);
	if (!taskId) throw new Rejection(400, "'ad_task_id' is missing");
	return { taskId, data: maskSecrets(fields) };
}

export function readCount(given: unknown) {
	const count = asNumber(given) ?? NaN;
	if (Number.isSafeInteger(count) && count >= 0) return count;
	throw new Rejection(400, "'count' must be a whole number");
}

import type { Credential } from '../../../core/credentials';
import { asText, isRecord } from '../../../core/json';
import { isoTime, MINUTE } from '../../../core/time';
import { contactEvent, Rejection, verifySignature } from '../../../core/triggers';
import { ivrSignature } from '../../../credentials/UdeskIvrApi.credentials';

/** The vendor sets no limit for these. It is the one that its Call Center API puts on our requests. */
const MAX_SIGNATURE_AGE_MS = 10 * MINUTE;

/** Checks an IVR request, and gives it the shape of every other call event. */
export function readQuestion(body: unknown, credential: Credential) {
	if (!isRecord(body)) throw new Rejection(400, 'The body must be a JSON object');
	const { timestamp, sign, data } = body;
	verifySignature(asText(sign), ivrSignature(credential, asText(timestamp) ?? ''), {
		timestamp,
		maxAgeMs: MAX_SIGNATURE_AGE_MS,
	});
	if (!isRecord(data)) throw new Rejection(400, "The body has no 'data' object");

	const event = contactEvent('udeskIvr', 'other', {
		callId: asText(data.udesk_call_id),
		customerNumber: asText(data.udesk_from_number),
		startedAt: isoTime(Date.parse(asText(data.udesk_call_start_time) ?? '')),
	});
	// Not masked: what the caller keyed in is the question, even if it is a password.
	return { ...event, data };
}

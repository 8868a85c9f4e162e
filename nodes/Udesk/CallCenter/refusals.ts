import { factsOf, VendorError } from '../../../core/errors';
import { asRecord, asText } from '../../../core/json';
import type { Reply } from '../../../core/network/Reply';
import { MINUTE } from '../../../core/time';
import { clockAdvice } from '../clockAdvice';

const SIGNATURE_LIFE_MS = 10 * MINUTE;

const SUCCESS = '000000';
const BAD_PARAMETER = '000001';
const INTERNAL_ERROR = '000003';
const NOT_FOUND = ['000004', '100018'];

const CHECK_APP_ID = "Check the credential's 'App ID', and that the application is enabled";
const CHECK_ID = 'Check the ID or name: Udesk has no such record';

/** Udesk's own words may be in Chinese, so the advice goes by the code alone. */
const ADVICE: Record<string, string> = {
	[BAD_PARAMETER]: 'Check the values that you entered',
	[INTERNAL_ERROR]: "Try again later, or ask Udesk's support",
	'000004': CHECK_ID,
	'100002': CHECK_APP_ID,
	'100004':
		'Udesk gives this code for an ID that is already taken, and for deleting an agent who still has a queue or an extension',
	'100015': 'The extension exists already: choose another number',
	'100016': "Unbind the extension from its agent first, with 'Unbind Extensions'",
	'100017': CHECK_APP_ID,
	'100018': CHECK_ID,
};

/** Returns the envelope of a success. A refusal may come under any HTTP status, 200 too. */
export function openEnvelope(reply: Reply, adviceOnValues?: string) {
	const body = asRecord(reply.json());
	// Call control answers with `code` and `message`, everything else with `ErrCode` and `ErrDesc`.
	const code = asText(body.ErrCode ?? body.code);
	if (reply.ok && code === SUCCESS) return body;
	if (reply.ok && !code) throw reply.unexpected("data that isn't the Call Center API's");
	throw reply.refusal(asText(body.ErrDesc ?? body.message), {
		code,
		advice: (code === BAD_PARAMETER && adviceOnValues) || ADVICE[code ?? ''],
		...(code === INTERNAL_ERROR && { transient: true, uncertain: true }),
	});
}

export const isNotFound = (error: unknown) => NOT_FOUND.includes(factsOf(error).code ?? '');

/** Udesk answered and said no, so nothing took effect and waiting won't help. */
export function isRefusal(error: unknown): error is VendorError {
	const { httpStatus, transient, uncertain } = factsOf(error);
	return httpStatus !== undefined && !transient && !uncertain;
}

/** Udesk documents no code for a bad signature, so any code that has no other meaning may be it. */
export function mayBeAboutSignature(error: unknown): error is VendorError {
	const { code, httpStatus } = factsOf(error);
	if (!isRefusal(error)) return false;
	return code ? code === BAD_PARAMETER || !(code in ADVICE) : httpStatus === 401;
}

export function signatureRefusal({ message, facts }: VendorError, clockSkewMs?: number) {
	const advice =
		clockAdvice(clockSkewMs, SIGNATURE_LIFE_MS) ??
		"Check the credential's 'SID' and 'Auth Token', and press its Test button";
	return new VendorError(`The credential's signature was not accepted. ${message}`, {
		...facts,
		advice,
		refusedSignIn: true,
	});
}

import { messageOf, VendorError } from '../errors';
import { inMegabytes } from '../limits';

const CHECK_ADDRESS =
	"Check the address in the credential, and that n8n's server can reach it through any firewall or proxy";

const UNREACHABLE: Record<string, string> = {
	ECONNREFUSED: 'refused the connection',
	ENOTFOUND: 'is not a known host name',
	EAI_AGAIN: 'could not be looked up',
	EHOSTUNREACH: 'cannot be reached',
	ENETUNREACH: 'cannot be reached',
	ETIMEDOUT: 'does not answer',
};

/** An error and its causes: axios and n8n both wrap the one that tells. */
function causesOf(error: unknown, depth = 5): NodeJS.ErrnoException[] {
	if (typeof error !== 'object' || !error || !depth) return [];
	const link = error as NodeJS.ErrnoException;
	return [link, ...causesOf(link.cause, depth - 1)];
}

export const isBlockedByN8n = (error: unknown) =>
	causesOf(error).some(
		({ name, message }) =>
			/^SsrfBlocked/.test(name) || /^The request was blocked because/.test(message),
	);

export const cancelled = (uncertain = false) =>
	new VendorError('The execution was stopped', { uncertain });

export const tooLarge = (peer: string, maxBytes: number) =>
	new VendorError(`${peer} sent more than ${inMegabytes(maxBytes)}`, {
		advice: 'Ask for less at a time, with a filter or a shorter time range',
		uncertain: true,
	});

export const timedOut = (peer: string, timeoutMs: number, wasConnected: boolean) =>
	new VendorError(`${peer} did not answer within ${timeoutMs / 1000} s`, {
		advice: wasConnected
			? "Try again later. If the server is always this slow, raise an action's 'Timeout' option"
			: CHECK_ADDRESS,
		transient: true,
		unsent: !wasConnected,
		uncertain: wasConnected,
	});

/** No message here quotes Node's code: n8n replaces any message that holds one. */
export function connectionFailure(peer: string, error: unknown, wasConnected: boolean) {
	if (error instanceof VendorError) return error;
	if (isBlockedByN8n(error)) {
		return new VendorError(`n8n's network rules don't allow connections to ${peer}`, {
			advice: 'Ask your n8n administrator to allow this address in the SSRF protection settings',
			unsent: true,
		});
	}
	const code = causesOf(error).findLast((cause) => cause.code)?.code ?? '';
	if (/CERT|SELF_SIGNED|UNABLE_TO_VERIFY|UNABLE_TO_GET_ISSUER/.test(code)) {
		return new VendorError(`The certificate of ${peer} is not trusted: ${messageOf(error)}`, {
			advice:
				"Paste its issuer's certificate into the credential's 'CA Certificate', and use the host name that the certificate names",
			unsent: true,
		});
	}
	if (!wasConnected && /^EPROTO|^ERR_SSL/.test(code)) {
		return new VendorError(`${peer} does not speak HTTPS`, {
			advice:
				"Check the port in the credential's address, and whether it should begin with http://",
			unsent: true,
		});
	}
	if (code === 'ERR_INVALID_CHAR') {
		return new VendorError(`A value for ${peer} holds a character that HTTP can't carry`, {
			advice: "Check the credential's values for a line break or a stray character",
			unsent: true,
		});
	}
	if (!wasConnected) {
		return new VendorError(`${peer} ${UNREACHABLE[code] ?? 'could not be connected to'}`, {
			advice: CHECK_ADDRESS,
			transient: true,
			unsent: true,
		});
	}
	return new VendorError(`${peer} broke off the connection before its answer was complete`, {
		advice: 'Try again later. If it always happens, check the port, and http:// against https://',
		transient: true,
		uncertain: true,
	});
}

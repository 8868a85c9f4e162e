/** The server's side of the handshake is malformed, or asks for something unsafe. */
export class NtlmError extends Error {
	override name = 'NtlmError';
}

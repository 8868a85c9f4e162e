export { sendWithNtlm, windowsAccount } from './handshake';
export { NtlmError } from './NtlmError';

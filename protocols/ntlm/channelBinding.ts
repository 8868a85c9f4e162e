import { createHash } from 'node:crypto';
import { uint32 } from './messages';
import { NtlmError } from './NtlmError';

/** The DER of each OID that names a hash other than SHA-256: with RSA, with ECDSA, and alone (RSA-PSS). */
const HASH_OIDS = {
	sha224: ['06092a864886f70d01010e', '06082a8648ce3d040301', '0609608648016503040204'],
	sha384: ['06092a864886f70d01010c', '06082a8648ce3d040303', '0609608648016503040202'],
	sha512: ['06092a864886f70d01010d', '06082a8648ce3d040304', '0609608648016503040203'],
};

/** Where the content of the DER element at `at` starts and ends. */
function element(der: Buffer, at: number) {
	const first = der[at + 1] ?? 0x80;
	const lengthSize = first < 0x80 ? 0 : first - 0x80;
	const start = at + 2 + lengthSize;
	if (first === 0x80 || lengthSize > 4 || start > der.length) {
		throw new NtlmError("The server's certificate can't be read");
	}
	return { start, end: start + (lengthSize ? der.readUIntBE(at + 2, lengthSize) : first) };
}

/** The hash of the certificate's signature, with SHA-256 in place of a weaker one (RFC 5929). */
function signatureHash(certificate: Buffer) {
	// Older Node versions don't tell a certificate's algorithm, so it is read from the DER.
	const signedPart = element(certificate, element(certificate, 0).start);
	const { start, end } = element(certificate, signedPart.end);
	const algorithm = certificate.subarray(start, end);
	const isNamed = (oid: string) => algorithm.includes(oid, 0, 'hex');
	return Object.entries(HASH_OIDS).find(([, oids]) => oids.some(isNamed))?.[0] ?? 'sha256';
}

export function bindingOfHash(certificateHash: Buffer) {
	const data = Buffer.concat([Buffer.from('tls-server-end-point:'), certificateHash]);
	const noAddresses = Buffer.alloc(16);
	return createHash('md5').update(noAddresses).update(uint32(data.length)).update(data).digest();
}

/** What Windows' Extended Protection expects for a connection with this DER certificate. */
export const channelBinding = (certificate: Buffer) =>
	bindingOfHash(createHash(signatureHash(certificate)).update(certificate).digest());

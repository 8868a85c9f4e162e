import { generate } from 'selfsigned';

export interface Certificate {
	cert: string;
	key: string;
}

/** A self-signed certificate for loopback. `cert` is also the CA that a credential must trust. */
export async function loopbackCertificate(): Promise<Certificate> {
	const { cert, private: key } = await generate([{ name: 'commonName', value: 'localhost' }], {
		algorithm: 'sha256',
		extensions: [
			{ name: 'basicConstraints', cA: true },
			{
				name: 'subjectAltName',
				altNames: [
					{ type: 2, value: 'localhost' },
					{ type: 7, ip: '127.0.0.1' },
				],
			},
		],
	});
	return { cert, key };
}

const HASHES = new Map([
	['SHA-512-256', 'sha512-256'],
	['SHA-256', 'sha256'],
	['MD5', 'md5'],
]);

/** A scheme's name, or a parameter with its quoted or bare value. */
const PART = /([\w!#$%&'*+.^`|~-]+)(?:\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^\s,]*)))?/g;

export interface DigestChallenge {
	realm: string;
	nonce: string;
	opaque?: string;
	/** As the server spelled it, since it is sent back. */
	algorithm?: string;
	/** The algorithm's name in `node:crypto`. */
	hash: string;
	/** Servers that predate RFC 2617 offer no quality of protection. */
	hasQop: boolean;
}

/** One header can offer several schemes, and Digest several times. */
function digestOffers(header: string) {
	const offers: Map<string, string>[] = [];
	let current: Map<string, string> | undefined;
	for (const [, name = '', quoted, bare] of header.matchAll(PART)) {
		const value = quoted?.replace(/\\(.)/g, '$1') ?? bare;
		if (value !== undefined) {
			current?.set(name.toLowerCase(), value);
		} else {
			current = name.toLowerCase() === 'digest' ? new Map() : undefined;
			if (current) offers.push(current);
		}
	}
	return offers;
}

function toChallenge(offer: Map<string, string>): DigestChallenge | undefined {
	const realm = offer.get('realm');
	const nonce = offer.get('nonce');
	const algorithm = offer.get('algorithm');
	const hash = HASHES.get((algorithm ?? 'MD5').toUpperCase().replace(/-SESS$/, ''));
	const qops = offer.get('qop')?.split(/\s*,\s*/);
	if (realm === undefined || !nonce || !hash || (qops && !qops.includes('auth'))) return undefined;
	return { realm, nonce, opaque: offer.get('opaque'), algorithm, hash, hasQop: Boolean(qops) };
}

/** The first Digest challenge in a WWW-Authenticate header that we can answer: servers list their favourite first. */
export const parseDigestChallenge = (header: string) =>
	digestOffers(header)
		.map(toChallenge)
		.find((challenge) => challenge !== undefined);

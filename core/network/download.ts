import { posix } from 'node:path';
import { Readable } from 'node:stream';
import { VendorError } from '../errors';
import { LIMITS } from '../limits';
import { connectionFailure, timedOut, tooLarge } from './failures';
import type { Network } from './Network';

const MAX_REDIRECTS = 5;
const LINK_ADVICE = 'The link may have expired, or the file may have been deleted';

export type SaveFile<T> = (content: Readable, fileName: string, mimeType?: string) => Promise<T>;

function parseLink(link: string, base?: URL) {
	const url = URL.canParse(link, base?.href) ? new URL(link, base) : undefined;
	if (url && /^https?:$/.test(url.protocol)) return url;
	throw new VendorError("The file's link is not a web address", { advice: LINK_ADVICE });
}

async function* guarded(body: Readable, peer: string, timeoutMs: number) {
	const stall = setTimeout(() => body.destroy(timedOut(peer, timeoutMs, true)), timeoutMs);
	let size = 0;
	try {
		for await (const chunk of body as AsyncIterable<Buffer>) {
			size += chunk.length;
			if (size > LIMITS.downloadBytes) throw tooLarge(peer, LIMITS.downloadBytes);
			yield chunk;
			stall.refresh();
		}
	} catch (error) {
		throw connectionFailure(peer, error, true);
	} finally {
		clearTimeout(stall);
	}
}

async function open(network: Network, link: string) {
	let url = parseLink(link);
	for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
		const { reply, body } = await network.stream({ method: 'GET', url: url.href });
		const { location, 'content-type': type } = reply.headers;
		const isFile = reply.ok && !type?.startsWith('text/html');
		if (isFile) return { url, body, mimeType: type?.split(';')[0] };
		body.destroy();
		if (location && reply.status >= 300 && reply.status < 400) url = parseLink(location, url);
		else if (reply.ok)
			throw reply.unexpected('a web page in place of the file').with({ advice: LINK_ADVICE });
		else throw reply.refusal('the file is not available', { advice: LINK_ADVICE });
	}
	throw new VendorError(`The file's link redirects more than ${MAX_REDIRECTS} times`);
}

/** Streams a file into `save`. No credential goes with it, and each redirect passes n8n's rules. */
export const download = <T>(network: Network, link: string, save: SaveFile<T>) =>
	network.call('read', async () => {
		const { url, body, mimeType } = await open(network, link);
		const chunks = guarded(body, `The file's host ${url.host}`, network.timeoutMs);
		const content = Readable.from(chunks, { objectMode: false });
		try {
			return await save(content, posix.basename(url.pathname) || 'file', mimeType);
		} catch (error) {
			// n8n wraps a stream's error in one that no longer says what happened.
			throw content.errored ?? error;
		} finally {
			body.destroy();
		}
	});

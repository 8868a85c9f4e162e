import { SignalRError } from './errors';

/** Yields the data of each server-sent event, wherever the chunks are cut. */
export async function* readEventStream(chunks: AsyncIterable<Uint8Array>, maxLength: number) {
	const decoder = new TextDecoder();
	let line = '';
	let data: string | undefined;
	let endedOnReturn = false;

	for await (const chunk of chunks) {
		const decoded = decoder.decode(chunk, { stream: true });
		if (!decoded) continue;
		// A CRLF may be cut in two, and is still one line end.
		const text = endedOnReturn ? decoded.replace(/^\n/, '') : decoded;
		endedOnReturn = decoded.endsWith('\r');

		const pieces = text.split(/\r\n|\r|\n/);
		for (const [index, piece] of pieces.entries()) {
			line += piece;
			if (line.length + (data?.length ?? 0) > maxLength) {
				throw new SignalRError(
					'malformed',
					`A server-sent event is longer than ${maxLength} characters`,
				);
			}
			if (index === pieces.length - 1) break;

			if (line === 'data' || line.startsWith('data:')) {
				const value = line.replace(/^data:? ?/, '');
				data = data === undefined ? value : `${data}\n${value}`;
			} else if (line === '' && data !== undefined) {
				yield data;
				data = undefined;
			}
			line = '';
		}
	}
}

import { randomInt } from 'node:crypto';
import { createServer } from 'node:net';

/** Below the range that systems hand to outgoing connections, so a port stays free over a restart. */
const RANGE = [20_000, 32_000] as const;

const isFree = (port: number) =>
	new Promise<boolean>((resolve) => {
		const server = createServer().on('error', () => resolve(false));
		server.listen(port, '127.0.0.1', () => server.close(() => resolve(true)));
	});

/** A free loopback port: the preferred one if it can be had. */
export async function freePort(preferred?: number) {
	let port = preferred ?? randomInt(...RANGE);
	while (!(await isFree(port))) port = randomInt(...RANGE);
	return port;
}

import { once } from 'node:events';
import http from 'node:http';
import net from 'node:net';
import { closeAfterTest } from './cleanup';

/**
 * Starts a forward proxy, names it in the proxy variables for one test, and lists the hosts asked
 * for. It passes each request on over a new connection. With `tunnels: false` it refuses tunnels,
 * and keeps its connections instead.
 */
export async function useProxy(variables = {}, { tunnels = true } = {}) {
	const agent = new http.Agent({ keepAlive: !tunnels });
	const hosts = [];
	const sockets = new Set();
	const proxy = http.createServer((request, response) => {
		hosts.push(new URL(request.url).host);
		const { method, headers } = request;
		const onward = http.request(request.url, { method, headers, agent }, (reply) => {
			reply.pipe(response.writeHead(reply.statusCode, reply.headers));
		});
		request.pipe(onward).on('error', () => response.destroy());
	});
	proxy.on('connection', (socket) => sockets.add(socket));
	proxy.on('connect', (request, client) => {
		hosts.push(request.url);
		if (!tunnels) return void client.end('HTTP/1.1 403 Forbidden\r\nContent-Length: 0\r\n\r\n');
		const target = net.connect(request.url.split(':')[1], '127.0.0.1', () => {
			client.write('HTTP/1.1 200 Connection Established\r\n\r\n');
			client.pipe(target).pipe(client);
		});
		for (const end of [client, target]) sockets.add(end.on('error', () => end.destroy()));
	});
	await once(proxy.listen(0, '127.0.0.1'), 'listening');

	const url = `http://127.0.0.1:${proxy.address().port}`;
	const environment = jest.replaceProperty(process, 'env', {
		HTTP_PROXY: url,
		HTTPS_PROXY: url,
		...variables,
	});
	closeAfterTest(() => {
		environment.restore();
		for (const socket of sockets) socket.destroy();
		agent.destroy();
		proxy.close();
	});
	return hosts;
}

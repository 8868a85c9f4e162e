import { readFileSync } from 'node:fs';
import EventSource from 'eventsource';
import { JSDOM, VirtualConsole } from 'jsdom';
import { eventually } from '../../support/waiting';
import { HubSimulator } from './hub';

const scripts = ['jquery/dist/jquery.js', 'signalr/jquery.signalR.js'].map((file) =>
	readFileSync(require.resolve(file), 'utf8'),
);

let server: HubSimulator;
let window;

beforeEach(async () => {
	server = await new HubSimulator().start();
	// A console of its own keeps the breaks that the tests cause out of their output.
	const virtualConsole = new VirtualConsole();
	({ window } = new JSDOM('', { url: server.url, runScripts: 'outside-only', virtualConsole }));
	window.EventSource = EventSource;
	for (const script of scripts) window.eval(script);
});

afterEach(async () => {
	window.close();
	await server.stop();
});

async function start(transport: string | string[]) {
	const connection = window.$.hubConnection(server.hubUrl, { useDefaultPath: false });
	const received: unknown[] = [];
	connection.reconnectDelay = 10;
	window.$.signalR.transports.longPolling.reconnectDelay = 10;
	connection.createHubProxy('sampleHub').on('update', (...args) => received.push(args));
	await connection.start({ transport, waitForPageLoad: false });
	return { connection, received };
}

describe("the hub's simulator, as Microsoft's own client sees it", () => {
	it.each(['webSockets', 'serverSentEvents', 'longPolling'])(
		'connects, pushes in order and disconnects over %s',
		async (transport) => {
			const { connection, received } = await start(transport);
			expect(connection.transport.name).toBe(transport);
			expect(server.hub.connections.map(({ id }) => id)).toEqual([connection.id]);

			for (const id of [1, 2, 3]) server.hub.call(connection.id, 'update', [{ id }, 'é']);
			await eventually(() => received.length === 3);
			expect(received).toEqual([1, 2, 3].map((id) => [{ id }, 'é']));

			connection.stop();
			await eventually(() => server.hub.connections.length === 0);
			expect(server.steps).toContain('abort');
		},
	);

	// The EventSource library reconnects by itself, before Microsoft's client can.
	it.each(['webSockets', 'longPolling'])('replays what a break held up over %s', async (name) => {
		const { connection, received } = await start(name);
		await eventually(() => Boolean(server.hub.connections[0]?.outlet));
		server.dropConnections();
		server.hub.call(connection.id, 'update', ['during the break']);

		await eventually(() => received.length > 0);
		expect(received).toEqual([['during the break']]);
		expect(server.steps).toContain('reconnect');
		connection.stop();
		await eventually(() => server.hub.connections.length === 0);
	});
});

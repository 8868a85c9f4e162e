import { randomUUID } from 'node:crypto';
import { eventually, publishLive, publishPolling, runNode, started } from '../support';

/** A service's simulator for one test, and the steps that reach it. */
export async function startService(service, { tls, credential = {} } = {}) {
	const server = await started(service.simulate(), { tls });
	// Ports come round again, and the process remembers tokens and refusals by credential.
	const data = { ...server.credentials, ...credential, testId: randomUUID() };
	const step = (parameters, type = service.type) => ({
		type,
		parameters,
		credentials: { [service.credential]: data },
	});
	return {
		server,
		data,
		step,
		run: (parameters, settings = {}) =>
			runNode({ ...step(parameters), items: service.items, ...settings }),
		listen: ({ type, parameters }, settings = {}) =>
			publishLive({ ...step(parameters, type), ...settings }),
		poll: ({ type, parameters }, settings = {}) =>
			publishPolling({ ...step(parameters, type), ...settings }),
	};
}

export const allClosed = (server) => eventually(() => expect(server.sockets.size).toBe(0));

import { randomUUID } from 'node:crypto';
import { ClarityConnectSimulator } from '../../sandbox/simulators/clarityConnect/ClarityConnectSimulator';
import { runNode, started } from '../support';

export const API = '/webapi/api';

/** A simulator for one test, and ways to run the node against it. */
export async function startClarity(readings = {}, options = {}) {
	const clarity = await started(new ClarityConnectSimulator(readings), options);
	// Ports come round again, and the process remembers tokens and refusals by credential.
	const testId = randomUUID();
	const credential = (changes = {}) => ({ ...clarity.credentials, testId, ...changes });
	const node = (name, parameters = {}, changes = {}) => {
		const [resource, operation] = name.split(' ');
		return {
			type: 'clarityConnect',
			credentials: { clarityConnectApi: credential(changes) },
			parameters: { resource, operation, ...parameters },
		};
	};
	return Object.assign(clarity, {
		credential,
		node,
		run: (name, parameters = {}, { credential: changes, ...settings } = {}) =>
			runNode({ ...node(name, parameters, changes), ...settings }),
		/** The API's requests after the sign-in, with paths from the API's root. */
		calls: () =>
			clarity.requests
				.filter(({ headers }) => headers.authorization?.startsWith('Bearer'))
				.map(({ method, path, query, body }) => ({
					route: `${method} ${path.slice(API.length + 1)}`,
					query,
					body,
				})),
	});
}

export const call = (route, query = {}, body = undefined) => ({ route, query, body });

export const manyItems = (count) => Array.from({ length: count }, (_, index) => ({ index }));

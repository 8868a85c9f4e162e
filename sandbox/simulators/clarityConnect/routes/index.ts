import { parseJson, type SimulatorReply } from '../../shared/messages';
import type { Readings } from '../readings';
import { type Call, readBody, Refusal, refuse, type Route, route } from '../routing';
import { agentStatusRoutes } from './agentStatus';
import { metricRoutes } from './metrics';
import { profileRoutes } from './profile';
import { sessionRoutes } from './sessions';
import { subscriptionRoutes } from './subscriptions';
import { systemRoutes } from './system';

export const API_ROOT = '/webapi/api/';

function batch(call: Call) {
	if (!Array.isArray(call.body)) refuse(400, 'The request body must be an array.');
	const requests = call.body.map((each) =>
		readBody(each, { method: 'string', relativeUrl: 'string', body: 'any' }),
	);
	const outcomes = requests.map(({ method = '', relativeUrl = '', body }) => {
		const url = new URL(relativeUrl, `${call.origin}${API_ROOT}v2/`);
		const query = Object.fromEntries(url.searchParams);
		const reply = dispatch(method, url.pathname, { ...call, query, body });
		return {
			code: reply.status ?? 200,
			body: typeof reply.body === 'string' ? parseJson(reply.body) : reply.body,
		};
	});
	return { body: outcomes };
}

const routesFor = (readings: Readings): Route[] => [
	...sessionRoutes(readings),
	...agentStatusRoutes,
	...metricRoutes(readings),
	...profileRoutes,
	...subscriptionRoutes,
	...systemRoutes(readings),
	route('POST', 'v2/', [], batch),
];

export function dispatch(method: string, path: string, call: Omit<Call, 'params'>): SimulatorReply {
	const rest = path.slice(API_ROOT.length);
	const candidates = routesFor(call.readings).filter(({ pattern }) => pattern.test(rest));
	const match = candidates.find(({ methods }) => methods.includes(method));
	try {
		if (!match)
			refuse(
				candidates.length > 0 ? call.readings.wrongVerbStatus : 404,
				'No resource matches the request.',
			);
		const unknown = Object.keys(call.query).find((name) => !match.query.includes(name));
		if (unknown) refuse(400, `${unknown} is not a parameter of this request.`);
		const params = match.pattern.exec(rest)?.slice(1) ?? [];
		return match.handle({
			...call,
			params: params.map((each) => each && decodeURIComponent(each)),
		});
	} catch (error) {
		if (!(error instanceof Refusal)) throw error;
		return { status: error.status, body: { message: error.message } };
	}
}

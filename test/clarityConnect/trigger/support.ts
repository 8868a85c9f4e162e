import { LiveClarityConnectSimulator } from '../../../sandbox/simulators/clarityConnect/live/LiveClarityConnectSimulator';
import { eventually, publishLive, started } from '../../support';

export const CALLS = ['started', 'queued', 'ringing', 'answered', 'transferred', 'ended'].map(
	(step) => `call.${step}`,
);

export async function startClarity(readings?) {
	const clarity = await started(new LiveClarityConnectSimulator(readings));
	clarity.hub.settings.connectTimeoutSeconds = 20;
	return clarity;
}

/** Watches team 1, and checks so seldom that an event can only have been pushed. */
export async function publish(clarity, { options = {}, ...parameters } = {}, settings = {}) {
	const trigger = await publishLive({
		type: 'clarityConnectTrigger',
		credentials: { clarityConnectApi: clarity.credentials },
		parameters: {
			scope: 'teams',
			ids: ['1'],
			events: CALLS,
			options: { checkInterval: 3600, pollInterval: 1, ...options },
			...parameters,
		},
		...settings,
	});
	const named = (name: string) => trigger.events.filter(({ event }) => event === name);
	return Object.assign(trigger, {
		names: () => trigger.events.map(({ event }) => event),
		/** Waits for the nth event of this name. */
		next: (name: string, count = 1) => eventually(() => named(name)[count - 1] ?? false),
	});
}

export const requestsTo = (clarity, pattern: RegExp) =>
	clarity.requests.filter(({ method, path }) => pattern.test(`${method} ${path}`));

/** Waits until a comparison that began after now has been taken in. */
export async function afterNextComparison(clarity) {
	const count = () => requestsTo(clarity, /^GET .*\/v2\/(metrics\/)?agents/).length;
	const before = count();
	await eventually(() => count() >= before + 2);
}

import { eventually, publishLive } from '../../support';
import { agent, credentials, udesk } from './support';

export const NUMBER = '01000000001';
export const CALL_EVENTS = ['call.started', 'call.ringing', 'call.answered', 'call.ended'];

export const publish = (parameters = {}, { credential = {}, ...settings } = {}) =>
	publishLive({
		type: 'udeskAgentTrigger',
		credentials: credentials(credential),
		parameters: { agentId: '1', ...parameters },
		...settings,
	});

export const acknowledged = () => eventually(() => udesk.unacknowledged.size === 0);

/** Waits until the trigger, which must listen for it, is done with a break. */
export const restored = (trigger) =>
	eventually(() => trigger.events.some(({ event }) => event === 'connection.restored'));

/** Waits until the trigger, with a short heartbeat, has taken in the agent's present state. */
export function stateRead() {
	const asked = udesk.received('getState').length;
	return eventually(() => udesk.received('getState').length >= asked + 2);
}

/** Everything sent so far has been emitted once a later state change has. */
export async function settled(trigger) {
	agent.setState('onBreak', 99);
	const isMarker = ({ data }) => (data.Data ?? data).CurStateSubId === 99;
	await eventually(() => trigger.events.some(isMarker));
	return trigger.events.filter((event) => !isMarker(event));
}
export const listen = (parameters = {}) => publish({ events: ['*'], ...parameters });
export const only = async (trigger, ...names) =>
	(await settled(trigger)).filter(({ event }) => names.includes(event));

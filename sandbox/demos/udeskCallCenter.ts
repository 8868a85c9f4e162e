import { CallCenterSimulator } from '../simulators/udesk/callCenter/CallCenterSimulator';
import { RELAY_NUMBERS } from '../simulators/udesk/callCenter/state';
import type { Demo } from '../tour/Demo';

export const demo: Demo = async ({ port }) => {
	const udesk = await new CallCenterSimulator().start({ port: await port() });
	const agents = [udesk.seed.readyAgent(), udesk.seed.readyAgent(), udesk.seed.readyAgent()];
	const { QueueId: queueId } = udesk.seed.queue();
	for (const agent of agents) agent.Queues = [queueId];
	udesk.state.defaultRelayNumber = RELAY_NUMBERS[0];

	return {
		credentials: [
			{ type: 'udeskCallCenterApi', name: 'Udesk Call Center simulator', data: udesk.credentials },
		],
		async play({ number }) {
			// Calls that a workflow has dialled end too, so that they show in the log.
			for (const dialled of [...udesk.state.liveCalls.values()]) {
				const talkSeconds = Math.round((Date.now() - dialled.startedAt) / 1000);
				await udesk.playCall({ ...dialled, talkSeconds });
			}
			const answered = number % 4 !== 3;
			await udesk.playCall({
				agentId: agents[number % agents.length]?.AgentId,
				customerNumber: `0100000000${(number % 5) + 1}`,
				talkSeconds: answered ? 20 + ((number * 37) % 200) : 0,
				answered,
				queueId,
			});
		},
		stop: () => udesk.stop(),
	};
};

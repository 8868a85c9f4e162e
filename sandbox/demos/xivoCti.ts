import { setTimeout as sleep } from 'node:timers/promises';
import { lineOf } from '../simulators/xivo/xuc/state';
import { XucSimulator } from '../simulators/xivo/xuc/XucSimulator';
import type { Demo } from '../tour/Demo';

/** With rounds some 15 s apart, a pause outlasts the example's limit of a minute. */
const ROUNDS_BETWEEN_PAUSES = 8;
const ROUNDS_ON_PAUSE = 5;

export const demo: Demo = async ({ port }) => {
	const xuc = await new XucSimulator().start({ port: await port() });
	const { agents, calls } = xuc.pbx;

	return {
		credentials: [{ type: 'xivoCtiApi', name: 'XiVO CTI simulator', data: xuc.credentials }],
		async play({ number }) {
			if (number % ROUNDS_BETWEEN_PAUSES === 0) agents.pause(2, 'lunch');
			if (number % ROUNDS_BETWEEN_PAUSES === ROUNDS_ON_PAUSE) agents.unpause(2);

			// Calls that a workflow has dialled end too, so that they show in the log.
			const dialled = [...xuc.state.legs];
			const call = calls.ring({
				line: lineOf(1),
				number: `010000000${(number % 5) + 1}`,
				queueId: 1,
			});
			const answered = number % 4 === 3 ? dialled : [...dialled, call];
			for (const leg of answered) calls.answer(leg);
			// XiVO reports no durations, so the trigger times the call as it really passes.
			await sleep(2000 + (number % 3) * 1000, undefined, { ref: false });
			for (const leg of [...dialled, call]) calls.hangUp(leg);
		},
		stop: () => xuc.stop(),
	};
};

import { CallCenterSimulator } from '../simulators/udesk/callCenter/CallCenterSimulator';
import { DialerSimulator } from '../simulators/udesk/dialer/DialerSimulator';
import type { Demo } from '../tour/Demo';

const EXAMPLE = 'udesk-dialer-feed';
const TASK_ID = 'sample-task';

export const demo: Demo = async () => {
	// The example uses the Call Center demo's credential, so the dialer belongs to the same application.
	const dialer = new DialerSimulator(new CallCenterSimulator().credentials);
	let isFinished = false;

	return {
		credentials: [],
		async play({ number, webhookUrl, runByHand }) {
			if (number === 0) await runByHand(EXAMPLE);
			const url = await webhookUrl(EXAMPLE, '');
			if (!url || isFinished) return;
			dialer.callbackUrl = url;
			const verdict = await dialer.fetchNumbers(TASK_ID, 2);
			if (verdict.outcome !== 'answered') throw new Error(JSON.stringify(verdict));
			isFinished = verdict.exhausted;
			if (isFinished) await dialer.notifyStop(TASK_ID);
		},
		stop: async () => {},
	};
};

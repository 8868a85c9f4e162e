import { IvrSimulator } from '../simulators/udesk/ivr/IvrSimulator';
import type { Demo } from '../tour/Demo';

const EXAMPLE = 'udesk-ivr-order-status';

export const demo: Demo = async () => {
	const ivr = new IvrSimulator();

	return {
		credentials: [{ type: 'udeskIvrApi', name: 'Udesk IVR simulator', data: { token: ivr.token } }],
		async play({ number, webhookUrl, runByHand }) {
			if (number === 0) await runByHand(EXAMPLE);
			const url = await webhookUrl(EXAMPLE);
			if (!url) return;
			// The example has three orders, so every fourth caller asks for one that doesn't exist.
			const verdict = await ivr.ask(url, { order_number: String(1001 + (number % 4)) });
			if (verdict.outcome !== 'answered') throw new Error(JSON.stringify(verdict));
		},
		stop: async () => {},
	};
};

import { CcpaasSimulator } from '../simulators/udesk/ccpaas/CcpaasSimulator';
import type { Demo } from '../tour/Demo';

const HOUR_MS = 3_600_000;

export const demo: Demo = async ({ port }) => {
	const udesk = new CcpaasSimulator();
	await udesk.start({ port: await port(), filesPort: await port('files') });
	for (const hoursAgo of [50, 26, 2]) udesk.addCall({ endAt: Date.now() - hoursAgo * HOUR_MS });
	udesk.block('out', '01000000099', { limitReason: 'Sample reason' });

	return {
		credentials: [
			{ type: 'udeskCcpaasApi', name: 'Udesk CCPaaS simulator', data: udesk.credentials },
		],
		play({ number }) {
			if (udesk.dialNext().length > 0) return;
			udesk.addCall({
				customerNumber: `0100000000${(number % 5) + 1}`,
				talkSeconds: number % 4 === 3 ? 0 : 20 + ((number * 53) % 200),
			});
		},
		stop: () => udesk.stop(),
	};
};

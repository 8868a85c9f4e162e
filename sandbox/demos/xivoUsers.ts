import { ConfdSimulator } from '../simulators/xivo/confd/ConfdSimulator';
import type { Demo } from '../tour/Demo';

export const demo: Demo = async ({ port }) => {
	const confd = new ConfdSimulator();
	await confd.start({ port: await port(), authPort: await port('auth') });
	// The example's spreadsheet renames this user, and adds two more.
	confd.directory.add({
		entity_id: '1',
		firstname: 'Sample',
		lastname: 'Trainee',
		email: 'user1@example.com',
		language: 'fr_FR',
		exten: '1001',
		context: 'default',
		line_protocol: 'sip',
	});

	return {
		credentials: [
			{ type: 'xivoConfdApi', name: 'XiVO configuration simulator', data: confd.credentials },
		],
		play: ({ number, runByHand }) => number === 0 && runByHand('xivo-sync-users'),
		stop: () => confd.stop(),
	};
};

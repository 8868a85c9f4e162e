import { ConfdSimulator } from '../../../sandbox/simulators/xivo/confd/ConfdSimulator';
import { runNode, started } from '../../support';

export const LINE = { exten: '1001', context: 'default', line_protocol: 'sip' };
export const INCALL = { incall_exten: '2001', incall_context: 'from-extern' };
export const VOICEMAIL = {
	voicemail_name: 'Sample',
	voicemail_number: '1001',
	voicemail_context: 'default',
};

export const person = (number, more = {}) => ({
	entity_id: '1',
	firstname: 'Sample',
	lastname: `User ${number}`,
	email: `user${number}@example.com`,
	...more,
});

export const fileItem = (content, field = 'data') => ({
	json: {},
	binary: { [field]: { data: Buffer.from(content).toString('base64'), mimeType: 'text/csv' } },
});

/** Runs an operation on a list of items, or on a file's text or bytes. */
export function runUsers(
	operation,
	users,
	{ options = {}, credential, settings, ...parameters } = {},
) {
	const isFile = typeof users === 'string' || Buffer.isBuffer(users);
	return runNode({
		type: 'xivo',
		parameters: {
			resource: 'user',
			operation,
			...(users && { source: isFile ? 'file' : 'items' }),
			options,
			...parameters,
		},
		credentials: credential && { xivoConfdApi: credential },
		...(isFile ? { input: [fileItem(users)] } : { items: users }),
		...settings,
	});
}

export const CONTINUE = { settings: { onError: 'continueErrorOutput' } };

export async function startConfd() {
	const confd = await started(new ConfdSimulator());
	return {
		confd,
		add: (fields) => confd.directory.add(fields).uuid,
		stored: () => [...confd.directory.users.values()].map(({ fields }) => fields),
		/** The files that were sent, each after its method. */
		writes: () =>
			confd.requests.filter(({ raw }) => raw.length).map(({ method, raw }) => `${method} ${raw}`),
		run: (operation, users?, more = {}) =>
			runUsers(operation, users, { credential: confd.credentials, ...more }),
	};
}

import { demo } from '../../sandbox/demos/xivoUsers';
import { chain, example, node, useN8n } from './support';

const n8n = useN8n();
let simulator;
let data;
let credential;

beforeEach(async () => {
	simulator = await demo({ port: async () => 0 });
	[{ data }] = simulator.credentials;
	credential = await n8n.createCredential('xivoConfdApi', data);
});
afterEach(() => simulator.stop());

const users = (operation, parameters, name) =>
	node('xivo', { resource: 'user', operation, ...parameters }, credential, { name });

const actions = (execution) => execution.output().map(({ action }) => action);

test('the example syncs its spreadsheet, and changes nothing the second time', async () => {
	const first = await n8n.run(example('xivo-sync-users', credential));
	expect(actions(first)).toEqual(['updated', 'created', 'created']);
	expect(first.output()[1]).toMatchObject({
		row: 4,
		line_id: 102,
		changes: { mobile_phone_number: { to: '01000000002' } },
	});
	const second = await n8n.run(example('xivo-sync-users', credential));
	expect(actions(second)).toEqual(['unchanged', 'unchanged', 'unchanged']);
});

test('imported users export to a file that reads back, also through Extract From File', async () => {
	const user = {
		entity_id: 1,
		firstname: '=Zoé',
		mobile_phone_number: '+33100000001',
		password: 'sample-row-password',
	};
	expect(actions(await n8n.run(chain(users('import', {}, 'Import')), [user]))).toEqual(['created']);

	const exportFile = users('export', { outputFormat: 'file' }, 'Export');
	const direct = await n8n.run(chain(exportFile, users('update', { source: 'file' }, 'Update')));
	expect(actions(direct)).toEqual(['unchanged', 'unchanged']);
	expect(direct.stored.data).not.toContain(user.password);

	const extract = node('n8n-nodes-base.extractFromFile', { operation: 'csv', options: {} });
	const asItems = await n8n.run(chain(exportFile, extract, users('update', {}, 'Update')));
	expect(actions(asItems)).toEqual(['unchanged', 'unchanged']);
});

test('Check runs without a credential', async () => {
	const check = node('xivo', { resource: 'user', operation: 'check' });
	const { error } = await n8n.run(chain(check), [
		{ entity_id: 1, firstname: 'Sample', ring_seconds: 7 },
	]);
	expect(error.message).toMatch("Item 1, 'ring_seconds' must be a multiple of 5");
});

test.each(['token', 'digest'])(
	'the Test button tells a right password from a wrong one (%s)',
	async (authentication) => {
		const press = (more) =>
			n8n.testCredential('xivoConfdApi', { ...data, authentication, ...more });
		expect(await press({})).toMatchObject({ status: 'OK' });
		expect(await press({ password: 'other' })).toMatchObject({
			status: 'Error',
			message: expect.stringContaining("Check 'Username' and 'Password'"),
		});
	},
);

test("the credential signs for n8n's HTTP Request node", async () => {
	const parameters = {
		url: `${data.baseUrl}/1.1/users/export`,
		authentication: 'predefinedCredentialType',
		nodeCredentialType: 'xivoConfdApi',
	};
	const execution = await n8n.run(
		chain(node('n8n-nodes-base.httpRequest', parameters, credential, { typeVersion: 4.2 })),
	);
	expect(execution.output()[0].data).toContain('user1@example.com');
});

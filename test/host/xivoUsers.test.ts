import { demo } from '../../sandbox/demos/xivoUsers';
import { ConfdSimulator } from '../../sandbox/simulators/xivo/confd/ConfdSimulator';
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
			message: expect.stringContaining("Check 'User Name' and 'Password'"),
		});
	},
);

describe("n8n's HTTP Request node", () => {
	const confd = new ConfdSimulator();
	beforeAll(() => confd.start());
	afterAll(() => confd.stop());

	async function request(url, more = {}) {
		const type = 'xivoConfdApi';
		const account = await n8n.createCredential(type, confd.credentials);
		const parameters = {
			url,
			authentication: 'predefinedCredentialType',
			nodeCredentialType: type,
			...more,
		};
		return await n8n.run(
			chain(node('n8n-nodes-base.httpRequest', parameters, account, { typeVersion: 4.2 })),
		);
	}

	test('signs in with the credential', async () => {
		expect((await request(`${confd.url}/1.1/users/export`)).output()[0].data).toMatch(/^uuid,/);
	});

	test('sends an import that fails only once', async () => {
		confd.faults.add({ on: '/import', reply: { status: 504 }, applied: true });
		const { status } = await request(`${confd.url}/1.1/users/import`, {
			method: 'POST',
			sendBody: true,
			contentType: 'raw',
			rawContentType: 'text/csv',
			body: 'firstname\nSample',
		});
		expect([status, confd.directory.users.size]).toEqual(['error', 1]);
	});

	test('gives the token to no other server', async () => {
		expect((await request(`${data.baseUrl}/1.1/users/export`)).error.message).toMatch(
			'goes only to',
		);
	});
});

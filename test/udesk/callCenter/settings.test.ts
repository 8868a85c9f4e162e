import { pick } from '../../support';
import { everyOperationIsTested, output, refusal, run, udesk, wire, writes } from './support';

describe('application', () => {
	test.each(['boolean', 'string'])(
		'Get hides the secret, and reads a flag as %s',
		async (reading) => {
			udesk.readings.hideUserNumberAs = reading;
			const { Secret, ...application } = udesk.state.application;

			expect(await output('application get')).toEqual([application]);
			expect(await output('application get', { options: { includeSecrets: true } })).toEqual([
				{ ...application, Secret },
			]);
			expect(wire()).toEqual([['GET apps'], ['GET apps']]);
		},
	);

	test.each([false, true])('Create (App ID required: %s)', async (needsAppId) => {
		udesk.readings.createApplicationNeedsAppId = needsAppId;
		const [created] = await output('application create', {
			name: 'Second',
			applicationType: 0,
			additionalFields: { description: 'Sample', hideCustomerNumber: true },
		});

		const body = { Name: 'Second', CallbackUrl: '', IsHideUserNum: true, Memo: 'Sample' };
		expect(wire()).toEqual([['POST apps', { ...body, Type: 0 }]]);
		expect(created).toMatchObject({ ...body, AppId: udesk.state.createdApplications[0].AppId });
		expect(created).not.toHaveProperty('Secret');
	});

	test('Update keeps the fields not given, the callback URL above all', async () => {
		udesk.readings.hideUserNumberAs = 'string';
		Object.assign(udesk.state.application, { Memo: 'Kept', IsHideUserNum: true });
		const { Secret, AppId, ...before } = udesk.state.application;
		const body = { ...before, Type: 'external' };

		expect(await output('application update', { updateFields: { type: 'external' } })).toEqual([
			{ AppId, ...body },
		]);
		expect(writes()).toEqual([['PUT apps', body]]);
		expect(udesk.state.application).toEqual({ Secret, AppId, ...body });
	});

	test('Update keeps a type that is still the number it was created with', async () => {
		udesk.state.application.Type = '1';
		await output('application update', { updateFields: { name: 'Renamed' } });

		expect(udesk.state.application).toMatchObject({ Name: 'Renamed', Type: '1' });
	});
});

describe('relay number', () => {
	test('Get Many marks the default, and copes with none at all', async () => {
		udesk.state.defaultRelayNumber = '01000000200';

		expect(await output('relayNumber getAll')).toEqual([
			{ number: '01000000100', isDefault: false },
			{ number: '01000000200', isDefault: true },
		]);
		expect(wire()).toEqual([['GET spnumbers']]);
		udesk.state.relayNumbers = [];
		expect(await output('relayNumber getAll')).toEqual([]);
	});

	test.each([
		['Default', 'spnumbers/default', {}],
		['AgentDefault', 'spnumbers/agent/default/1001', { agentId: '1001' }],
	])('set and clear %s', async (name, path, whose) => {
		udesk.seed.agent();
		const given = { agentId: pick('1001'), number: pick('01000000200') };

		expect(await output(`relayNumber set${name}`, given)).toEqual([
			{ ...whose, defaultNumber: '01000000200' },
		]);
		expect(await output(`relayNumber clear${name}`, given)).toEqual([
			{ ...whose, defaultNumber: null },
		]);
		expect(wire()).toEqual([[`PUT ${path}`, { DefSpNumber: '01000000200' }], [`DELETE ${path}`]]);
	});
});

describe('extension', () => {
	const given = { extension: '8001' };

	test('Create returns the password and SIP user name, and Delete removes it', async () => {
		expect(await output('extension create', given)).toEqual([
			{ Extension: '8001', Password: udesk.state.extensions.get('8001'), Number: '90000000018001' },
		]);
		expect(await output('extension delete', given)).toEqual([{ deleted: true }]);
		expect(wire()).toEqual([
			['POST extensions', { Extension: '8001' }],
			['DELETE extensions', { Extension: '8001' }],
		]);
	});

	test("an agent's extension can be neither created nor deleted", async () => {
		udesk.seed.agent({ Extensions: ['8001'] });

		expect((await run('extension create', given)).error.description).toMatch(/exists already/);
		expect((await run('extension delete', given)).error.description).toMatch(/Unbind/);
	});
});

describe('dialer task', () => {
	const task = { taskId: 'renewals', callerNumber: pick('01000000100') };

	test('Start sends every field, and shows the caller number unless told otherwise', async () => {
		udesk.seed.queue();
		const json = await output('dialerTask start', {
			...task,
			taskType: '3',
			ratio: 1.5,
			displayNumber: '010 0000 0200',
			maxConcurrentCalls: 20,
			additionalFields: { queueId: pick('9001'), ivrId: '4', robotToken: 'sample' },
		});
		await output('dialerTask start', { ...task, taskId: 'plain' });

		expect(json).toEqual([{ taskId: 'renewals', started: true }]);
		expect(wire()[0]).toEqual([
			'POST ads/task/start',
			{
				AdTaskId: 'renewals',
				AdTaskType: '3',
				AdTaskRatio: 1.5,
				AdConCallLimit: 20,
				AdCallerNum: '01000000100',
				AdDispNum: '01000000200',
				AdQueueId: '9001',
				AdIvrId: '4',
				AdRobotToken: 'sample',
			},
		]);
		expect(udesk.state.dialerTasks.get('plain').AdDispNum).toBe('01000000100');
	});

	test('a refusal that quotes the robot token is shown without it', async () => {
		udesk.faults.add({ reply: refusal('100018', 'No robot for sample-robot-key') });
		const additionalFields = { robotToken: 'sample-robot-key' };
		const { error } = await run('dialerTask start', { ...task, additionalFields });

		expect(error.message).toMatch('No robot for *** (code 100018)');
	});

	test.each([
		['updateRatio', 'update_ratio', { AdTaskRatio: 2.5 }, { ratio: 2.5 }],
		['stop', 'stop', {}, { stopped: true }],
		['forceStop', 'force_stop', {}, { stopped: true }],
	])('%s', async (operation, path, body, result) => {
		await output('dialerTask start', task);

		expect(await output(`dialerTask ${operation}`, { ...task, ratio: 2.5 })).toEqual([
			{ taskId: 'renewals', ...result },
		]);
		expect(wire()[1]).toEqual([`POST ads/task/${path}`, { AdTaskId: 'renewals', ...body }]);
	});
});

everyOperationIsTested('application', 'relayNumber', 'extension', 'dialerTask');

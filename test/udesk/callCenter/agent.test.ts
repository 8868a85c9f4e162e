import SHA1 from 'crypto-js/sha1';
import { pick } from '../../support';
import { CONTINUE, DAY, everyOperationIsTested, HOUR, output, run, udesk } from './support';
import { wire, writes } from './support';

const agentId = pick('1001');
const fromItems = { agentId: '={{ $json.id }}', workId: '={{ $json.id }}' };
const itemsWith = (...ids) => ids.map((id) => ({ id }));
const idsOf = (rows) => rows.map(({ AgentId }) => AgentId);

describe('Get', () => {
	test('sends the ID in the path and in the body of a GET, and gives it back bare', async () => {
		udesk.seed.agent();

		expect(await output('agent get', { agentId })).toEqual([
			{
				AgentId: '1001',
				WorkId: '1001',
				Name: 'Sample Agent 1',
				Mobile: '',
				Role: 'agent',
				Email: 'agent1@example.com',
				State: 4,
				Enable: true,
				Queues: [],
				Extensions: [],
			},
		]);
		expect(wire()).toEqual([['GET agents/1001', { AgentId: '1001' }]]);
	});

	test.each([1001, ' 1001 ', '1001@0000-abcd'])('takes the ID as %j', async (id) => {
		udesk.seed.agent();
		const parameters = { agentId: pick('={{ $json.id }}', 'id') };

		expect(idsOf(await output('agent get', parameters, { items: [{ id }] }))).toEqual(['1001']);
	});

	test.each(['string', 'array'])('reads a relay number given as %s', async (reading) => {
		udesk.readings.agentRelayNumberAs = reading;
		udesk.seed.agent({ DefSpNumber: '01000000200' });

		expect(await output('agent get', { agentId, simplify: false })).toMatchObject([
			{ DefSpNumber: '01000000200', ExtState: 3 },
		]);
	});
});

test.each(['agent get', 'agent getAll'])(
	"%s leaves out an extension's password unless asked",
	async (name) => {
		udesk.readings.agentExtensionsAs = 'records';
		udesk.seed.agent({ Extensions: ['8001'] });
		const extensionsOf = async (given) =>
			(await output(name, { agentId, simplify: false, ...given }))[0].Extensions;

		expect(await extensionsOf()).toEqual([{ Extension: '8001' }]);
		expect(await extensionsOf({ options: { includeSecrets: true } })).toEqual([
			{ Extension: '8001', Password: udesk.state.extensions.get('8001') },
		]);
	},
);

describe('Get Many', () => {
	test.each([0, 1, 10, 25])('returns all of %i agents in pages of 10', async (count) => {
		udesk.readings.agentPageSize = 10;
		const agents = udesk.seed.agents(count);

		expect(idsOf(await output('agent getAll', { returnAll: true }))).toEqual(idsOf(agents));
		expect(wire()).toEqual(
			[['GET agents'], ['GET agents', { PageNum: 2 }], ['GET agents', { PageNum: 3 }]].slice(
				0,
				Math.ceil(count / 10) || 1,
			),
		);
	});

	test('pages on a server that reads the page from the query, and stops at the limit', async () => {
		Object.assign(udesk.readings, { agentPageSize: 2, agentPageNumberIn: 'query' });
		udesk.seed.agents(9);

		expect(idsOf(await output('agent getAll', { limit: 3 }))).toEqual(['1001', '1002', '1003']);
		expect(udesk.requests).toHaveLength(2);
	});

	test('refuses to answer in part when the server cannot be paged', async () => {
		Object.assign(udesk.readings, { agentPageSize: 2, agentPageNumberIn: 'nowhere' });
		udesk.seed.agents(5);

		expect((await run('agent getAll', { returnAll: true })).error.message).toMatch(/same rows/);
	});
});

describe('Create', () => {
	test("sends every field, and returns the new extension's password", async () => {
		const additionalFields = {
			name: 'Sample Agent',
			mobile: '+86 130-0000-0001',
			email: 'new@example.com',
			role: 'leader',
			enabled: false,
			createExtension: true,
			extension: '8001',
			wrapUpTime: 5,
		};
		const json = await output('agent create', { agentId: '7', workId: 'A7', additionalFields });

		const agent = {
			AgentId: '7',
			WorkId: 'A7',
			Name: 'Sample Agent',
			Mobile: '13000000001',
			Email: 'new@example.com',
			Role: 'leader',
			Enable: false,
			IsCreateExtension: true,
			Extension: '8001',
			WrapUpTime: 5,
		};
		expect(wire()).toEqual([['POST agents', { Agents: [agent] }]]);
		expect(json).toEqual([{ ...agent, Password: udesk.state.extensions.get('8001') }]);
	});

	test('folds 250 items into three requests', async () => {
		const ids = Array.from({ length: 250 }, (_, index) => String(index + 1));

		expect(idsOf(await output('agent create', fromItems, { items: itemsWith(...ids) }))).toEqual(
			ids,
		);
		expect(writes().map(([, { Agents }]) => Agents.length)).toEqual([100, 100, 50]);
	});

	test('gives each agent its own new extension', async () => {
		const parameters = { ...fromItems, additionalFields: { createExtension: true } };
		const json = await output('agent create', parameters, { items: itemsWith(1, 2) });

		expect(json.map(({ Extension }) => [Extension])).toEqual(
			[...udesk.state.agents.values()].map(({ Extensions }) => Extensions),
		);
	});

	test('fails only the items whose ID is taken or repeated', async () => {
		udesk.seed.agent();
		const items = itemsWith(1, 1001, 2, 1);
		const { json, errors } = await run('agent create', fromItems, { items, ...CONTINUE });

		expect(idsOf(json)).toEqual(['1', '2']);
		expect(errors.map(({ error }) => error)).toEqual([
			'The agent ID 1001 is already taken',
			'The agent ID 1 is also in an earlier item',
		]);
	});

	test('reads back what a refused batch applied, and sends the rest singly', async () => {
		udesk.seed.agent({ Extensions: ['8001'] });
		const parameters = { ...fromItems, additionalFields: { extension: '={{ $json.extension }}' } };
		const items = [{ id: 1 }, { id: 2, extension: '8001' }, { id: 3 }];
		const { json, errors } = await run('agent create', parameters, { items, ...CONTINUE });

		expect(idsOf(json)).toEqual(['1', '3']);
		expect(errors).toMatchObject([{ id: 2, details: { code: '000001', outcome: 'failed' } }]);
		expect(writes().map(([, { Agents }]) => idsOf(Agents))).toEqual([
			['1', '2', '3'],
			['2'],
			['3'],
		]);
	});

	test.each([
		[true, ['1', '2'], []],
		[false, [], ['unknown', 'unknown']],
	])('never sends again a batch whose reply is lost (applied: %s)', async (applied, done, rest) => {
		udesk.faults.add({ on: 'POST /agents', connection: 'drop', applied });
		const items = itemsWith(1, 2);
		const { json, errors } = await run('agent create', fromItems, { items, ...CONTINUE });

		expect(idsOf(json)).toEqual(done);
		expect(errors.map(({ details }) => details.outcome)).toEqual(rest);
		expect(writes()).toHaveLength(1);
	});
});

describe('Create or Update', () => {
	const parameters = { ...fromItems, additionalFields: { name: '={{ $json.name }}' } };

	test('creates the missing, updates the changed, and does nothing the second time', async () => {
		udesk.seed.agents(2);
		const items = [{ id: 1001, name: 'Renamed' }, { id: 1002 }, { id: 7, name: 'New' }];

		expect(await output('agent upsert', parameters, { items })).toMatchObject([
			{ AgentId: '1001', result: 'updated', changedFields: ['Name'] },
			{ AgentId: '1002', result: 'unchanged', Name: 'Sample Agent 2' },
			{ AgentId: '7', result: 'created' },
		]);
		const again = await output('agent upsert', parameters, { items });

		expect(again.map(({ result }) => result)).toEqual(['unchanged', 'unchanged', 'unchanged']);
		expect(writes()).toMatchObject([
			['POST agents', { Agents: [{ AgentId: '7', WorkId: '7', Name: 'New' }] }],
			['PUT agents/1001', { Name: 'Renamed', Email: 'agent1@example.com' }],
		]);
	});

	test('lets the later of two items for one new agent win', async () => {
		const items = ['First', 'Second'].map((name) => ({ id: 7, name }));
		const json = await output('agent upsert', parameters, { items });

		expect(json.map(({ result }) => result)).toEqual(['created', 'updated']);
		expect(udesk.state.agents.get('7').Name).toBe('Second');
	});

	test('sends no more once Udesk stops answering', async () => {
		const items = udesk.seed.agents(3).map(({ AgentId: id }) => ({ id, name: 'Renamed' }));
		udesk.faults.add({ on: 'PUT /1002', connection: 'drop' });
		const { json, errors } = await run('agent upsert', parameters, { items, ...CONTINUE });

		expect(idsOf(json)).toEqual(['1001']);
		expect(errors.map(({ details }) => details.outcome)).toEqual(['unknown', 'failed']);
		expect(writes()).toHaveLength(2);
	});
});

describe('Update', () => {
	test('keeps the fields not given, and clears one given empty', async () => {
		udesk.seed.agent({ Role: 'leader', Enable: false, Mobile: '13000000001' });
		const json = await output('agent update', {
			agentId,
			updateFields: { name: 'New', email: '' },
		});

		const agent = {
			AgentId: '1001',
			WorkId: '1001',
			Name: 'New',
			Mobile: '13000000001',
			Email: '',
			Role: 'leader',
			Enable: false,
		};
		expect(writes()).toEqual([['PUT agents/1001', agent]]);
		expect(json).toEqual([agent]);
	});

	test.each(['reset', 'ignored'])('keeps a wrap-up time that would be %s', async (reading) => {
		udesk.readings.agentUpdateWrapUpTime = reading;
		const agent = udesk.seed.agent({ WrapUpTime: 15 });
		await output('agent update', { agentId, updateFields: { name: 'New' } });
		const upsert = { ...fromItems, additionalFields: { name: '={{ $json.name }}' } };
		await output('agent upsert', upsert, {
			items: ['Newer', 'Newest'].map((name) => ({ id: 1001, name })),
		});

		expect(agent).toMatchObject({ Name: 'Newest', WrapUpTime: 15 });
	});

	test('asks for a work ID when the agent has none', async () => {
		udesk.seed.agent({ WorkId: '' });
		const { error } = await run('agent update', { agentId, updateFields: { name: 'New' } });

		expect(error.description).toMatch(/Add 'Work ID'/);
		expect(writes()).toEqual([]);
	});
});

test('Delete explains a refusal, and can take the extensions along', async () => {
	udesk.seed.readyAgent();

	expect((await run('agent delete', { agentId })).error.description).toMatch(
		/queue or an extension/,
	);
	expect(await output('agent delete', { agentId, options: { deleteExtensions: true } })).toEqual([
		{ deleted: true },
	]);
	expect(wire()).toEqual([
		['DELETE agents/1001', { AgentId: '1001' }],
		['DELETE agents/1001', { AgentId: '1001', IsDelExtensions: true }],
	]);
});

describe('commands', () => {
	test('Log In sends every field, with the message ID in the query too', async () => {
		udesk.seed.agent({ Extensions: ['8001'] });
		const additionalFields = {
			workId: '7',
			queueIds: ['9001'],
			number: '130 0000 0001',
			state: '1',
			messageId: 'm1',
		};

		expect(await output('agent login', { agentId, additionalFields })).toEqual([
			{ agentId: '1001', loggedIn: true, messageId: 'm1' },
		]);
		const body = { WorkerID: '7', QueueIDs: ['9001'], Number: '13000000001', State: '1' };
		expect(wire()).toEqual([['POST agent/login', { agent_Id: '1001', ...body, MsgId: 'm1' }]]);
		expect(udesk.requests[0].query.MsgId).toBe('m1');
	});

	test('Log In says that the agent needs an extension', async () => {
		udesk.seed.agent();

		expect((await run('agent login', { agentId })).error.description).toMatch(/has an extension/);
		expect(writes()).toEqual([['POST agent/login', { agent_Id: '1001' }]]);
	});

	test.each(['app_id', 'AppId'])('Log Out works on a server that reads %s', async (key) => {
		udesk.readings.logoutAppIdKey = key;
		udesk.seed.readyAgent();

		expect(await output('agent logout', { agentId })).toEqual([
			{ agentId: '1001', loggedIn: false },
		]);
		expect(wire()).toEqual([['POST agent/logout', { agent_Id: '1001' }]]);
	});

	test('Set Call Mode', async () => {
		udesk.seed.agent();
		const given = { agentId, callMode: 'cellphone', additionalFields: { number: '13000000001' } };

		expect(await output('agent setCallMode', given)).toEqual([
			{ agentId: '1001', callMode: 'cellphone' },
		]);
		expect(wire()).toEqual([
			[
				'POST agent/set_call_mode',
				{ AgentId: '1001', Contact: 'cellphone', Number: '13000000001' },
			],
		]);
	});

	const extensions = [{ extensions: '8001, 8002' }, { Extensions: ['8001', '8002'] }];
	const queues = [{ queueIds: ['9001'] }, { Queues: ['9001'] }];
	test.each([
		['bindExtensions', 'POST agents/extensions', 'boundExtensions', ...extensions],
		['unbindExtensions', 'DELETE agents/extensions', 'unboundExtensions', ...extensions],
		['joinQueues', 'POST agents/queues', 'joinedQueueIds', ...queues],
		['leaveQueues', 'DELETE agents/queues', 'leftQueueIds', ...queues],
	])('%s', async (operation, call, key, parameters, body) => {
		udesk.seed.agent({ Extensions: ['8001', '8002'] });
		udesk.seed.queue();

		expect(await output(`agent ${operation}`, { agentId, ...parameters })).toEqual([
			{ agentId: '1001', [key]: Object.values(body)[0] },
		]);
		expect(wire()).toEqual([[call, { AgentId: '1001', ...body }]]);
	});

	test('Create Signature sends nothing, and gives values that Udesk accepts', async () => {
		udesk.seed.agent();
		const [signed] = await output('agent createSignature', { agentId });

		expect(wire()).toEqual([]);
		expect(signed).toEqual({
			AgentId: '1001',
			AppId: udesk.credentials.appId,
			Timestamp: expect.any(String),
			Sign: SHA1(`1001${udesk.authToken}${signed.Timestamp}`).toString(),
		});
		const reply = await fetch(`${udesk.url}/ccapi/v2/agents?${new URLSearchParams(signed)}`);
		expect(await reply.json()).toMatchObject({ ErrCode: '000000' });
	});
});

describe('Get State Log', () => {
	test("asks for one agent's changes in the range", async () => {
		const [StartTime, EndTime] = [Date.now() - HOUR, Date.now()];
		const log = udesk.seed.stateLog();
		udesk.seed.stateLog({ AgentId: '1002' });
		const range = { startTime: String(StartTime), endTime: String(EndTime) };

		expect(await output('agent getStateLog', { ...range, filters: { agentId } })).toEqual([log]);
		expect(wire()[0]).toEqual([
			'GET agents/statelogs',
			{ AgentId: '1001', StartTime, EndTime, PageSize: 100, PageNum: 1 },
		]);
	});

	test.each(['startTime', 'endTime'])('refuses a %s that Udesk may not keep', async (name) => {
		udesk.seed.stateLog();
		const { error } = await run('agent getStateLog', { [name]: String(Date.now() - 8 * DAY) });

		expect(error.description).toMatch(/'Allow Older Times'/);
		expect(wire()).toEqual([]);
	});

	test('when allowed, splits a range longer than a week, and returns a row on a seam once', async () => {
		udesk.readings.stateLogLimit = 'span';
		const start = Date.now() - 20 * DAY;
		const logs = [0, 7, 19].map((day) => udesk.seed.stateLog({ StartTime: start + day * DAY }));

		expect(
			await output('agent getStateLog', {
				startTime: String(start),
				options: { allowOlder: true },
			}),
		).toEqual(logs);
	});
});

everyOperationIsTested('agent');

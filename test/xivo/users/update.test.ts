import { CONTINUE, INCALL, LINE, person, startConfd, VOICEMAIL } from './support';

const CLEAR = { options: { emptyCells: 'clear' } };

test.each([200, 201])(
	'rows with different columns go in different requests (answered %d)',
	async (status) => {
		const { run, add, writes, stored, confd } = await startConfd();
		confd.updateStatus = status;
		const [a, b, c] = [1, 2, 3].map((number) => add(person(number, { language: 'fr_FR' })));
		const { json } = await run('update', [
			{ uuid: a, lastname: 'One' },
			{ uuid: b.toUpperCase(), language: 'en-us' },
			{ uuid: c, lastname: 'Three' },
		]);
		expect(writes()).toEqual([
			`PUT uuid,lastname\n${a},One\n${c},Three\n`,
			`PUT uuid,language\n${b},en_US\n`,
		]);
		expect(json.map(({ uuid }) => uuid)).toEqual([a, b, c]);
		expect(json[0]).toMatchObject({
			action: 'updated',
			user_id: 1,
			changes: { lastname: { from: 'User 1', to: 'One' } },
		});
		expect(stored().map(({ lastname, language }) => `${lastname} ${language}`)).toEqual([
			'One fr_FR',
			'User 2 en_US',
			'Three fr_FR',
		]);
	},
);

test('the rows of one file share a request, whichever cells change', async () => {
	const { run, add, writes } = await startConfd();
	const [a, b] = [1, 2].map((number) => add(person(number)));
	await run('update', `uuid,firstname,lastname\n${a},New,User 1\n${b},Sample,New`);
	expect(writes()).toEqual([`PUT uuid,firstname,lastname\n${a},New,User 1\n${b},Sample,New\n`]);
});

test('an empty cell keeps the value, unless told to clear it', async () => {
	const { run, add, stored } = await startConfd();
	const uuid = add(person(1, { call_permissions: 'local', language: 'fr_FR' }));
	const file = `uuid,firstname,lastname,call_permissions,language\n${uuid},New,,`;
	await run('update', file);
	expect(stored()).toMatchObject([
		{ firstname: 'New', lastname: 'User 1', call_permissions: 'local' },
	]);
	await run('update', file, CLEAR);
	expect(stored()).toMatchObject([
		{ lastname: '', call_permissions: '', language: 'fr_FR', email: 'user1@example.com' },
	]);
});

describe.each(['update', 'upsert'])('%s', (operation) => {
	async function change(before, cells, { unexported = '', ...more } = {}) {
		const server = await startConfd();
		server.confd.exportColumns = server.confd.exportColumns.filter((name) => name !== unexported);
		const uuid = server.add(person(1, before));
		const matchOn = operation === 'upsert' && { matchOn: 'uuid' };
		const result = await server.run(operation, [{ uuid, ...cells }], { ...matchOn, ...more });
		return {
			...result,
			after: server.stored()[0],
			sent: server.writes().join().replace(uuid, 'U'),
		};
	}

	test("carries an incoming number's ring time", async () => {
		const { sent, after } = await change(
			{ ...INCALL, incall_ring_seconds: '15' },
			{ lastname: 'New' },
		);
		expect(sent).toBe('PUT uuid,lastname,incall_ring_seconds\nU,New,15\n');
		expect(after.incall_ring_seconds).toBe('15');
	});

	test("doesn't erase a ring time that XiVO leaves out of its export, unless allowed", async () => {
		const before = { ...INCALL, incall_ring_seconds: '15' };
		const unexported = 'incall_ring_seconds';
		const refused = await change(before, { lastname: 'New' }, { unexported });
		expect(refused.error.message).toMatch("'incall_ring_seconds' is needed");
		expect(refused.sent).toBe('');

		const given = await change(before, { lastname: 'New', [unexported]: 15 }, { unexported });
		expect(given.after).toMatchObject({ lastname: 'New', incall_ring_seconds: '15' });
		const options = { resetRingTimes: true };
		const allowed = await change(before, { lastname: 'New' }, { unexported, options });
		expect(allowed.after).toMatchObject({ lastname: 'New', incall_ring_seconds: '' });
	});

	test('sends a "no" or an empty cell for what XiVO leaves out of its export', async () => {
		const off = await change({ ...LINE, webrtc: '1' }, { webrtc: 'no' }, { unexported: 'webrtc' });
		expect(off.after.webrtc).toBe('0');
		expect(off.json[0].changes).toEqual({ webrtc: { to: false } });
		const empty = await change({ labels: 'a' }, { labels: '' }, { unexported: 'labels', ...CLEAR });
		expect(empty.after.labels).toBe('');
	});

	test.each([
		['has', VOICEMAIL, {}],
		['gets', {}, VOICEMAIL],
	])('sends a "no" for a voicemail that the user %s', async (_, before, cells) => {
		const { after } = await change(before, { ...cells, voicemail_ask_password: 'no' });
		expect(after.voicemail_ask_password).toBe('0');
	});

	test("carries the CTI profile's name", async () => {
		const cti = { username: 'sample', password: 'sample', cti_profile_name: 'Agent' };
		const { sent, after } = await change(cti, { cti_profile_enabled: true });
		expect(sent).toBe('PUT uuid,cti_profile_enabled,cti_profile_name\nU,1,Agent\n');
		expect(after.cti_profile_enabled).toBe('1');
	});

	test('carries the rest of a line', async () => {
		const { sent } = await change(LINE, { exten: 1002 });
		expect(sent).toBe('PUT uuid,exten,context,line_protocol\nU,1002,default,sip\n');
	});

	test.each([
		[LINE, { line_protocol: 'sccp' }, "XiVO can't change a line's protocol"],
		[{ incall_exten: '2001;2002' }, { lastname: 'New' }, 'several incoming numbers'],
		[{}, { exten: '1001', context: 'default' }, "'line_protocol' is required for the phone line"],
		[{}, { cti_profile_enabled: true }, "'cti_profile_name' is required for the CTI login"],
		[{ cti_profile_enabled: '1' }, { cti_profile_enabled: 0 }, 'to turn the CTI login off'],
		[{}, { uuid: 'other', lastname: 'New' }, "'uuid' belongs to no user in XiVO"],
		[{}, { ring_seconds: 7 }, 'multiple of 5'],
		[{}, { firstname: null }, "'firstname' is empty, and XiVO can't remove it"],
		[LINE, { exten: '' }, "'exten' is empty, and XiVO can't remove it"],
	])('explains why %j cannot take %j', async (before, cells, cause) => {
		const { sent, error } = await change(before, cells, CLEAR);
		expect(error.message).toMatch(cause);
		expect(sent).toBe('');
	});
});

test('a number that one row frees cannot go to another in the same update', async () => {
	const { run, add, writes } = await startConfd();
	const [a, b] = [add(person(1)), add(person(2, LINE))];
	const { error } = await run('update', [
		{ uuid: a, ...LINE },
		{ uuid: b, exten: '1002' },
	]);
	expect(error.message).toMatch(
		"Item 1, 'exten' still belongs to Sample User 2 in XiVO. Run item 2",
	);
	expect(writes()).toEqual([]);
});

test('a row without a uuid is refused', async () => {
	const { run } = await startConfd();
	expect((await run('update', [person(1)])).error.message).toMatch(
		"'uuid' is required to find the user",
	);
});

describe('when a later request fails', () => {
	async function prepare() {
		const server = await startConfd();
		const [a, b, c, d] = [1, 2, 3, 4].map((number) => server.add(person(number)));
		const rows = [
			{ uuid: a, lastname: 'New', entity_id: '', language: '' },
			{ uuid: b, lastname: 'New', entity_id: '', language: '' },
			{ uuid: c, lastname: '', entity_id: '9', language: '' },
			{ uuid: d, lastname: '', entity_id: '', language: 'fr_FR' },
		];
		return { ...server, rows };
	}

	test("a file's error says which rows were applied", async () => {
		const { run, rows, writes } = await prepare();
		const { errors } = await run(
			'update',
			[Object.keys(rows[0]), ...rows.map(Object.values)].join('\n'),
			CONTINUE,
		);
		expect(errors[0].error).toMatch(/Row 4 was refused: .*Entity.* Already applied: rows 2–3\.$/);
		expect(errors[0].details.appliedRows).toEqual([2, 3]);
		expect(writes()).toHaveLength(2);
	});

	test('each item gets its own outcome', async () => {
		const { run, rows } = await prepare();
		const { json, errors } = await run('update', rows, CONTINUE);
		expect(json.map(({ row }) => row)).toEqual([1, 2]);
		expect(errors.map(({ details }) => details.outcome)).toEqual(['failed', 'failed']);
		expect(errors[0].error).toMatch('Already applied: items 1–2');
	});
});

test.each([
	['a web page', '<html><body>Sign in</body></html>'],
	['no list of users', ''],
	['a broken list of users', 'uuid,firstname,incall_ring_seconds\r\nsample,Sample'],
])('nothing is written if the export is %s', async (what, body) => {
	const { run, confd, writes } = await startConfd();
	confd.faults.add({ on: '/export', reply: { body } });
	const { errors } = await run('update', [{ uuid: 'sample', lastname: 'New' }], CONTINUE);
	expect(errors).toMatchObject([
		{ error: expect.stringContaining(what), details: { outcome: 'failed' } },
	]);
	expect(writes()).toEqual([]);
});

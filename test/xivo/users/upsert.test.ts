import { INCALL, LINE, person, startConfd, VOICEMAIL } from './support';

const actions = ({ json }) => json.map(({ action }) => action);

test.each(['email', 'username', 'exten', 'uuid'])(
	'matching on %s sends what differs, and nothing the second time',
	async (matchOn) => {
		const { run, add, writes, stored } = await startConfd();
		const [first, second, third] = [1, 2, 3].map((number) =>
			person(number, {
				...LINE,
				exten: `100${number}`,
				username: `user${number}`,
				call_permissions: 'local;national',
				voicemail_attach_audio: '',
			}),
		);
		const [a, b] = [add(first), add(second)];
		const users = [
			{ ...first, uuid: a, call_permissions: 'national; local', voicemail_attach_audio: 'no' },
			{ ...second, uuid: b, lastname: 'New' },
			third,
		];
		expect(actions(await run('upsert', users, { matchOn }))).toEqual([
			'unchanged',
			'updated',
			'created',
		]);
		expect(writes()).toEqual([
			`PUT uuid,lastname\n${b},New\n`,
			expect.stringMatching(/^POST .*\n1,Sample,User 3,.*\n$/),
		]);

		expect(actions(await run('upsert', users, { matchOn }))).toEqual([
			'unchanged',
			'unchanged',
			'unchanged',
		]);
		expect(writes()).toHaveLength(2);
		expect(stored()).toHaveLength(3);
	},
);

test('a dry run lists the changes, with passwords masked, and makes none', async () => {
	const { run, add, writes } = await startConfd();
	const uuid = add(person(1, { password: 'old-password' }));
	const users = [
		{ email: 'user1@example.com', ring_seconds: 45, password: 'new-password' },
		person(2),
	];
	const { json } = await run('upsert', users, { matchOn: 'email', options: { dryRun: true } });
	expect(json[0]).toEqual({
		row: 1,
		action: 'updated',
		dryRun: true,
		uuid,
		firstname: 'Sample',
		lastname: 'User 1',
		changes: { ring_seconds: { from: 30, to: 45 }, password: { from: '***', to: '***' } },
	});
	expect(json[1]).toMatchObject({
		action: 'created',
		uuid: null,
		changes: { lastname: { from: null, to: 'User 2' } },
	});
	expect(writes()).toEqual([]);
});

test('an email matches in any case, and an extension within its context', async () => {
	const { run, add } = await startConfd();
	const [, branch] = [add(person(1, LINE)), add(person(2, { ...LINE, context: 'branch' }))];
	const found = async (matchOn, cells) => (await run('upsert', [cells], { matchOn })).json[0].uuid;
	expect(await found('email', { email: 'User2@Example.com' })).toBe(branch);
	expect(await found('exten', { exten: 1001, context: 'branch' })).toBe(branch);
});

test.each([
	['email', [person(3, { email: '' })], "'email' is required to find the user"],
	['email', [{ email: 'user3@example.com' }], "'firstname' is required for the user"],
	['email', [person(1), person(1)], "Item 2, 'email' finds the same user as item 1"],
	['email', [person(3), person(3)], "Item 2, 'email' is the same as in item 1"],
	['email', [person(3, LINE), person(1, LINE)], "Item 1, 'exten' is the same as in item 2"],
	['email', [person(3, LINE)], "'exten' already belongs to Sample User 1 in XiVO"],
	['email', [person(2, { context: 'default' })], "'exten' already belongs to Sample User 1"],
	['email', [person(3, INCALL)], "'incall_exten' already belongs to Sample User 2"],
	[
		'email',
		[person(3, { ...VOICEMAIL, voicemail_name: 'Other' })],
		"'voicemail_number' already belongs to Sample User 1",
	],
	['exten', [{ exten: '1001', lastname: 'New' }], "'exten' belongs to 2 users in XiVO"],
	['uuid', [person(3, { email: '' })], 'each run would create the user again'],
	['uuid', [person(3, LINE)], "the row's exten belongs to a user in XiVO"],
])('matching on %s refuses %j', async (matchOn, users, cause) => {
	const { run, add, writes } = await startConfd();
	add(person(1, { ...LINE, ...VOICEMAIL }));
	const incalls = { incall_exten: '2000;2001', incall_context: 'branch;from-extern' };
	add(person(2, { ...LINE, context: 'branch', ...incalls }));
	expect((await run('upsert', users, { matchOn })).error.message).toMatch(cause);
	expect(writes()).toEqual([]);
});

test('an address that an update frees can go to a new user', async () => {
	const { run, add } = await startConfd();
	add(person(1, { username: 'one' }));
	const users = [person(1, { username: 'two' }), { username: 'one', email: 'other@example.com' }];
	expect(actions(await run('upsert', users, { matchOn: 'username' }))).toEqual([
		'created',
		'updated',
	]);
});

test("a user joins another's voicemail by its name and number", async () => {
	const { run, add } = await startConfd();
	add(person(1, VOICEMAIL));
	const users = [person(1), person(2, VOICEMAIL)];
	expect(actions(await run('upsert', users, { matchOn: 'email' }))).toEqual([
		'unchanged',
		'created',
	]);
});

test.each(['new@example.com', 'user2@example.com'])(
	'an exported user whose address became %s is not taken for someone else',
	async (email) => {
		const { run, add, writes } = await startConfd();
		const [uuid] = [add(person(1)), add(person(2))];
		const { error } = await run('upsert', [person(1, { uuid, email })], { matchOn: 'email' });
		expect(error.message).toMatch("'email' doesn't belong to the user that the row's uuid names");
		expect(writes()).toEqual([]);
	},
);

test("a second run leaves a new user's defaults alone, also when empty cells clear", async () => {
	const { run, writes } = await startConfd();
	const users = [person(1, { ...LINE, enabled: '', ring_seconds: '', sip_secret: '' })];
	const how = { matchOn: 'email', options: { emptyCells: 'clear' } };
	await run('upsert', users, how);
	expect(actions(await run('upsert', users, how))).toEqual(['unchanged']);
	expect(writes()).toHaveLength(1);
});

import { htmlPage } from '../../../sandbox/simulators/shared/faults';
import { CONTINUE, fileItem, LINE, person, startConfd, VOICEMAIL } from './support';

const RETRYING = { retryOnFail: true, maxTries: 3, waitBetweenTries: 1 };

test('sends all items in one request, and gives each its IDs', async () => {
	const { run, writes, confd, stored } = await startConfd();
	const lastname = 'User "1", Jr';
	const { output, json } = await run('import', [
		person(1, { ...LINE, lastname, sip_secret: 'sample-sip-secret' }),
		person(2, { call_permissions: ['local', 'national'] }),
	]);
	expect(writes()).toEqual([
		`POST entity_id,firstname,lastname,email,call_permissions,exten,context,line_protocol,sip_secret
1,Sample,"User ""1"", Jr",user1@example.com,,1001,default,sip,sample-sip-secret
1,Sample,User 2,user2@example.com,local;national,,,,
`,
	]);
	expect(confd.requests).toMatchObject([
		{ path: '/1.1/users/import', headers: { 'content-type': 'text/csv; charset=utf-8' } },
	]);
	const [first, second] = confd.directory.users.keys();
	expect(json).toMatchObject([
		{ row: 1, action: 'created', uuid: first, user_id: 1, line_id: 101, extension_id: 401 },
		{
			row: 2,
			action: 'created',
			uuid: second,
			user_id: 2,
			line_id: null,
			call_permission_ids: [1, 2],
		},
	]);
	expect(JSON.stringify(json)).not.toContain('sample-sip-secret');
	expect(output.map(({ pairedItem }) => pairedItem.item)).toEqual([0, 1]);
	expect(stored()[0].lastname).toBe(lastname);
});

test("reports every fault at once, by the spreadsheet's rows, and sends nothing", async () => {
	const { run, confd } = await startConfd();
	const file = `Staff\n\nentity_id,firstname,ring_seconds\n1,Sound,20\n\n${'x,,7\n'.repeat(3)}`;
	const { error } = await run('import', file);
	expect(error.message).toMatch(
		/^Nothing was sent, because the input has 9 faults. Row 6, 'entity_id' must be a whole/,
	);
	expect(`${error.message} ${error.description}`.match(/Row [678], '\w+'/g)).toHaveLength(9);
	const { errors } = await run('import', file, CONTINUE);
	expect(errors[0].details.faults).toHaveLength(9);
	expect(confd.requests).toEqual([]);
});

test('one faulty item holds back the others', async () => {
	const { run, confd } = await startConfd();
	const users = [person(1), person(2, { enabled: 'x' }), person(3)];
	expect((await run('import', users)).error.message).toMatch("Item 2, 'enabled' must be");
	const { json, errors } = await run('import', users, CONTINUE);
	expect(json).toEqual([]);
	expect(errors.map(({ details }) => details.outcome)).toEqual(['failed', 'failed', 'failed']);
	expect(confd.requests).toEqual([]);
});

test('each file stands alone', async () => {
	const { run, stored } = await startConfd();
	const input = ['1,', '1,A\n1,B'].map((rows) => fileItem(`entity_id,firstname\n${rows}`));
	const { output, errors } = await run('import', 'files', {
		settings: { ...CONTINUE.settings, input },
	});
	expect(errors).toHaveLength(1);
	expect(output.map(({ json, pairedItem }) => [json.row, pairedItem.item])).toEqual([
		[2, 1],
		[3, 1],
	]);
	expect(stored()).toHaveLength(2);
});

test("the server's row errors get the spreadsheet's numbers, and lose their passwords", async () => {
	const { run, stored } = await startConfd();
	const file = 'Staff\nentity_id,firstname,password\n1,A,first-password\n\n9,B,second-password';
	const { errors } = await run('import', file, CONTINUE);
	expect(errors[0].error).toBe(
		'XiVO refused 1 user, and undid the rest of that request. Row 5 was refused: Resource Not Found - Entity was not found.',
	);
	expect(JSON.stringify(errors)).not.toContain('-password');
	expect(stored()).toEqual([]);
});

test.each([
	[400, { errors: [{ message: "bad 'row-password'", details: { row_number: 1 } }] }],
	[400, { errors: [{ message: "bad 'row-password'" }] }],
	[500, ["Unexpected error: bad 'row-password'"]],
])('a password that a %d quotes is masked', async (status, body) => {
	const { run, confd } = await startConfd();
	confd.faults.add({ reply: { status, body } });
	const { error } = await run('import', [person(1, { password: 'row-password' })]);
	expect(error.message).toMatch("bad '***'");
});

test('a null or missing ID is a failure, although the server says 201', async () => {
	const { run, confd } = await startConfd();
	const created = [
		{ row_number: 1, user_id: 1, user_uuid: 'one' },
		{ row_number: 2, user_id: null },
		{ row_number: 3, user_id: 3, user_uuid: 'three', line_id: 1, extension_id: null },
	];
	confd.faults.add({ reply: { status: 201, body: { created } } });
	const { json, errors } = await run(
		'import',
		[person(1), person(2), person(3, LINE), person(4)],
		CONTINUE,
	);
	expect(json).toMatchObject([{ uuid: 'one' }]);
	expect(errors.map(({ details }) => details.outcome)).toEqual(['failed', 'unknown', 'unknown']);
	expect(errors[0].error).toMatch(
		/Item 2 got no user ID.*Item 3, 'exten' was not set up.*Already applied: item 1/,
	);
});

test.each([
	['a timeout', { connection: 'hang' }],
	['a dropped connection', { connection: 'drop' }],
	["a gateway's error page", { reply: htmlPage(504) }],
	['a web page', { reply: htmlPage(200) }],
])('is not sent again after %s, even with Retry On Fail', async (_, fault) => {
	for (const users of [[person(1)], 'entity_id,firstname\n1,Sample']) {
		const { run, confd, stored, writes } = await startConfd();
		confd.faults.add({ ...fault, applied: true });
		const options = fault.connection === 'hang' ? { timeout: 4 } : {};
		const { error } = await run('import', users, { options, settings: RETRYING });
		expect(error.description).toMatch('may have taken effect');
		expect(writes()).toHaveLength(1);
		expect(stored()).toHaveLength(1);
	}
});

test.each([
	["bad value '123'", "bad value '***'"],
	["failed: {'secret': u'made-by-xivo', 'id': 123}", "{'secret': '***', 'id': 123}"],
	["failed: {'password': u'cl\\xe9 d\\'essai'}", "{'password': '***'}"],
])('a short, escaped or generated password is masked in %j', async (words, masked) => {
	const { run, confd } = await startConfd();
	confd.faults.add({ reply: { status: 500, body: [words] } });
	const user = person(1, { ...VOICEMAIL, voicemail_password: '123', password: "clé d'essai" });
	expect((await run('import', [user])).error.message).toMatch(masked);
});

test("Check's output is imported only if it kept its passwords", async () => {
	const { run, stored } = await startConfd();
	const users = [person(1, { ...VOICEMAIL, voicemail_password: '0123' })];
	const bare = await run('check', users);
	expect((await run('import', bare.json)).error.message).toMatch("Turn on 'Include Secrets'");
	await run('import', (await run('check', users, { options: { includeSecrets: true } })).json);
	expect(stored()).toMatchObject([{ voicemail_password: '0123' }]);
});

test('a "no" for a part that the user does not get is not sent', async () => {
	const { run, writes } = await startConfd();
	await run('import', 'entity_id,firstname,webrtc,voicemail_attach_audio\n1,Sample,no,no');
	expect(writes()).toEqual(['POST entity_id,firstname\n1,Sample\n']);
});

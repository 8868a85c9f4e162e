import fc from 'fast-check';
import { expectPreviewMatches } from '../../support';
import { LINE, person, startConfd } from './support';

const bytesOf = ({ output }, field = 'data') => Buffer.from(output[0].binary[field].data, 'base64');

test('gives typed items, with passwords only when asked', async () => {
	const { run, add, confd } = await startConfd();
	const secrets = {
		password: 'a',
		sip_secret: 'b',
		voicemail_password: '01',
		call_permission_password: 'c',
	};
	const uuid = add(
		person(1, { ...LINE, exten: '0101', call_permissions: 'local;national', ...secrets }),
	);
	const { json } = await run('export', undefined, { outputFormat: 'items' });
	expect(confd.requests).toMatchObject([
		{ method: 'GET', path: '/1.1/users/export', headers: { accept: 'text/csv; charset=utf-8' } },
	]);
	expect(json).toMatchObject([
		{
			uuid,
			entity_id: 1,
			enabled: true,
			cti_profile_enabled: false,
			exten: '0101',
			language: null,
			call_permissions: ['local', 'national'],
			provisioning_code: '100001',
		},
	]);
	expect(Object.keys(json[0]).filter((key) => key in secrets)).toEqual([]);
	expectPreviewMatches('Xivo', 'user', 'export', json[0]);
	expect(
		(await run('export', undefined, { options: { includeSecrets: true } })).json,
	).toMatchObject([secrets]);
});

test('gives a file for Excel, in which nothing runs and no zero is lost', async () => {
	const { run, add, confd } = await startConfd();
	confd.exportColumns = [
		'firstname',
		'lastname',
		'password',
		'mobile_phone_number',
		'exten',
		'uuid',
	];
	const uuid = add({
		firstname: 'Zoé',
		lastname: '=1+1',
		password: 'sample',
		mobile_phone_number: '+33100000001',
		exten: '0101',
	});
	const file = await run('export', undefined, { outputFormat: 'file' });
	expect(file.output).toMatchObject([
		{ json: { users: 1 }, binary: { data: { fileName: 'xivo-users.csv', mimeType: 'text/csv' } } },
	]);
	expect(bytesOf(file).toString()).toBe(
		`\ufefffirstname,lastname,mobile_phone_number,exten,uuid\r\nZoé,'=1+1,'+33100000001,'0101,${uuid}\r\n`,
	);

	const options = { delimiter: 'semicolon', includeSecrets: true, binaryPropertyName: 'list' };
	const french = await run('export', undefined, { outputFormat: 'file', options });
	expect(bytesOf(french, 'list').toString()).toMatch("Zoé;'=1+1;sample;");
});

test('a server without users gives no items', async () => {
	const { run } = await startConfd();
	expect(await run('export')).toMatchObject({ json: [], error: undefined });
});

test('an export imports into another server', async () => {
	const [from, to] = [await startConfd(), await startConfd()];
	from.add(
		person(1, { ...LINE, exten: '0101', lastname: '-User', sip_username: 'a', sip_secret: '=b' }),
	);
	const file = await from.run('export', undefined, {
		outputFormat: 'file',
		options: { includeSecrets: true },
	});
	await to.run('import', bytesOf(file));
	expect(to.stored()).toEqual(from.stored());
});

describe('round trips', () => {
	const textOf = (characters) =>
		fc.string({ unit: fc.constantFrom(...characters), minLength: 1, maxLength: 8 });
	const PRINTABLE = `aZé示0'"=+-@,; \\`;

	test('export and then update changes nothing, whatever XiVO holds', async () => {
		const { run, add, confd, writes } = await startConfd();
		const anything = textOf(`${PRINTABLE}\t\n`);
		const user = fc.record(
			{
				firstname: anything,
				lastname: anything,
				email: fc.constantFrom('same@example.com', 'not an address'),
				password: anything,
				language: fc.constantFrom('fr_FR', 'nl_NL'),
				mobile_phone_number: fc.constantFrom('+33100000001', '0100000001', '3.36E+10', '20.0'),
				ring_seconds: fc.constantFrom('20', '17'),
				call_permissions: fc.constantFrom('local', 'national;local', '-a; b'),
				cti_profile_enabled: fc.constantFrom('0', '1'),
				exten: fc.constantFrom('0101', '1001', '_1X.'),
				incall_exten: fc.constantFrom('+331', '+331;+332'),
				voicemail_number: fc.constant('1001'),
			},
			{ requiredKeys: ['firstname'] },
		);
		const settings = fc.record({
			outputFormat: fc.constantFrom('items', 'file'),
			options: fc.record({
				includeSecrets: fc.boolean(),
				delimiter: fc.constantFrom('comma', 'semicolon', 'tab'),
			}),
		});
		const property = fc.asyncProperty(
			fc.array(user, { minLength: 1 }),
			settings,
			async (users, how) => {
				confd.directory.users.clear();
				users.forEach(add);
				const exported = await run('export', undefined, how);
				const input = how.outputFormat === 'file' ? bytesOf(exported) : exported.json;
				const { json, error } = await run('update', input, { options: { emptyCells: 'clear' } });
				expect(error?.message).toBeUndefined();
				expect(json.map(({ action }) => action)).toEqual(users.map(() => 'unchanged'));
				expect(writes()).toEqual([]);
			},
		);
		await fc.assert(property, { seed: 5, numRuns: 40 });
	}, 120_000);

	test('what is imported is what XiVO stores, and what the export gives back', async () => {
		const { run, confd } = await startConfd();
		const name = textOf(PRINTABLE).filter((text) => text === text.trim());
		const user = fc.record(
			{
				entity_id: fc.constantFrom(1, 2),
				firstname: name,
				lastname: name,
				password: name,
				enabled: fc.boolean(),
				ring_seconds: fc.nat(12).map((steps) => steps * 5),
				mobile_phone_number: fc.stringMatching(/^\+?0\d{3,18}$/),
				call_permissions: fc.subarray(['local', 'national']),
			},
			{ requiredKeys: ['entity_id', 'firstname'] },
		);
		const property = fc.asyncProperty(fc.array(user, { minLength: 1 }), async (users) => {
			confd.directory.users.clear();
			expect((await run('import', users)).error?.message).toBeUndefined();
			const { json } = await run('export', undefined, { options: { includeSecrets: true } });
			expect(json).toMatchObject(users.map((each) => ({ ...each })));
		});
		await fc.assert(property, { seed: 6, numRuns: 30 });
	}, 120_000);
});

import { startConfd } from './support';

/** The other tests prove something only if the simulator has the real server's traps. */
async function sendRaw(method, body, before = {}) {
	const { confd, add, stored } = await startConfd();
	confd.trustsCaller = true;
	const file = body.replace('UUID', () => add({ firstname: 'Sample', ...before }));
	const reply = await fetch(`${confd.url}/1.1/users/import`, { method, body: Buffer.from(file) });
	return { status: reply.status, body: await reply.json(), user: stored()[0] };
}

test('a byte-order mark loses the first column', async () => {
	const { status, user } = await sendRaw('POST', '\ufefflastname,firstname\nUser,Sample');
	expect([status, user.firstname, user.lastname]).toEqual([201, 'Sample', undefined]);
});

test('a semicolon file gets a 201 and creates nobody', async () => {
	expect(await sendRaw('POST', 'entity_id;firstname\n1;Sample')).toMatchObject({
		status: 201,
		body: { created: [{ user_id: null }] },
		user: undefined,
	});
});

test('a line feed in quotes vanishes, and an unclosed quote swallows the next row', async () => {
	expect((await sendRaw('POST', 'firstname\n"a\nb"')).user.firstname).toBe('ab');
	expect((await sendRaw('POST', 'firstname\n"a\nb\n')).user.firstname).toBe('ab');
});

test('a bare CR is a 500, and a row error repeats the password', async () => {
	expect((await sendRaw('POST', 'firstname\rSample')).status).toBe(500);
	const { body } = await sendRaw('POST', 'firstname,enabled,password\nSample,true,sample');
	expect(body.errors).toMatchObject([{ details: { row_number: 1, row: { password: 'sample' } } }]);
});

test('an update erases empty cells and the ring time, and ignores a lone CTI switch', async () => {
	const before = {
		lastname: 'User',
		incall_exten: '2001',
		incall_ring_seconds: '15',
		cti_profile_name: 'Agent',
	};
	const { user } = await sendRaw('PUT', 'uuid,lastname,cti_profile_enabled\nUUID,,1', before);
	expect(user).toMatchObject({ lastname: '', incall_ring_seconds: '', cti_profile_enabled: '0' });
});

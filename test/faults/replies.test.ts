import { htmlPage } from '../../sandbox/simulators/shared/faults';
import { agentSocket, callCenter, ccpaas, clarity, SERVICES, xivoConfd, xivoCti } from './services';
import { allClosed, startService } from './support';
import { POLLING_TRIGGERS } from './triggers';

const JSON_TYPE = { 'content-type': 'application/json' };
const SPOILED = [
	['a web page', { reply: htmlPage(200) }],
	["a gateway's page", { reply: htmlPage(502) }],
	['an empty body', { reply: { body: '' } }],
	['cut-off JSON', { reply: { headers: JSON_TYPE, body: '{"Result":[{"id":"1' } }],
	['a reply that breaks off', { connection: 'cut' }],
	['a reply that stalls', { connection: 'stall' }],
];
const NAMES_THE_CAUSE =
	/web page|empty|incomplete|broke off|did not answer|HTTP 502|not as XiVO's xuc does|no list of users/;

const RETRYING = { retryOnFail: true, maxTries: 3, waitBetweenTries: 1 };
const CONTINUE = { onError: 'continueErrorOutput' };

/** Only a stall has to meet the deadline, and a short one could cut the other cases short. */
const patience = (fault) => ({ options: { timeout: fault.connection === 'stall' ? 2 : 30 } });

const always = (fault) => ({ ...fault, times: Infinity });

describe.each(SPOILED)('%s', (_name, fault) => {
	// XiVO CTI meets these at its sign-in. The agent socket has no reply but its handshake's.
	test.each([callCenter, ccpaas, xivoCti, xivoConfd, clarity])(
		'fails a read from $name, which says why',
		async (service) => {
			const { server, run } = await startService(service);
			if (service === clarity) await run(service.read);
			server.faults.add(always(fault));

			const { json, errors } = await run({ ...service.read, ...patience(fault) }, CONTINUE);

			expect(json).toEqual([]);
			expect(errors).toMatchObject([
				{ error: expect.stringMatching(NAMES_THE_CAUSE), details: { outcome: 'failed' } },
			]);
			await allClosed(server);
		},
	);

	test.each([
		{ ...callCenter, on: '/originatev2' },
		{ ...ccpaas, on: '/contactBatchs' },
		{ ...xivoConfd, on: 'POST /users/import' },
	])('leaves a write to $name in doubt, and it is not repeated', async (service) => {
		const { server, run } = await startService(service);
		server.faults.add({ ...always(fault), on: service.on, applied: true });

		const write = { ...service.write, ...patience(fault) };
		const { errors } = await run(write, { ...RETRYING, ...CONTINUE });

		expect(errors).toMatchObject([{ details: { outcome: 'unknown' } }]);
		expect(service.applied(server)).toBe(1);
	});

	if (fault.connection === 'stall') return;

	test.each(POLLING_TRIGGERS)('fails a poll of $name, and loses no call', async (trigger) => {
		const { server, poll } = await startService(trigger.service);
		const published = await poll(trigger);
		trigger.play(server);
		server.faults.add(always(fault));

		await expect(published.poll()).rejects.toThrow(NAMES_THE_CAUSE);

		server.faults.clear();
		expect(await published.poll()).toHaveLength(1);
	});
});

test.each([
	[{ reply: htmlPage(200) }, /web page/],
	[{ reply: htmlPage(502) }, /HTTP 502/],
	[{ connection: 'hang' }, /did not answer/],
])('a dial whose socket meets %j is a plain failure', async (fault, words) => {
	const { server, run } = await startService(agentSocket);
	server.faults.add(always(fault));

	const { errors } = await run({ ...agentSocket.write, options: { timeout: 2 } }, CONTINUE);

	expect(errors).toMatchObject([
		{ error: expect.stringMatching(words), details: { outcome: 'failed' } },
	]);
	await allClosed(server);
});

describe.each(SERVICES)('a write to $name', (service) => {
	test.each(['stopWorkflow', 'continueErrorOutput'])(
		'whose reply is lost is in doubt, and Retry On Fail does not repeat it (%s)',
		async (onError) => {
			const { server, run } = await startService(service);
			service.loseReplies(server);

			const { json, errors, error } = await run(service.write, { ...RETRYING, onError });

			expect(json).toEqual([]);
			expect(error?.description ?? errors[0].details.advice).toContain('It may have taken effect');
			expect(service.applied(server)).toBe(1);
			await allClosed(server);
		},
	);

	test('that found no server is a plain failure', async () => {
		const { server, run } = await startService(service);
		await server.stop();

		expect((await run(service.write, CONTINUE)).errors).toMatchObject([
			{ error: expect.stringContaining('refused the connection'), details: { outcome: 'failed' } },
		]);
	});
});

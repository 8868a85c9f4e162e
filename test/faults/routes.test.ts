import { SsrfProtectionConfig } from '@n8n/config';
import { Container } from '@n8n/di';
import { loopbackCertificate } from '../../sandbox/simulators/shared/certificate';
import { closeAfterTest, searchList, testCredential, useProxy, webhookTrigger } from '../support';
import { clarity, SERVICES } from './services';
import { allClosed, startService } from './support';
import { LIVE_TRIGGERS, POLLING_TRIGGERS, subscriptionTrigger } from './triggers';

let tls;
beforeAll(async () => {
	tls = await loopbackCertificate();
});

/** Every way in which the package reaches this service. Each throws what goes wrong. */
function pathsTo(service, { data, step, run, listen, poll }) {
	const triggers = (list, publish) =>
		list.filter((each) => each.service === service).map((each) => [each.name, () => publish(each)]);
	const act = async (parameters) => {
		const { error } = await run(parameters);
		if (error) throw error;
	};
	const pressTest = async () => {
		const { status, message } = await testCredential(service.type, service.credential, data);
		if (status !== 'OK') throw new Error(message);
	};
	const subscribe = async ({ type, parameters }) =>
		(await webhookTrigger(step(parameters, type))).publish();
	const pick = () => searchList({ ...step(service.read), method: service.picker });
	return [
		['test', pressTest],
		['read', () => act(service.read)],
		['write', () => act(service.write)],
		...(service.picker ? [['picker', pick]] : []),
		...triggers(LIVE_TRIGGERS, async (each) => (await listen(each)).close()),
		...triggers(POLLING_TRIGGERS, poll),
		...triggers([subscriptionTrigger], subscribe),
	];
}

describe.each(SERVICES)('$name', (service) => {
	async function expectEveryPathToWork(options, afterEachPath?) {
		const rig = await startService(service, options);
		for (const [path, go] of pathsTo(service, rig)) {
			await go();
			afterEachPath?.(path);
		}
		return rig.server;
	}

	async function expectEveryPathToBeRefused(options, words) {
		const rig = await startService(service, options);
		for (const [path, go] of pathsTo(service, rig)) {
			const message = await go().catch((error) => error.message);
			expect([path, message]).toEqual([path, expect.stringMatching(words)]);
		}
		expect([...rig.server.requests, ...(rig.server.auth?.requests ?? [])]).toEqual([]);
	}

	test('is refused on every path when its certificate is self-signed', () =>
		expectEveryPathToBeRefused({ tls }, /certificate .* is not trusted/));

	test.each([
		['its certificate', () => ({ caCertificate: tls.cert })],
		['the switch', () => ({ allowUnauthorizedCerts: true })],
	])('works on every path with %s, and leaves no connection', async (_name, credential) => {
		await allClosed(await expectEveryPathToWork({ tls, credential: credential() }));
	});

	test.each(['HTTP', 'HTTPS'])('works on every path through a proxy, over %s', async (scheme) => {
		const hosts = await useProxy();
		const options = scheme === 'HTTPS' ? { tls, credential: { caCertificate: tls.cert } } : {};

		await expectEveryPathToWork(options, (path) =>
			expect([path, hosts.splice(0).length > 0]).toEqual([path, true]),
		);
	});

	test("is refused on every path when n8n's egress filter forbids it", async () => {
		const setting = jest.replaceProperty(Container.get(SsrfProtectionConfig), 'enabled', true);
		closeAfterTest(() => setting.restore());

		await expectEveryPathToBeRefused({}, /network rules don't allow/);
	});
});

test('Windows sign-in works through a proxy that refuses tunnels', async () => {
	await useProxy({}, { tunnels: false });
	const { run } = await startService(clarity);

	expect(await run(clarity.read)).toMatchObject({ error: undefined, json: [{ id: 1 }] });
});

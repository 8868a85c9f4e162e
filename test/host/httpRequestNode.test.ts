import { loopbackCertificate } from '../../sandbox/simulators/shared/certificate';
import { CallCenterSimulator } from '../../sandbox/simulators/udesk/callCenter/CallCenterSimulator';
import { chain, node, useN8n } from './support';

const n8n = useN8n();
const udesk = new CallCenterSimulator();
let tls;

beforeAll(async () => {
	tls = await loopbackCertificate();
	await udesk.start({ tls });
});
afterAll(() => udesk.stop());

async function get(url, settings) {
	const credential = await n8n.createCredential('udeskCallCenterApi', {
		...udesk.credentials,
		...settings,
	});
	const parameters = {
		url,
		authentication: 'predefinedCredentialType',
		nodeCredentialType: credential.type,
	};
	return n8n.run(
		chain(node('n8n-nodes-base.httpRequest', parameters, credential, { typeVersion: 4.2 })),
	);
}

test("the HTTP Request node trusts a self-signed server only by the credential's settings", async () => {
	const url = `${udesk.url}/ccapi/v2/spnumbers`;

	expect((await get(url, {})).status).toBe('error');
	expect(udesk.requests).toEqual([]);
	for (const settings of [{ caCertificate: tls.cert }, { allowUnauthorizedCerts: true }]) {
		expect((await get(url, settings)).output()).toMatchObject([{ ErrCode: '000000' }]);
	}
});

test('a signature goes to no other origin', async () => {
	const { error } = await get(udesk.recordingHost.url, { allowUnauthorizedCerts: true });

	expect(error.message).toContain('goes only to');
	expect(udesk.recordingHost.requests).toEqual([]);
});

import { signAgentSocket } from '../../../credentials/UdeskAgentApi.credentials';
import { testCredential } from '../../support';
import { methods, udesk } from './support';

const press = (changes = {}) =>
	testCredential('udeskCallCenter', 'udeskAgentApi', { ...udesk.credentials, ...changes });

test("the HMAC token is the CCPaaS API's published one", () => {
	const credential = { appId: '1234567890abc', secret: 'secret-1234567890abc' };

	expect(signAgentSocket(credential, '1', 1496631984000)).toEqual({
		AppId: '1234567890abc',
		AgentId: '1',
		Timestamp: '1496631984',
		Token: '4c1947cb3d87743b613f3a4843ae74306529d4fd',
	});
});

test.each(['refuse', 'serve', 'ignore', 'close'])(
	'the test passes, and signs nobody in, on a server that would %s its question',
	async (beforeLogin) => {
		udesk.readings.beforeLogin = beforeLogin;

		expect(await press()).toEqual({
			status: 'OK',
			message: expect.stringContaining('only when an agent signs in'),
		});
		expect(methods()).toEqual(['getState']);
	},
);

test('the test takes an http address with spaces', async () => {
	expect(await press({ socketUrl: ` ${udesk.url}/ws ` })).toMatchObject({ status: 'OK' });
});

test('the test tells a wrong address, App ID, secret and clock apart', async () => {
	const refusal = async (changes) => {
		const { status, message } = await press(changes);
		expect(status).toBe('Error');
		return message;
	};

	expect(await refusal({ socketUrl: udesk.url })).toContain('Check the address');
	expect(await refusal({ appId: 'other' })).toContain("Check the credential's 'App ID'.");
	udesk.readings.checksTokenAt = 'handshake';
	expect(await refusal({ secret: 'wrong' })).toContain("'Secret'");
	udesk.clockOffsetMs = -30 * 60_000;
	expect(await refusal({})).toContain("n8n's clock is 30 minutes ahead");
});

import { createHash } from 'node:crypto';
import type { ICredentialType, IHttpRequestOptions, INodeProperties } from 'n8n-workflow';
import { requiredValue, tlsProperties, type Credential } from '../core/credentials';
import { authenticated } from '../core/httpRequestNode';
import { apiRoot } from '../core/network/address';

export const callCenterRoot = (credential: Credential) => apiRoot(credential.baseUrl, '/ccapi/v2');

const sha1 = (...parts: string[]) => createHash('sha1').update(parts.join('')).digest('hex');

/** Udesk's text says milliseconds and all its examples show seconds, so the unit is a setting. */
const timestampOf = (credential: Credential, now: number) =>
	String(credential.timestampUnit === 'milliseconds' ? now : Math.floor(now / 1000));

export const appIdOf = (credential: Credential) => requiredValue(credential, 'appId', 'App ID');

function signedBy(signer: string, credential: Credential, now: number) {
	const Timestamp = timestampOf(credential, now);
	const Sign = sha1(signer, requiredValue(credential, 'authToken', 'Auth Token'), Timestamp);
	return { Timestamp, AppId: appIdOf(credential), Sign };
}

/** The query parameters of every API request. */
export function signRequest(credential: Credential, now = Date.now()) {
	const Sid = requiredValue(credential, 'sid', 'SID');
	return { ...signedBy(Sid, credential, now), Sid };
}

/** What an agent's browser signs in with. Udesk also lists the Auth Token here: it must never leave. */
export const signForAgent = (credential: Credential, AgentId: string, now = Date.now()) => ({
	...signedBy(AgentId, credential, now),
	AgentId,
});

/** The `Sign` that Udesk puts on what it sends to us. */
export const callbackSignature = (credential: Credential, appSecret: string, timestamp: string) =>
	sha1(appIdOf(credential), appSecret, timestamp);

export class UdeskCallCenterApi implements ICredentialType {
	name = 'udeskCallCenterApi';

	displayName = 'Udesk Call Center API';

	icon = { light: 'file:../icons/udesk.svg', dark: 'file:../icons/udesk.dark.svg' } as const;

	properties: INodeProperties[] = [
		{
			displayName: 'Base URL',
			name: 'baseUrl',
			type: 'string',
			default: '',
			required: true,
			placeholder: 'e.g. https://udesk.example.com',
			description: 'The API address that Udesk gave you, with or without /ccapi/v2',
		},
		{
			displayName: 'App ID',
			name: 'appId',
			type: 'string',
			default: '',
			required: true,
			description: 'The ID of your application in Udesk',
		},
		{
			displayName: 'SID',
			name: 'sid',
			type: 'string',
			default: '',
			required: true,
			description: 'The account ID that Udesk issued with the Auth Token',
		},
		{
			displayName: 'Auth Token',
			name: 'authToken',
			type: 'string',
			typeOptions: { password: true },
			default: '',
			required: true,
		},
		{
			displayName: 'App Secret',
			name: 'appSecret',
			type: 'string',
			typeOptions: { password: true },
			default: '',
			description:
				"Triggers check Udesk's signature with it. Leave it empty to have it read from Udesk.",
		},
		{
			displayName: 'Timestamp Unit',
			name: 'timestampUnit',
			type: 'options',
			options: [
				{ name: 'Milliseconds', value: 'milliseconds' },
				{ name: 'Seconds', value: 'seconds' },
			],
			default: 'seconds',
			description: 'Change this only if the test says so',
		},
		...tlsProperties(),
	];

	authenticate(credential: Credential, request: IHttpRequestOptions) {
		return authenticated(request, credential, callCenterRoot(credential), () => ({
			qs: signRequest(credential),
		}));
	}
}

import { createHmac } from 'node:crypto';
import type { ICredentialType, IHttpRequestOptions, INodeProperties } from 'n8n-workflow';
import { requiredValue, tlsProperties, type Credential } from '../core/credentials';
import { addressOf, authenticated } from '../core/httpRequestNode';
import { apiRoot } from '../core/network/address';

export const ccpaasRoot = (credential: Credential) => apiRoot(credential.baseUrl, '/api/v1');

export const DEFAULT_TIME_ZONE = 'Asia/Shanghai';

export function ccpaasSignature(credential: Credential, Timestamp: string) {
	const AppId = requiredValue(credential, 'appId', 'App ID');
	const Token = createHmac('sha1', requiredValue(credential, 'secret', 'Secret'))
		.update(AppId + Timestamp)
		.digest('hex');
	return { AppId, Timestamp, Token };
}

/** Call tasks and contact lists are the automatic dialer's, which also wants a user's email. */
export const needsEmail = (url: string) => url.includes('/ads/');

/** The query parameters of a request to this URL. */
export const signRequest = (credential: Credential, url: string) => ({
	...ccpaasSignature(credential, String(Math.floor(Date.now() / 1000))),
	...(needsEmail(url) && { Email: requiredValue(credential, 'email', 'Email') }),
});

export class UdeskCcpaasApi implements ICredentialType {
	name = 'udeskCcpaasApi';

	displayName = 'Udesk CCPaaS API';

	icon = { light: 'file:../icons/udesk.svg', dark: 'file:../icons/udesk.dark.svg' } as const;

	properties: INodeProperties[] = [
		{
			displayName: 'Base URL',
			name: 'baseUrl',
			type: 'string',
			default: '',
			required: true,
			placeholder: 'e.g. https://udesk.example.com',
			description: 'The API address that Udesk gave you, with or without /api/v1',
		},
		{
			displayName: 'App ID',
			name: 'appId',
			type: 'string',
			default: '',
			required: true,
			description:
				'Your tenant ID, shown in Udesk under System Management > System Settings > System Information',
		},
		{
			displayName: 'Secret',
			name: 'secret',
			type: 'string',
			typeOptions: { password: true },
			default: '',
			required: true,
			description: 'Shown beside the App ID. If it begins with "secret-", include that.',
		},
		{
			displayName: 'Email',
			name: 'email',
			type: 'string',
			default: '',
			placeholder: 'e.g. admin@example.com',
			description: "A Udesk user's email address. Only call tasks and contact lists need it.",
		},
		{
			displayName: 'Time Zone',
			name: 'timeZone',
			type: 'string',
			default: DEFAULT_TIME_ZONE,
			description:
				"The zone in which Udesk's call records show their times, as a name or an offset such as UTC+8",
		},
		...tlsProperties(),
	];

	authenticate(credential: Credential, request: IHttpRequestOptions) {
		return authenticated(request, credential, ccpaasRoot(credential), () => ({
			qs: signRequest(credential, addressOf(request)),
		}));
	}
}

import type {
	ICredentialType,
	IHttpRequestHelper,
	IHttpRequestOptions,
	INodeProperties,
} from 'n8n-workflow';
import { type Credential, tlsProperties } from '../core/credentials';
import { authenticated, signInHookProperty } from '../core/httpRequestNode';
import { apiRootOf } from './clarityConnect/addresses';
import { currentJwt } from './clarityConnect/token';

/** The vendor's replies are in UTC. It doesn't say so of the times in a query. */
export const DEFAULT_TIME_ZONE = 'UTC';

const shownFor = (...authentication: string[]) => ({ show: { authentication } });

export class ClarityConnectApi implements ICredentialType {
	name = 'clarityConnectApi';

	displayName = 'Clarity Connect API';

	icon = {
		light: 'file:../icons/clarityConnect.svg',
		dark: 'file:../icons/clarityConnect.dark.svg',
	} as const;

	properties: INodeProperties[] = [
		{
			displayName: 'Base URL',
			name: 'baseUrl',
			type: 'string',
			default: '',
			required: true,
			placeholder: 'e.g. https://connect.example.com',
			description: 'The load-balanced address of the web services, with or without /webapi/api',
		},
		{
			displayName: 'Authentication',
			name: 'authentication',
			type: 'options',
			options: [
				{
					name: 'Access Token',
					value: 'token',
					description: 'A token that you got elsewhere. It works until it expires.',
				},
				{
					name: 'Signing Key',
					value: 'signingKey',
					description: "For an administrator who holds the key that signs the server's tokens",
				},
				{ name: 'Windows Account', value: 'windows', description: "An agent's domain account" },
			],
			default: 'windows',
		},
		{
			displayName: 'Client ID',
			name: 'clientId',
			type: 'string',
			default: '',
			required: true,
			displayOptions: shownFor('windows', 'signingKey'),
			description:
				"The GUID of an application under API Management in Clarity Connect's admin site",
		},
		{
			displayName: 'Domain',
			name: 'domain',
			type: 'string',
			default: '',
			displayOptions: shownFor('windows'),
			placeholder: 'e.g. EXAMPLE',
			description: "The Windows domain, unless it is part of 'User Name'",
		},
		{
			displayName: 'User Name',
			name: 'username',
			type: 'string',
			default: '',
			required: true,
			displayOptions: shownFor('windows'),
			description:
				"The Windows account of an agent. That agent's role decides what n8n may see and do.",
		},
		{
			displayName: 'Password',
			name: 'password',
			type: 'string',
			typeOptions: { password: true },
			default: '',
			required: true,
			displayOptions: shownFor('windows'),
		},
		{
			displayName: 'Access Token',
			name: 'accessToken',
			type: 'string',
			typeOptions: { password: true },
			default: '',
			required: true,
			displayOptions: shownFor('token'),
			description: "A JSON Web Token from Clarity Connect's token service",
		},
		// eslint-disable-next-line @n8n/community-nodes/credential-unnecessary-password -- it is a secret
		{
			displayName: 'Signing Key',
			name: 'signingKey',
			type: 'string',
			typeOptions: { password: true },
			default: '',
			required: true,
			displayOptions: shownFor('signingKey'),
			description:
				'The key that the token service and the API share. Whoever has it can act as any agent.',
		},
		{
			displayName: 'Key Format',
			name: 'signingKeyFormat',
			type: 'options',
			options: [
				{ name: 'Base64', value: 'base64' },
				{ name: 'Hexadecimal', value: 'hex' },
				{ name: 'Text', value: 'text' },
			],
			default: 'text',
			displayOptions: shownFor('signingKey'),
			description: 'How the key is written down',
		},
		{
			displayName: 'Agent ID',
			name: 'agentId',
			type: 'string',
			default: '',
			required: true,
			displayOptions: shownFor('signingKey'),
			placeholder: 'e.g. 12',
			description: "The agent to act as. That agent's role decides what n8n may see and do.",
		},
		{
			displayName: 'Token Service URL',
			name: 'authUrl',
			type: 'string',
			default: '',
			displayOptions: shownFor('windows', 'signingKey'),
			placeholder: 'e.g. https://auth.example.com/webauth/token',
			description:
				'Only if the token service is on another server. The test then gives its address.',
		},
		{
			displayName: 'Time Zone',
			name: 'timeZone',
			type: 'string',
			default: DEFAULT_TIME_ZONE,
			description:
				'The zone in which the server reads a time filter, as a name or an offset. Change it only if filters are off by some hours.',
		},
		signInHookProperty(),
		...tlsProperties(),
	];

	async preAuthentication(this: IHttpRequestHelper, credential: Credential) {
		await currentJwt(credential, this);
		return {};
	}

	authenticate(credential: Credential, request: IHttpRequestOptions) {
		return authenticated(request, credential, apiRootOf(credential), async () => ({
			headers: { Authorization: `Bearer ${await currentJwt(credential)}` },
		}));
	}
}

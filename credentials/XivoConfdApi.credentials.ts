import type {
	ICredentialType,
	IHttpRequestHelper,
	IHttpRequestOptions,
	INodeProperties,
} from 'n8n-workflow';
import { tlsProperties, type Credential } from '../core/credentials';
import { InputError } from '../core/errors';
import { authenticated, signInHookProperty } from '../core/httpRequestNode';
import { confdRoot, tokenForHttpNode, usesDigest } from './xivoConfd/signIn';

export class XivoConfdApi implements ICredentialType {
	name = 'xivoConfdApi';

	displayName = 'XiVO Configuration API';

	icon = { light: 'file:../icons/xivo.svg', dark: 'file:../icons/xivo.dark.svg' } as const;

	properties: INodeProperties[] = [
		{
			displayName: 'Base URL',
			name: 'baseUrl',
			type: 'string',
			required: true,
			default: '',
			placeholder: 'e.g. https://xivo.example.com:9486',
			description: "The address of XiVO's configuration service (confd), usually on port 9486",
		},
		{
			displayName: 'Authentication',
			name: 'authentication',
			type: 'options',
			options: [
				{ name: 'Digest', value: 'digest', description: 'For older servers' },
				{ name: 'Token', value: 'token' },
			],
			default: 'token',
		},
		{
			displayName: 'Authentication URL',
			name: 'authUrl',
			type: 'string',
			required: true,
			default: '',
			placeholder: 'e.g. https://xivo.example.com:9497',
			description: "The address of XiVO's token service, usually the same server on port 9497",
			displayOptions: { show: { authentication: ['token'] } },
		},
		{
			displayName: 'User Name',
			name: 'username',
			type: 'string',
			required: true,
			default: '',
			description: 'The login of an entry under Configuration > Management > Web Services Access',
		},
		{
			displayName: 'Password',
			name: 'password',
			type: 'string',
			typeOptions: { password: true },
			required: true,
			default: '',
		},
		...tlsProperties(),
		signInHookProperty(),
	];

	async preAuthentication(this: IHttpRequestHelper, credential: Credential) {
		if (!usesDigest(credential)) await tokenForHttpNode(credential, this);
		return {};
	}

	async authenticate(credential: Credential, request: IHttpRequestOptions) {
		if (usesDigest(credential)) {
			throw new InputError(
				"This credential works in the HTTP Request node only with 'Authentication' set to 'Token'",
			);
		}
		return await authenticated(request, credential, confdRoot(credential), async () => ({
			headers: { 'X-Auth-Token': await tokenForHttpNode(credential) },
		}));
	}
}

import type {
	ICredentialType,
	IHttpRequestHelper,
	IHttpRequestOptions,
	INodeProperties,
} from 'n8n-workflow';
import { tlsProperties, type Credential } from '../core/credentials';
import { InputError } from '../core/errors';
import { probingFilter } from '../core/network/egress';
import { currentToken, renewStaleToken, xucRoot } from './xivoCti/token';

export class XivoCtiApi implements ICredentialType {
	name = 'xivoCtiApi';

	displayName = 'XiVO CTI API';

	icon = { light: 'file:../icons/xivo.svg', dark: 'file:../icons/xivo.dark.svg' } as const;

	properties: INodeProperties[] = [
		{
			displayName: 'Base URL',
			name: 'baseUrl',
			type: 'string',
			default: '',
			required: true,
			placeholder: 'e.g. http://xivocc.example.com:8090',
			description:
				"The address of xuc, the XiVO CC server that the agents' web apps use. It is not the address of the XiVO PBX.",
		},
		{
			displayName: 'User Name',
			name: 'username',
			type: 'string',
			default: '',
			required: true,
			description: 'The CTI login of a XiVO user. Call operations and events use their phone.',
		},
		{
			displayName: 'Password',
			name: 'password',
			type: 'string',
			typeOptions: { password: true },
			default: '',
			required: true,
		},
		{
			displayName: 'Commands per Second',
			name: 'commandsPerSecond',
			type: 'number',
			typeOptions: { minValue: 0 },
			default: 0,
			description:
				'Set this only if your XiVO limits how fast a connection may send commands. 0 means no limit.',
		},
		...tlsProperties(),
		{
			// It stays empty: n8n calls `preAuthentication` only for a credential that has such a field.
			displayName: 'Session Token',
			name: 'sessionToken',
			type: 'hidden',
			typeOptions: { expirable: true, password: true },
			default: '',
		},
	];

	/**
	 * Lets n8n's HTTP Request node call xuc's REST API. Given a token here, n8n would send every
	 * failed request again, a dial too.
	 */
	async preAuthentication(this: IHttpRequestHelper, credential: Credential) {
		const egress = probingFilter((url, options) => this.helpers.httpRequest({ url, ...options }));
		await renewStaleToken(credential, egress);
		return {};
	}

	async authenticate(credential: Credential, request: IHttpRequestOptions & { uri?: string }) {
		const { origin } = new URL(xucRoot(credential));
		// The HTTP Request node gives the address under its older name.
		if (new URL(request.uri ?? request.url, request.baseURL).origin !== origin) {
			throw new InputError(`This credential's token goes only to ${origin}`);
		}
		const Authorization = `Bearer ${await currentToken(credential)}`;
		return { ...request, headers: { ...request.headers, Authorization } };
	}
}

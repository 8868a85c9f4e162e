import type {
	ICredentialType,
	IHttpRequestHelper,
	IHttpRequestOptions,
	INodeProperties,
} from 'n8n-workflow';
import { tlsProperties, type Credential } from '../core/credentials';
import { authenticated, signInHookProperty } from '../core/httpRequestNode';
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
		signInHookProperty(),
	];

	async preAuthentication(this: IHttpRequestHelper, credential: Credential) {
		await renewStaleToken(credential, this);
		return {};
	}

	authenticate(credential: Credential, request: IHttpRequestOptions) {
		return authenticated(request, credential, xucRoot(credential), async () => ({
			headers: { Authorization: `Bearer ${await currentToken(credential)}` },
		}));
	}
}

import type {
	IAuthenticateGeneric,
	ICredentialType,
	IHttpRequestHelper,
	INodeProperties,
} from 'n8n-workflow';
import {
	networkSettingsOf,
	requiredValue,
	tlsProperties,
	type Credential,
} from '../core/credentials';
import { asRecord, asText } from '../core/json';
import { apiRoot } from '../core/network/address';

/** xuc also serves the agents' web apps, so people copy its address from one of those. */
const WEB_APP = /(?<!\/)\/(ccagent|ccmanager|ucassistant|switchboard)(?=[/#?\s]|$).*/i;

export const xucRoot = (credential: Credential) =>
	apiRoot(asText(credential.baseUrl)?.replace(WEB_APP, ''), '/xuc/api/2.0');

/** The request that exchanges the password for a token. */
export function loginRequest(credential: Credential) {
	const login = requiredValue(credential, 'username', 'User Name');
	requiredValue(credential, 'password', 'Password');
	// A space may be part of a password, so it goes out as it was typed.
	const body = { login, password: asText(credential.password) };
	return { method: 'POST', url: `${xucRoot(credential)}/auth/login`, body } as const;
}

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
			displayName: 'Session Token',
			name: 'sessionToken',
			type: 'hidden',
			typeOptions: { expirable: true, password: true },
			default: '',
		},
	];

	/** For n8n's HTTP Request node, which can then call xuc's REST API. */
	async preAuthentication(this: IHttpRequestHelper, credential: Credential) {
		const { caCertificate: ca, allowUnauthorizedCerts } = networkSettingsOf(credential);
		const reply: unknown = await this.helpers.httpRequest({
			...loginRequest(credential),
			disableFollowRedirect: true,
			skipSslCertificateValidation: allowUnauthorizedCerts,
			agentOptions: ca ? { ca } : undefined,
		});
		return { sessionToken: asText(asRecord(reply).token) ?? '' };
	}

	authenticate: IAuthenticateGeneric = {
		type: 'generic',
		properties: { headers: { Authorization: '=Bearer {{$credentials.sessionToken}}' } },
	};
}

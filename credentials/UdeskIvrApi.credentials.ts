import { createHash } from 'node:crypto';
import type { ICredentialType, INodeProperties } from 'n8n-workflow';
import { requiredValue, type Credential } from '../core/credentials';

export const ivrToken = (credential: Credential) => requiredValue(credential, 'token', 'Token');

export const ivrSignature = (credential: Credential, timestamp: string) =>
	createHash('md5')
		.update(ivrToken(credential) + timestamp)
		.digest('hex');

export class UdeskIvrApi implements ICredentialType {
	name = 'udeskIvrApi';

	displayName = 'Udesk IVR API';

	icon = { light: 'file:../icons/udesk.svg', dark: 'file:../icons/udesk.dark.svg' } as const;

	properties: INodeProperties[] = [
		{
			displayName: 'Token',
			name: 'token',
			type: 'string',
			typeOptions: { password: true },
			required: true,
			default: '',
			description:
				"The token that Udesk signs its IVR requests with. Ask Udesk's engineers for it: it is not the Call Center API's auth token.",
		},
	];
}

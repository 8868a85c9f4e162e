import { additionalFields, choice, clearable, flag } from '../../../../core/fields';
import { optional, text, updateFields } from '../../../../core/fields';
import { asRecord, asText, withoutUndefined } from '../../../../core/json';
import type { Resource } from '../../../../core/operations';
import { operation } from '../client';
import { callbackUrl } from '../fields';

const secrets = ['Secret'];

const name = text({ label: 'Name' });
const description = text({ label: 'Description' });
const url = callbackUrl("Where Udesk sends the application's events and the dialer's requests");
const hideCustomerNumber = flag({
	label: 'Hide Customer Number',
	description: "Whether agents' phones hide the customer's number",
});

/** Udesk gives `IsHideUserNum` as a boolean or as text. */
function toApplication(result: unknown) {
	const application = asRecord(result);
	return { ...application, IsHideUserNum: /^(true|1)$/i.test(String(application.IsHideUserNum)) };
}

const get = operation({
	name: 'Get',
	action: 'Get application',
	description: "Read the settings of the credential's application",
	effect: 'read',
	fields: {},
	secrets,
	run: async (udesk) => toApplication(await udesk.get('apps')),
});

const create = operation({
	name: 'Create',
	action: 'Create application',
	description: 'Create another application, which has its own agents and queues',
	effect: 'write',
	fields: {
		name,
		// The type is a number here, and a word with other meanings in an update.
		applicationType: choice({
			label: 'Application Type',
			options: [
				{ name: 'Call Center', value: 1 },
				{ name: 'Telemarketing', value: 0 },
			],
		}),
		callbackUrl: optional(url),
		additionalFields: additionalFields({ description, hideCustomerNumber }),
	},
	secrets,
	async run(udesk, { name, applicationType, callbackUrl = '', additionalFields }) {
		const { Result } = await udesk.post('apps', {
			Name: name,
			Type: applicationType,
			CallbackUrl: callbackUrl,
			IsHideUserNum: additionalFields.hideCustomerNumber,
			Memo: additionalFields.description,
		});
		return toApplication(Result);
	},
});

const update = operation({
	name: 'Update',
	action: 'Update application',
	description: "Change the application's settings. Fields that you don't add keep their value.",
	effect: 'write',
	fields: {
		updateFields: updateFields({
			name,
			hideCustomerNumber,
			callbackUrl: clearable(url),
			description: clearable(description),
			type: choice({
				label: 'Type',
				options: [
					{ name: 'Default', value: 'default' },
					{ name: 'External', value: 'external' },
				],
			}),
		}),
	},
	async run(udesk, { updateFields: changes }) {
		const current = asRecord(await udesk.get('apps'));
		const application = withoutUndefined({
			Name: changes.name ?? asText(current.Name),
			// Udesk may give back the number that it was created with, which has to stay too.
			Type: changes.type ?? (current.Type === '' ? undefined : current.Type),
			CallbackUrl: changes.callbackUrl ?? asText(current.CallbackUrl),
			IsHideUserNum: changes.hideCustomerNumber ?? toApplication(current).IsHideUserNum,
			Memo: changes.description ?? asText(current.Memo),
		});
		await udesk.put('apps', application);
		return { AppId: current.AppId, ...application };
	},
});

export const application: Resource = { name: 'Application', operations: { get, create, update } };

import { asRecord } from '../../../../core/json';
import type { Resource } from '../../../../core/operations';
import { operation } from '../client';
import { extension as extensionField } from '../fields';

const fields = { extension: extensionField };

const create = operation({
	name: 'Create',
	action: 'Create extension',
	description:
		"Create an extension. The output holds its SIP user name ('Number') and its password, which Udesk gives only once.",
	effect: 'write',
	fields,
	async run(udesk, { extension }) {
		const { Result } = await udesk.post('extensions', { Extension: extension });
		return { Extension: extension, ...asRecord(Result) };
	},
});

const remove = operation({
	name: 'Delete',
	action: 'Delete extension',
	description: 'Delete an extension that is bound to no agent',
	effect: 'write',
	fields,
	async run(udesk, { extension }) {
		await udesk.delete('extensions', { Extension: extension });
		return { deleted: true };
	},
});

export const extension: Resource = { name: 'Extension', operations: { create, delete: remove } };

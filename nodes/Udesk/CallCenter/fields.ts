import { locator } from '../../../core/fields';

export const agentId = locator({
	label: 'Agent',
	method: 'searchAgents',
	placeholder: 'e.g. 1001',
	format: [/^\d{1,32}$/, 'an ID of up to 32 digits'],
});

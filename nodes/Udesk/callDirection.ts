import { choice } from '../../core/fields';

export const callDirection = choice({
	label: 'Direction',
	options: [
		{ name: 'Inbound', value: 'inbound' },
		{ name: 'Outbound', value: 'outbound' },
	],
});

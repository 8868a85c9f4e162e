import { sampleNode } from '../../support';

export const row = (id) => ({ id, phone: `010 0000 000${id}` });

/** The row as the dialer gets it. */
export const entry = (id) => ({ id: String(id), number: `0100000000${id}` });

export const respond = (parameters = {}, settings = {}) => ({
	type: 'udeskRespond',
	parameters: {
		operation: 'dialer',
		number: '={{ $json.phone }}',
		numberId: '={{ $json.id }}',
		exhausted: true,
		...parameters,
	},
	...settings,
});

/** A look-up that catches what went wrong, as n8n's own nodes do under "Continue". */
export const failedLookUp = (onError) => ({
	type: sampleNode('failedLookUp', async () => [
		[{ json: { error: 'Sample stop' }, pairedItem: { item: 0 } }],
	]),
	onError,
	alwaysOutputData: true,
});

export const nothingLeft = () => ({
	type: sampleNode('nothingLeft', async () => [[]]),
	alwaysOutputData: true,
});

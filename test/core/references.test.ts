import { resolveReferences, UNRESOLVED } from '../../core/fields/references';
import { runNode, sampleNode } from '../support';

const items = [1, 2].map((n) => ({
	text: ` 0100000000${n} `,
	empty: '',
	formula: '={{ 1 + 1 }}',
	count: n - 1,
	flag: n === 1,
	nothing: null,
	list: [n],
	customer: { phone_2: `0${n}` },
	caller: 'a name that n8n refuses',
}));

/** Each item's value as we look it up, and as n8n evaluates it. */
async function read(value, adapt = () => {}) {
	const values = { ours: [], n8n: [] };
	const type = sampleNode('reader', async function () {
		adapt(this);
		values.ours = items.map((_item, index) => resolveReferences(this, 'value', index));
		values.n8n = items.map((_item, index) => this.getNodeParameter('value', index));
		return [[]];
	});
	type.description.properties = [
		{ displayName: 'Value', name: 'value', type: 'json', default: '' },
	];
	await runNode({ type, parameters: { value }, items });
	return values;
}

test.each([
	'no expression',
	'={{ $json.text }}',
	'={{$json.empty}}',
	'={{ $json.formula }}',
	'={{ $json.count }}',
	'={{ $json.flag }}',
	'={{ $json.customer.phone_2 }}',
	{ __rl: true, mode: 'id', value: '={{ $json.count }}' },
	{ values: [{ name: 'fixed', value: '={{ $json.text }}' }], none: null },
])('%j is looked up, with the result that n8n gives', async (value) => {
	const { ours, n8n } = await read(value);

	expect(n8n).toHaveLength(items.length);
	expect(JSON.stringify(ours)).toBe(JSON.stringify(n8n));
});

test.each([
	'={{ $json.missing }}',
	'={{ $json.nothing }}',
	'={{ $json.list }}',
	'={{ $json.customer }}',
	'={{ $json.text.length }}',
	'={{ $json.caller }}',
	'={{ $json.toString }}',
	'={{ $json.count }} ',
	'={{ $json.count }}{{ $json.count }}',
	'={{ $json.count + 1 }}',
	'=plain text',
	{ known: '={{ $json.text }}', computed: '={{ $itemIndex }}' },
])('%j is left to n8n', async (value) => {
	expect((await read(value)).ours).toEqual([UNRESOLVED, UNRESOLVED]);
});

test("where `$json` is not the node's input, as for an AI tool, all is left to n8n", async () => {
	const { ours } = await read('={{ $json.text }}', (context) => {
		context.getInputData = () => items.map(() => ({ json: { text: "the model's arguments" } }));
	});

	expect(ours).toEqual([UNRESOLVED, UNRESOLVED]);
});

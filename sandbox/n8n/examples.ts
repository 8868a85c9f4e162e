import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { CHECKOUT } from './paths';
import { reference, type Credential, type Workflow } from './workflows';

const EXAMPLES = join(CHECKOUT, 'examples');

/** The data table in which the examples log finished calls. */
export const CALL_LOG = 'Call log';

export const exampleNames = () =>
	readdirSync(EXAMPLES)
		.filter((file) => file.endsWith('.json'))
		.map((file) => basename(file, '.json'));

/**
 * Reads `examples/<name>.json`, and gives each node the credential of the type that it names.
 * A node keeps no reference to a type that isn't among `credentials`.
 */
export function example(name: string, ...credentials: Credential[]): Workflow {
	const workflow = readExample(name);
	const nodes = workflow.nodes.map(({ credentials: wanted = {}, ...node }) => {
		const bound = credentials.filter(({ type }) => type in wanted);
		const references = bound.flatMap((credential) => Object.entries(reference(credential)));
		return { ...node, credentials: Object.fromEntries(references) };
	});
	return { ...workflow, nodes };
}

export const credentialTypesOf = (name: string) => [
	...new Set(readExample(name).nodes.flatMap((node) => Object.keys(node.credentials ?? {}))),
];

const readExample = (name: string) =>
	JSON.parse(readFileSync(join(EXAMPLES, `${name}.json`), 'utf8')) as Workflow;

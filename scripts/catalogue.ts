import { basename, join } from 'node:path';
import type {
	ICredentialType,
	INodeProperties,
	INodePropertyOptions,
	INodeType,
} from 'n8n-workflow';
import { n8n as manifest } from '../package.json';

export const ROOT = join(__dirname, '..');

async function construct<T>(builtFile: string) {
	const source = join(ROOT, builtFile.replace(/^dist\//, '').replace(/\.js$/, '.ts'));
	const exported = (await import(source)) as Record<string, new () => T>;
	const Type = exported[basename(source).replace(/\..*/, '')];
	if (!Type) throw new Error(`${builtFile} exports no class of its own name`);
	return new Type();
}

/** The nodes and credentials that the manifest lists, from their source. */
export async function loadPackage() {
	const nodes = await Promise.all(manifest.nodes.map((file) => construct<INodeType>(file)));
	const credentials = await Promise.all(
		manifest.credentials.map((file) => construct<ICredentialType>(file)),
	);
	return { nodes: nodes.map(({ description }) => description), credentials };
}

export type LoadedPackage = Awaited<ReturnType<typeof loadPackage>>;

export const choicesOf = ({ options = [] }: INodeProperties) =>
	options.filter((option): option is INodePropertyOptions => 'value' in option);

/** The fields of a collection, or the columns of a table of rows. */
export const childrenOf = ({ options = [] }: INodeProperties) =>
	options.flatMap((option) =>
		'values' in option ? option.values : 'type' in option ? [option] : [],
	);

/** The resource and the operation under which a field is shown. */
export const placeOf = ({ displayOptions }: INodeProperties) =>
	[displayOptions?.show?.resource, displayOptions?.show?.operation].flatMap((values) =>
		values ? values.map(String).join('|') : [],
	);

import { isSafeObjectProperty, type IDataObject, type IExecuteFunctions } from 'n8n-workflow';
import { isRecord } from '../json';

/*
 * Most expressions are what dragging a field into a form gives: `{{ $json.customer.phone }}`. n8n
 * runs each in a sandbox, which for 10,000 items blocks its whole process for seconds. So such
 * references are looked up here, and anything else, or anything in doubt, is left to n8n.
 */

const REFERENCE = /^=\{\{ *\$json((?:\.[A-Za-z]\w*)+) *\}\}$/;

export const UNRESOLVED = Symbol('unresolved');

function lookUp(expression: string, json: IDataObject) {
	const path = REFERENCE.exec(expression)?.[1];
	if (!path) return UNRESOLVED;
	let value: unknown = json;
	for (const key of path.slice(1).split('.')) {
		if (!isRecord(value) || !Object.hasOwn(value, key) || !isSafeObjectProperty(key))
			return UNRESOLVED;
		value = value[key];
	}
	const isSimple =
		typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);
	return isSimple ? value : UNRESOLVED;
}

function resolve(stored: unknown, json: IDataObject): unknown {
	if (typeof stored === 'string') return stored.startsWith('=') ? lookUp(stored, json) : stored;
	if (typeof stored !== 'object' || stored === null) return stored;
	const values = Object.values(stored).map((each) => resolve(each, json));
	if (values.includes(UNRESOLVED)) return UNRESOLVED;
	if (Array.isArray(stored)) return values;
	return Object.fromEntries(Object.keys(stored).map((key, index) => [key, values[index]]));
}

const verdicts = new WeakMap<IExecuteFunctions, boolean>();

/** For an AI agent's tool, `$json` need not be the node's input. */
function isJsonTheInput(context: IExecuteFunctions) {
	try {
		return context.getWorkflowDataProxy(0).$json === context.getInputData()[0]?.json;
	} catch {
		return false;
	}
}

/** A parameter's value for one item, if all its expressions are plain references to simple values. */
export function resolveReferences(context: IExecuteFunctions, name: string, itemIndex: number) {
	if (!verdicts.has(context)) verdicts.set(context, isJsonTheInput(context));
	const json = verdicts.get(context) && context.getInputData()[itemIndex]?.json;
	if (!json) return UNRESOLVED;
	return resolve(context.getNodeParameter(name, itemIndex, null, { rawExpressions: true }), json);
}

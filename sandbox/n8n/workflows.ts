import { randomUUID } from 'node:crypto';
import type { IConnections, IDataObject, INode, INodeParameters } from 'n8n-workflow';
import { PACKAGE_NAME } from './paths';

export interface Credential {
	id: string;
	name: string;
	type: string;
}

export interface Workflow {
	name: string;
	nodes: INode[];
	connections: IConnections;
	settings?: IDataObject;
	pinData?: Record<string, { json: IDataObject }[]>;
}

export interface SavedWorkflow extends Workflow {
	id: string;
	versionId: string;
	activeVersionId: string | null;
	isArchived: boolean;
}

export const MANUAL_TRIGGER = 'n8n-nodes-base.manualTrigger';

/** Triggers that n8n doesn't count when it is asked to publish a workflow. */
const IDLE_TRIGGER = /^n8n-nodes-base\.(manual|error|executeWorkflow)Trigger$/;

export const isLiveTrigger = ({ type, disabled }: INode) =>
	!disabled && /(Trigger|\.webhook)$/.test(type) && !IDLE_TRIGGER.test(type);

export const reference = ({ id, name, type }: Credential) => ({ [type]: { id, name } });

/** A node named after its type. A type without a dot is one of this package's. */
export function node(
	type: string,
	parameters: INodeParameters = {},
	credential?: Credential,
	settings: Partial<INode> = {},
): INode {
	return {
		id: randomUUID(),
		name: type.replace(/.*\./, ''),
		type: type.includes('.') ? type : `${PACKAGE_NAME}.${type}`,
		typeVersion: 1,
		position: [0, 0],
		parameters,
		credentials: credential && reference(credential),
		...settings,
	};
}

/** Connects nodes in a row, after a manual trigger unless the first is a trigger. */
export function chain(...steps: INode[]): Workflow {
	const row = steps[0] && isLiveTrigger(steps[0]) ? steps : [node(MANUAL_TRIGGER), ...steps];
	const nodes = row.map((step, index): INode => {
		const isRepeat = row.slice(0, index).some(({ name }) => name === step.name);
		const name = isRepeat ? `${step.name} ${index}` : step.name;
		return { ...step, name, position: [index * 240, 0] };
	});
	const connections: IConnections = {};
	nodes.reduce((from, to) => {
		connections[from.name] = { main: [[{ node: to.name, type: 'main', index: 0 }]] };
		return to;
	});
	const name = nodes.map((step) => step.name).join(' → ');
	return { name: name.slice(0, 128), nodes, connections, settings: { executionOrder: 'v1' } };
}

/** The editor gives every trigger the ID that its webhook's address is made of. */
export const withWebhookIds = (workflow: Workflow): Workflow => ({
	...workflow,
	nodes: workflow.nodes.map((each) =>
		isLiveTrigger(each) ? { webhookId: randomUUID(), ...each } : each,
	),
});

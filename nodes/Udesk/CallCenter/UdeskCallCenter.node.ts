import { NodeConnectionTypes } from 'n8n-workflow';
import type { IExecuteFunctions, INodeType, INodeTypeDescription } from 'n8n-workflow';
import { describeResources, executeOperation } from '../../../core/operations';
import { credentialTest } from '../../../core/service';
import { callCenter } from './client';
import { searchAgents } from './pickers';
import { agent } from './resources/agent';

const resources = { agent };

export class UdeskCallCenter implements INodeType {
	description: INodeTypeDescription = {
		displayName: 'Udesk Call Center',
		name: 'udeskCallCenter',
		icon: { light: 'file:../../../icons/udesk.svg', dark: 'file:../../../icons/udesk.dark.svg' },
		group: ['output'],
		version: 1,
		subtitle: '={{$parameter["operation"] + ": " + $parameter["resource"]}}',
		description: 'Dial and control calls, and manage agents and queues in Udesk',
		defaults: { name: 'Udesk Call Center' },
		usableAsTool: true,
		inputs: [NodeConnectionTypes.Main],
		outputs: [NodeConnectionTypes.Main],
		credentials: [{ name: 'udeskCallCenterApi', required: true, testedBy: 'testCallCenter' }],
		properties: describeResources(resources),
	};

	methods = {
		listSearch: { searchAgents },
		credentialTest: { testCallCenter: credentialTest(callCenter, (udesk) => udesk.get('apps')) },
	};

	async execute(this: IExecuteFunctions) {
		return await executeOperation(this, resources);
	}
}

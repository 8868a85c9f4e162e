// The least that a node can do to read Udesk agents: the ceiling against which ours is measured.
const { createHash } = require('node:crypto');
const { Agent } = require('node:https');
const axios = require('axios');

class BareReads {
	description = {
		displayName: 'Bare Reads',
		name: 'bareReads',
		description: 'Reads agents in a keep-alive loop',
		group: ['input'],
		version: 1,
		defaults: { name: 'Bare Reads' },
		inputs: ['main'],
		outputs: ['main'],
		credentials: [{ name: 'udeskCallCenterApi', required: true }],
		properties: [
			{ displayName: 'Agent ID', name: 'agentId', type: 'string', default: '' },
			{ displayName: 'Concurrency', name: 'concurrency', type: 'number', default: 1 },
		],
	};

	async execute() {
		const { baseUrl, appId, sid, authToken } = await this.getCredentials('udeskCallCenterApi');
		const httpsAgent = new Agent({ keepAlive: true });
		const client = axios.create({ baseURL: `${baseUrl}/ccapi/v2/agents/`, httpsAgent });
		const pending = this.getInputData().keys();
		const output = [];

		const work = async () => {
			for (const item of pending) {
				const Timestamp = Math.floor(Date.now() / 1000);
				const Sign = createHash('sha1').update(`${sid}${authToken}${Timestamp}`).digest('hex');
				const params = { AppId: appId, Sid: sid, Timestamp, Sign };
				const AgentId = this.getNodeParameter('agentId', item);
				const { data } = await client.get(AgentId, { params, data: { AgentId } });
				output[item] = { json: data, pairedItem: { item } };
			}
		};
		await Promise.all(Array.from({ length: this.getNodeParameter('concurrency', 0) }, work));
		httpsAgent.destroy();
		return [output];
	}
}

module.exports = { BareReads };

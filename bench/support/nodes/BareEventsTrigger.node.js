// The plain way to write a socket trigger: an execution for each of XiVO's agent events.
const { once } = require('node:events');
const axios = require('axios');
const { WebSocket } = require('ws');

class BareEventsTrigger {
	description = {
		displayName: 'Bare Events Trigger',
		name: 'bareEventsTrigger',
		description: 'Starts an execution for each event',
		group: ['trigger'],
		version: 1,
		defaults: { name: 'Bare Events Trigger' },
		inputs: [],
		outputs: ['main'],
		credentials: [{ name: 'xivoCtiApi', required: true }],
		properties: [],
	};

	async trigger() {
		const { baseUrl, username: login, password } = await this.getCredentials('xivoCtiApi');
		const api = `${baseUrl}/xuc/api/2.0`;
		const { data } = await axios.post(`${api}/auth/login`, { login, password });
		const socket = new WebSocket(`${api}/cti?token=${data.token}`);
		socket.on('message', (frame) => {
			const { msgType, ctiMessage } = JSON.parse(frame);
			if (msgType === 'AgentStateEvent') this.emit([[{ json: { data: ctiMessage } }]]);
		});
		await once(socket, 'open');
		socket.send(JSON.stringify({ claz: 'web', command: 'subscribeToAgentEvents' }));
		return { closeFunction: async () => socket.close() };
	}
}

module.exports = { BareEventsTrigger };

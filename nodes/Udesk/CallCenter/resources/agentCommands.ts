import { additionalFields, text } from '../../../../core/fields';
import { withoutUndefined } from '../../../../core/json';
import { appIdOf, signForAgent } from '../../../../credentials/UdeskCallCenterApi.credentials';
import { phoneNumber } from '../../phoneNumber';
import { operation } from '../client';
import { agentId, callMode, extensions, queueIds, workId } from '../fields';

/** Udesk's tables put it in the body and its examples in the query, so it goes in both. */
const messageId = text({
	label: 'Message ID',
	description: 'A reference of your own that goes with the request',
});

const number = phoneNumber({
	label: 'Number',
	description: "The phone number or SIP account that the agent's calls ring on",
});

const login = operation({
	name: 'Log In',
	action: 'Log agent in',
	description: 'Sign an agent in to take calls. The agent needs an extension.',
	effect: 'write',
	fields: {
		agentId,
		additionalFields: additionalFields({
			messageId,
			number,
			queueIds,
			workId,
			state: text({
				label: 'State Code',
				description: "The state to start in. Udesk doesn't list the codes, so ask its support.",
				format: [/^\d+$/, 'digits only'],
			}),
		}),
	},
	async run(udesk, { agentId, additionalFields: given }) {
		const body = {
			// Udesk spells the agent's key in three ways, and each endpoint has its own.
			agent_Id: agentId,
			WorkerID: given.workId,
			QueueIDs: given.queueIds,
			Number: given.number,
			State: given.state,
			MsgId: given.messageId,
		};
		await udesk.post('agent/login', body, {
			query: { MsgId: given.messageId },
			advice: "Check that the agent has an extension: 'Bind Extensions' gives one",
		});
		return withoutUndefined({ agentId, loggedIn: true, messageId: given.messageId });
	},
});

const logout = operation({
	name: 'Log Out',
	action: 'Log agent out',
	description: 'Sign an agent out, so that no more calls come',
	effect: 'write',
	fields: { agentId, additionalFields: additionalFields({ messageId }) },
	async run(udesk, { agentId, additionalFields: { messageId } }) {
		// This endpoint alone is documented with `app_id`, so it gets both spellings.
		const query = { app_id: appIdOf(udesk.credential), MsgId: messageId };
		await udesk.post('agent/logout', { agent_Id: agentId }, { query });
		return withoutUndefined({ agentId, loggedIn: false, messageId });
	},
});

const setCallMode = operation({
	name: 'Set Call Mode',
	action: 'Set agent call mode',
	description: "Choose whether an agent's calls ring on the IP phone or the mobile",
	effect: 'write',
	fields: {
		agentId,
		callMode,
		additionalFields: additionalFields({ messageId, number }),
	},
	async run(udesk, { agentId, callMode, additionalFields: { messageId, number } }) {
		const body = { AgentId: agentId, Contact: callMode, Number: number, MsgId: messageId };
		await udesk.post('agent/set_call_mode', body, { query: { MsgId: messageId } });
		return withoutUndefined({ agentId, callMode, messageId });
	},
});

const bindExtensions = operation({
	name: 'Bind Extensions',
	action: 'Bind extensions to agent',
	description: 'Give an agent existing extensions, two at most',
	effect: 'write',
	fields: { agentId, extensions },
	async run(udesk, { agentId, extensions }) {
		const advice = "An agent can have two extensions at most, and none that is another agent's";
		await udesk.post('agents/extensions', { AgentId: agentId, Extensions: extensions }, { advice });
		return { agentId, boundExtensions: extensions };
	},
});

const unbindExtensions = operation({
	name: 'Unbind Extensions',
	action: 'Unbind extensions from agent',
	description: 'Take extensions from an agent without deleting them',
	effect: 'write',
	fields: { agentId, extensions },
	async run(udesk, { agentId, extensions }) {
		await udesk.delete('agents/extensions', { AgentId: agentId, Extensions: extensions });
		return { agentId, unboundExtensions: extensions };
	},
});

const joinQueues = operation({
	name: 'Join Queues',
	action: 'Add agent to queues',
	description: "Let an agent take these queues' calls too",
	effect: 'write',
	fields: { agentId, queueIds },
	async run(udesk, { agentId, queueIds }) {
		await udesk.post('agents/queues', { AgentId: agentId, Queues: queueIds });
		return { agentId, joinedQueueIds: queueIds };
	},
});

const leaveQueues = operation({
	name: 'Leave Queues',
	action: 'Remove agent from queues',
	description: "Stop sending these queues' calls to an agent",
	effect: 'write',
	fields: { agentId, queueIds },
	async run(udesk, { agentId, queueIds }) {
		await udesk.delete('agents/queues', { AgentId: agentId, Queues: queueIds });
		return { agentId, leftQueueIds: queueIds };
	},
});

const createSignature = operation({
	name: 'Create Signature',
	action: 'Create agent signature',
	description:
		"Compute the values with which an agent's browser can call Udesk for 10 minutes. Nothing is sent.",
	effect: 'read',
	fields: { agentId },
	run: (udesk, { agentId }) => signForAgent(udesk.credential, agentId),
});

export const agentCommands = {
	login,
	logout,
	setCallMode,
	bindExtensions,
	unbindExtensions,
	joinQueues,
	leaveQueues,
	createSignature,
};

import { badParameter, existing, notFound } from '../refusal';
import { bodyOf, commandReply, union, without, type Context, type Routes } from '../route';
import { agentId, digits, extension, listOf, oneOf, optional } from '../schema';
import { phone, queueId, text, workId } from '../schema';
import { AgentState, ExtensionState } from '../state';
import { ownerOf } from './extensions';
import { queueOf } from './queues';

const MAX_EXTENSIONS = 2;

function extensionBinding(context: Context) {
	const body = bodyOf(context, { AgentId: agentId, Extensions: listOf(extension) });
	if (!body.Extensions.every((number) => context.state.extensions.has(number))) throw notFound();
	return { agent: existing(context.state.agents.get(body.AgentId)), numbers: body.Extensions };
}

function queueBinding(context: Context) {
	const body = bodyOf(context, { AgentId: agentId, Queues: listOf(queueId) });
	for (const id of body.Queues) queueOf(context.state, id);
	return { agent: existing(context.state.agents.get(body.AgentId)), queueIds: body.Queues };
}

export const agentCommandRoutes: Routes = {
	'POST agent/login'(context) {
		const body = bodyOf(context, {
			agent_Id: agentId,
			WorkerID: optional(workId),
			QueueIDs: optional(listOf(queueId)),
			Number: optional(phone),
			State: optional(digits),
			MsgId: optional(text),
		});
		const agent = existing(context.state.agents.get(body.agent_Id));
		if (!agent.Extensions.length) throw badParameter('the agent has no extension');
		agent.State = Number(body.State ?? AgentState.ready);
		agent.ExtState = ExtensionState.idle;
		return commandReply(context);
	},

	'POST agent/logout'(context) {
		const { agent_Id } = bodyOf(context, { agent_Id: agentId });
		existing(context.state.agents.get(agent_Id)).State = AgentState.unavailable;
		return commandReply(context);
	},

	'POST agent/set_call_mode'(context) {
		const body = bodyOf(context, {
			AgentId: agentId,
			Contact: oneOf('voip', 'cellphone'),
			Number: optional(phone),
			MsgId: optional(text),
		});
		existing(context.state.agents.get(body.AgentId)).callMode = body.Contact;
		return commandReply(context);
	},

	'POST agents/extensions'(context) {
		const { agent, numbers } = extensionBinding(context);
		const isTaken = numbers.some((number) => (ownerOf(context.state, number) ?? agent) !== agent);
		const bound = union(agent.Extensions, numbers);
		if (isTaken || bound.length > MAX_EXTENSIONS) throw badParameter('Extensions');
		agent.Extensions = bound;
	},

	'DELETE agents/extensions'(context) {
		const { agent, numbers } = extensionBinding(context);
		agent.Extensions = without(agent.Extensions, numbers);
	},

	'POST agents/queues'(context) {
		const { agent, queueIds } = queueBinding(context);
		agent.Queues = union(agent.Queues, queueIds);
	},

	'DELETE agents/queues'(context) {
		const { agent, queueIds } = queueBinding(context);
		agent.Queues = without(agent.Queues, queueIds);
	},
};

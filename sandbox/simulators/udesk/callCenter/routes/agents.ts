import { badParameter, duplicate, existing, nothingToDelete, Refusal } from '../refusal';
import { bodyOf, orNull, type Context, type Routes } from '../route';
import { agentId, extension, flag, integer, listOf, matching, object } from '../schema';
import { oneOf, optional, orEmpty, phone, text, workId } from '../schema';
import { blankAgent, type Agent } from '../state';
import { createExtension, freeExtension, ownerOf } from './extensions';

const profile = {
	AgentId: agentId,
	WorkId: workId,
	Name: optional(text),
	Mobile: optional(orEmpty(phone)),
	Email: optional(orEmpty(matching(/^\S+@\S+$/))),
	Role: optional(oneOf('agent', 'leader')),
	Enable: optional(flag),
};

const newAgent = object({
	...profile,
	IsCreateExtension: optional(flag),
	Extension: optional(extension),
	WrapUpTime: optional(integer()),
});

function describe({ state, readings }: Context, agent: Agent) {
	const { AgentId, WorkId, Name, Mobile, Email, Role, State, ExtState, WrapUpTime, Enable } = agent;
	const relayNumbers = agent.DefSpNumber ? [agent.DefSpNumber] : null;
	const extensions = agent.Extensions.map((Extension) =>
		readings.agentExtensionsAs === 'records'
			? { Extension, Password: state.extensions.get(Extension) }
			: Extension,
	);
	return {
		AppId: state.application.AppId,
		AgentId,
		WorkId,
		Name,
		Mobile,
		Email,
		Role,
		Queues: orNull(agent.Queues),
		Extensions: orNull(extensions),
		DefSpNumber: readings.agentRelayNumberAs === 'array' ? relayNumbers : agent.DefSpNumber,
		State,
		ExtState,
		WrapUpTime,
		Enable,
	};
}

function requestedPage(context: Context) {
	const { request, readings } = context;
	const paging = { PageNum: optional(integer(1)), PageSize: optional(integer(1)) };
	const inBody = request.raw.length ? bodyOf(context, paging).PageNum : undefined;
	const page = { body: inBody, query: request.query.PageNum, nowhere: 1 };
	return Number(page[readings.agentPageNumberIn] ?? 1);
}

export const agentRoutes: Routes = {
	/** Agents are created one by one: those before a refused one stay. */
	'POST agents'(context) {
		const { state } = context;
		const Extensions = [];
		for (const given of bodyOf(context, { Agents: listOf(newAgent) }).Agents) {
			const { IsCreateExtension, Extension, ...fields } = given;
			if (state.agents.has(fields.AgentId)) throw duplicate(fields.AgentId, 'agent_id');
			if (Extension && ownerOf(state, Extension)) throw badParameter('Extension');
			const number = Extension ?? (IsCreateExtension ? freeExtension(state) : undefined);
			if (number && IsCreateExtension) Extensions.push(createExtension(state, number));
			const bound = number && state.extensions.has(number) ? [number] : [];
			state.agents.set(fields.AgentId, {
				...Object.assign(blankAgent(fields.AgentId), fields),
				Extensions: bound,
			});
		}
		return { Result: Extensions.length ? { Extensions } : null };
	},

	'GET agents'(context) {
		const { state, readings } = context;
		const agents = [...state.agents.values()];
		const CurrPage = requestedPage(context);
		const PageSize = Math.min(readings.agentPageSize, agents.length);
		const AgentList = agents.slice((CurrPage - 1) * PageSize, CurrPage * PageSize).map((agent) => ({
			...describe(context, agent),
			QueuesNames: orNull(agent.Queues.map((id) => state.queues.get(id)?.QueueName)),
			ExtenInfos: null,
		}));
		const TotalPage = Math.ceil(agents.length / PageSize) || 1;
		const Total = agents.length;
		return {
			ErrDesc: '',
			Result: { CurrPage, PageSize, Total, TotalPage, AgentList: orNull(AgentList) },
		};
	},

	'GET agents/:id'(context) {
		bodyOf(context, { AgentId: oneOf(context.id) });
		const agent = describe(context, existing(context.state.agents.get(context.id)));
		return { Result: { ...agent, AgentId: `${agent.AgentId}@${agent.AppId}` } };
	},

	'PUT agents/:id'(context) {
		const shape = { ...profile, AgentId: oneOf(context.id), WrapUpTime: optional(integer()) };
		const { WrapUpTime = 0, ...body } = bodyOf(context, shape);
		const agent = existing(context.state.agents.get(context.id));
		// A PUT carries the whole record, so what it leaves out is reset.
		const blank = { Name: '', Mobile: '', Email: '', Role: 'agent', Enable: true };
		Object.assign(agent, blank, body);
		if (context.readings.agentUpdateWrapUpTime === 'reset') agent.WrapUpTime = WrapUpTime;
	},

	'DELETE agents/:id'(context) {
		const { state, id } = context;
		const body = bodyOf(context, { AgentId: oneOf(id), IsDelExtensions: optional(flag) });
		const agent = existing(state.agents.get(id), nothingToDelete);
		if (agent.Queues.length || (agent.Extensions.length && !body.IsDelExtensions)) {
			throw new Refusal('100004', "Agent has queue or voip, can't delete", 422);
		}
		for (const number of agent.Extensions) state.extensions.delete(number);
		state.agents.delete(id);
	},
};

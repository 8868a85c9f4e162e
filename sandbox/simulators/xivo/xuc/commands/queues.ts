import {
	BadCommand,
	command,
	dialable,
	oneOf,
	optional,
	requireRights,
	text,
	variables,
	whole,
	type Context,
} from './command';

function mayChangeMember(context: Context, agentId: number, queueId: number) {
	const { agents, queues } = context.pbx.state;
	requireRights(context, context.session.seesQueue(queueId));
	return agents.has(agentId) && queues.has(queueId);
}

function list({ pbx, session }: Context, kind: 'agent' | 'agentgroup' | 'queue' | 'queuemember') {
	const { agents, queues, state } = pbx;
	switch (kind) {
		case 'agent':
			return session.send('AgentList', agents.visibleTo(session).map(agents.listItem));
		case 'agentgroup':
			return session.send(
				'AgentGroupList',
				[...state.groups.values()].filter(({ id }) => session.seesGroup(id)),
			);
		case 'queue':
			return session.send(
				'QueueList',
				queues.visibleTo(session).map((queue) => queues.listItem(queue)),
			);
		case 'queuemember':
			return session.send('QueueMemberList', queues.membersFor(session));
	}
}

const member = { agentId: whole, queueId: whole };

export const queueCommands = {
	getList: command(
		{ objectType: oneOf('agent', 'agentgroup', 'queue', 'queuemember') },
		(context, { objectType }) => {
			context.session.topics.add(objectType);
			list(context, objectType);
		},
	),
	setAgentQueue: command(
		{ ...member, penalty: whole },
		(context, { agentId, queueId, penalty }) => {
			if (!mayChangeMember(context, agentId, queueId)) return;
			context.pbx.queues.setMember(agentId, queueId, penalty);
		},
	),
	removeAgentFromQueue: command(member, (context, { agentId, queueId }) => {
		if (!mayChangeMember(context, agentId, queueId)) return;
		context.pbx.queues.removeMember(agentId, queueId);
	}),
	dialFromQueue: command(
		{
			destination: dialable,
			queueId: whole,
			callerIdName: optional(text),
			callerIdNumber: optional(text),
			variables: optional(variables),
		},
		(context, { destination, queueId, callerIdName, callerIdNumber, variables }) => {
			const { pbx, session } = context;
			const isPartial = [callerIdName, callerIdNumber, variables].includes(undefined);
			if (isPartial && pbx.readings.dialFromQueueNeedsEveryField) {
				throw new BadCommand('Missing field in dialFromQueue');
			}
			requireRights(context, session.seesQueue(queueId));
			const queue = pbx.state.queues.get(queueId);
			const free = queue && pbx.queues.agentsOf(queue).find(({ state }) => state === 'AgentReady');
			if (free) pbx.calls.ring({ line: free.line, number: destination, queueId, variables });
		},
	),
	subscribeToQueueStats: command({}, ({ pbx: { queues }, session }) => {
		session.topics.add('queueStats');
		session.sendEach('QueueStatistics', queues.visibleTo(session), (queue) =>
			queues.statistics(queue),
		);
	}),
	subscribeToQueueCalls: command({ queueId: whole }, ({ pbx, session }, { queueId }) => {
		const queue = pbx.state.queues.get(queueId);
		if (!queue) return;
		session.watchedQueues.add(queueId);
		session.send('QueueCalls', pbx.queues.calls(queue));
	}),
	unSubscribeToQueueCalls: command({ queueId: whole }, ({ session }, { queueId }) =>
		session.watchedQueues.delete(queueId),
	),
};

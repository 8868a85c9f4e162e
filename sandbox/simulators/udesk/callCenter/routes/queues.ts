import { badParameter, duplicate, existing, nothingToDelete, Refusal } from '../refusal';
import { bodyOf, orNull, union, type Context, type Routes } from '../route';
import { agentId, filled, integer, listOf, optional, queueId } from '../schema';
import type { Queue, State } from '../state';

const MAX_QUEUES = 100;
const CREATED_AT = '2026-01-01T08:00:00+08:00';

export const queueOf = (state: State, id: string) =>
	existing(state.queues.get(id), () => new Refusal('100018', 'Queue Blank', 404));

const membersOf = (state: State, id: string) =>
	[...state.agents.values()].filter(({ Queues }) => Queues.includes(id));

function givenQueue(context: Context, defaultTimeout: number): Queue {
	const body = bodyOf(context, {
		QueueId: queueId,
		QueueName: filled,
		Strategy: optional(filled),
		Timeout: optional(integer()),
		MaxLength: optional(integer(1, 512)),
	});
	return Object.assign({ Strategy: 'longest_idle', Timeout: defaultTimeout, MaxLength: 128 }, body);
}

function addAgents(context: Context) {
	const { state } = context;
	const { QueueId, AgentIds } = bodyOf(context, { QueueId: queueId, AgentIds: listOf(agentId) });
	queueOf(state, QueueId);
	for (const agent of AgentIds.map((id) => existing(state.agents.get(id)))) {
		agent.Queues = union(agent.Queues, [QueueId]);
	}
}

export const queueRoutes: Routes = {
	'POST queues'(context) {
		const { queues } = context.state;
		const queue = givenQueue(context, 60);
		if (queues.has(queue.QueueId)) throw duplicate(queue.QueueId, 'queue_id');
		if (queues.size >= MAX_QUEUES) throw badParameter('too many queues');
		queues.set(queue.QueueId, queue);
	},

	'PUT queues'(context) {
		const queue = givenQueue(context, 0);
		Object.assign(queueOf(context.state, queue.QueueId), queue);
	},

	'DELETE queues'(context) {
		const { QueueId } = bodyOf(context, { QueueId: queueId });
		if (membersOf(context.state, QueueId).length) throw badParameter('the queue has agents');
		if (!context.state.queues.delete(QueueId)) throw nothingToDelete();
	},

	'GET queues'({ state, readings }) {
		const rows = [...state.queues.values()].map(({ QueueId, QueueName, ...settings }, index) => ({
			ID: index + 1,
			CreatedAt: CREATED_AT,
			UpdatedAt: CREATED_AT,
			AppID: state.application.AppId,
			QueueID: QueueId,
			Name: QueueName,
			...settings,
			AgentID: 0,
			WaitMusic: '',
		}));
		const isBare = rows.length === 1 && readings.singleQueueAs === 'object';
		return { Result: isBare ? rows[0] : orNull(rows) };
	},

	'GET queues/:id'({ state, readings, id }) {
		if (readings.getQueue === 'fails') throw new Refusal('000003', 'System internal error');
		if (readings.getQueue === 'empty') return { Result: null };
		const Agents = orNull(membersOf(state, id).map(({ AgentId }) => AgentId));
		return { Result: { ...queueOf(state, id), Agents } };
	},

	'POST queues/agents': addAgents,
	'PUT queues/agents': addAgents,
};

import { duplicate, existing } from '../refusal';
import { bodyOf, type Context, type Routes } from '../route';
import { decimal, filled, integer, oneOf, optional, phone, queueId } from '../schema';
import { queueOf } from './queues';

const ratio = decimal(1, 5);

const stopAs = (status: string) => (context: Context) => {
	const { AdTaskId } = bodyOf(context, { AdTaskId: filled });
	existing(context.state.dialerTasks.get(AdTaskId)).status = status;
};

export const dialerTaskRoutes: Routes = {
	'POST ads/task/start'(context) {
		const { state } = context;
		const task = bodyOf(context, {
			AdTaskId: filled,
			AdTaskType: oneOf('1', '2', '3', '4', '5'),
			AdTaskRatio: ratio,
			AdQueueId: optional(queueId),
			AdIvrId: optional(filled),
			AdRobotToken: optional(filled),
			AdCallerNum: oneOf(...state.relayNumbers),
			AdDispNum: phone,
			AdConCallLimit: integer(1, 100),
		});
		if (task.AdQueueId) queueOf(state, task.AdQueueId);
		const isRunning = state.dialerTasks.get(task.AdTaskId)?.status === 'running';
		if (isRunning) throw duplicate(task.AdTaskId, 'ad_task_id');
		state.dialerTasks.set(task.AdTaskId, { ...task, status: 'running' });
	},

	'POST ads/task/update_ratio'(context) {
		const { AdTaskId, AdTaskRatio } = bodyOf(context, { AdTaskId: filled, AdTaskRatio: ratio });
		existing(context.state.dialerTasks.get(AdTaskId)).AdTaskRatio = AdTaskRatio;
	},

	'POST ads/task/stop': stopAs('stopped'),
	'POST ads/task/force_stop': stopAs('forceStopped'),
};

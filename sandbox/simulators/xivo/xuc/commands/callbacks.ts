import { BadCommand, command, dialable, matching, oneOf, optional, text } from './command';

const uuid = matching(/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/);

export const callbackCommands = {
	getCallbackLists: command({}, ({ pbx, session }) => {
		session.topics.add('callbacks');
		const lists = pbx.callbacks.lists();
		if (pbx.readings.callbackLists === 'array') session.send('CallbackLists', lists);
		else session.sendEach('CallbackLists', lists, (list) => list);
	}),
	getCallbackPreferredPeriods: command({}, ({ pbx, session }) =>
		session.send('PreferredCallbackPeriodList', pbx.state.periods),
	),
	takeCallback: command({ uuid }, ({ pbx, session: { user } }, fields) => {
		if (user.agentId) pbx.callbacks.take(fields.uuid, user.agentId);
	}),
	releaseCallback: command({ uuid }, ({ pbx }, fields) => pbx.callbacks.release(fields.uuid)),
	startCallback: command({ uuid, number: dialable }, ({ pbx, session: { user } }, fields) => {
		if (user.agentId) pbx.callbacks.start(fields.uuid, user.agentId, fields.number);
	}),
	updateCallbackTicket: command(
		{
			uuid,
			status: optional(oneOf('NoAnswer', 'Answered', 'Fax', 'Callback', 'Email')),
			comment: optional(text),
			dueDate: optional(matching(/^\d{4}-\d\d-\d\d$/)),
			periodUuid: optional(uuid),
		},
		({ pbx }, { uuid: ticket, ...update }) => {
			if (Boolean(update.dueDate) !== Boolean(update.periodUuid)) {
				throw new BadCommand('dueDate and periodUuid go together');
			}
			pbx.callbacks.updateTicket(ticket, update);
		},
	),
	listenCallbackMessage: command({ voiceMessageRef: text }, ({ pbx, session }, fields) => {
		const { line } = session.user;
		const exists = pbx.state.callbacks.some(
			({ voiceMessageRef }) => voiceMessageRef === fields.voiceMessageRef,
		);
		if (exists && line) pbx.calls.ring({ line, number: '*98' });
	}),
};

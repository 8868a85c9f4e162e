import type { IDataObject } from 'n8n-workflow';
import { InputError } from '../../../core/errors';
import { additionalFields, choice, date, locator, reword, text } from '../../../core/fields';
import { asRecord, asText } from '../../../core/json';
import { callbackId, uuid } from '../fields';
import { carryOut, findOwnAgentId, sendUnconfirmed, unconfirmed } from '../xuc/commands';
import { callbacks, watchCallbacks } from '../xuc/queries';
import { operation, type Xuc } from '../xuc/Xuc';

interface Schedule {
	dueDate?: string;
	periodUuid?: string;
}

const scheduleOf = ({ dueDate, preferredPeriod }: IDataObject): Schedule => ({
	dueDate: asText(dueDate),
	periodUuid: asText(asRecord(preferredPeriod).uuid),
});

/** XiVO confirms by the callback's ID, and never says which callback a ticket belongs to. */
async function possibleCallbacks(xuc: Xuc, named: string | undefined) {
	const own = await findOwnAgentId(xuc);
	return (await xuc.read(callbacks)).filter((each) =>
		named ? each.uuid === named : own && each.agentId === own,
	);
}

/** XiVO takes the date and the period only together, so the one left out keeps its value. */
function completed(given: Schedule, [only, ...others]: IDataObject[]): Schedule {
	if (!given.dueDate && !given.periodUuid) return {};
	const current = only && !others.length ? scheduleOf(only) : {};
	const { dueDate = current.dueDate, periodUuid = current.periodUuid } = given;
	if (dueDate && periodUuid) return { dueDate, periodUuid };
	throw new InputError(
		"XiVO needs 'Due Date' and 'Preferred Period' together",
		"Add both, or add 'Callback' so that the other one can keep its value",
	);
}

export const updateTicket = operation({
	name: 'Update Ticket',
	action: 'Update callback ticket',
	description: 'Record how a started callback went, which closes it or plans another try',
	effect: 'write',
	fields: {
		ticketId: uuid(
			text({ label: 'Ticket ID', description: "The 'ticketUuid' that starting the callback gave" }),
		),
		status: choice({
			label: 'Status',
			options: [
				{ name: 'Answered', value: 'Answered', description: 'Closes the callback' },
				{ name: 'Call Back Later', value: 'Callback', description: 'Keeps the callback open' },
				{ name: 'Fax', value: 'Fax', description: 'Closes the callback' },
				{ name: 'No Answer', value: 'NoAnswer', description: 'Closes the callback' },
			],
		}),
		additionalFields: additionalFields({
			callbackId: reword(callbackId, {
				description:
					"The ticket's callback. Without it, it is looked for among those that the user has taken.",
			}),
			comment: text({ label: 'Comment', rows: 3 }),
			dueDate: date({ label: 'Due Date', description: 'The day of the next try' }),
			periodId: uuid(
				locator({
					label: 'Preferred Period',
					description: 'The time of day of the next try',
					method: 'searchPeriods',
				}),
			),
		}),
	},
	async run(xuc, { ticketId, status, additionalFields: extra }) {
		const possible = await possibleCallbacks(xuc, extra.callbackId);
		const schedule = completed({ dueDate: extra.dueDate, periodUuid: extra.periodId }, possible);
		const { comment } = extra;
		const command = {
			command: 'updateCallbackTicket',
			uuid: ticketId,
			status,
			comment,
			...schedule,
		};

		const closes = status !== 'Callback';
		if (!possible.length || !(closes || schedule.dueDate))
			return await sendUnconfirmed(xuc, command, { ticketId });

		const ids = possible.map((each) => each.uuid);
		const isRescheduled = (callback: IDataObject) => {
			const { dueDate, periodUuid } = scheduleOf(callback);
			const isAsAsked = dueDate === schedule.dueDate && periodUuid === schedule.periodUuid;
			return isAsAsked && ids.includes(callback.uuid);
		};
		const result = await carryOut(xuc, {
			command,
			subscription: watchCallbacks,
			confirms: (type, event) =>
				closes
					? type === 'CallbackClotured' && ids.includes(event.uuid)
					: type === 'CallbackRequestUpdated' && isRescheduled(asRecord(event.request)),
			async readState() {
				const open = await xuc.read(callbacks);
				const closed = ids.find((id) => !open.some((each) => each.uuid === id));
				// Among several, one that already had this date says nothing about the ticket's.
				const request = ids.length === 1 && open.find(isRescheduled);
				if (closes && closed) return { uuid: closed };
				if (!closes && request) return { request };
				return unconfirmed(
					closes ? 'the callback is still open' : 'the callback has not moved',
					"Check that 'Ticket ID' is the 'ticketUuid' that 'Start' gave, not the callback's own ID",
				);
			},
		});
		return { ...result, ticketId };
	},
});

import type { IDataObject } from 'n8n-workflow';
import { InputError } from '../../../core/errors';
import {
	additionalFields,
	choices,
	filters,
	integer,
	locator,
	options,
	text,
	time,
} from '../../../core/fields';
import { asText } from '../../../core/json';
import { path } from '../../../core/network/address';
import { type Resource, timeRange } from '../../../core/operations';
import { type ClarityClient, listOperation, operation } from '../client';
import { customerHistory, HISTORY_PAGE_SIZE, queryTime } from '../customerHistory';
import { agentId, ID_FORMAT, sessionId } from '../fields';
import { dispositions, idOf, SESSION_MEANINGS, subDispositions } from '../lists';
import { toRecord, toRows } from '../replies';
import { optionsOf } from '../vocabulary';

const PARTS = {
	includeAftercallOptions: 'After Call Options',
	includeCustomerHistory: 'Customer History',
	includeDispositions: 'Dispositions',
	includeSessionEventHistory: 'Event History',
	includeExtraItems: 'Extra Items',
	includeHoldTimerThreshold: 'Hold Timer Threshold',
	includeImPrompts: 'IM Prompts',
	includeIvrData: 'IVR Data',
	includeCurrentTranscript: 'Transcript',
};

const PART_KEYS = [
	'aftercallOptions',
	'customerHistory',
	'callDispositions',
	'sessionEventHistory',
	'extraItems',
	'holdTimerThreshold',
	'imPrompts',
	'ivrData',
	'transcript',
];

const SUMMARY = [
	'sessionId',
	'sessionType',
	'modality',
	'customerName',
	'customerPhone',
	'agentId',
	'agentName',
	'queueName',
	'startTimeStamp',
];
const LIVE_SUMMARY = [...SUMMARY, 'sessionStatus'];

/** The parts that the user asked for are never simplified away. */
function summaryWithParts(row: IDataObject) {
	const keys = [...LIVE_SUMMARY, ...PART_KEYS.filter((key) => (row[key] ?? null) !== null)];
	return Object.fromEntries(keys.map((key) => [key, row[key] ?? null]));
}

const period = {
	startTime: time({ label: 'Start Time', description: 'Only what is from this time or later' }),
	endTime: time({ label: 'End Time', description: 'Only what is from this time or earlier' }),
};

/** The vendor documents these writes as GETs with a body, which a proxy may cache or strip. */
async function writeToSession(clarity: ClarityClient, id: string, routes: string[], body: object) {
	const forms = routes.flatMap((route) =>
		(['POST', 'GET'] as const).map((method) => ({
			method,
			path: path`v2/sessions/${id}/${route}`,
			body,
			explain: SESSION_MEANINGS,
			mayBeBare: true,
		})),
	);
	await clarity.requestAnyForm('write', routes.join(), forms);
	return { sessionId: Number(id), ...body };
}

const get = operation({
	name: 'Get',
	action: 'Get session',
	description: 'Retrieve one call, chat or message, with its customer, agent and queue',
	effect: 'read',
	fields: {
		sessionId,
		options: options({
			include: choices({
				label: 'Include',
				description: 'More to return with the session',
				options: optionsOf(PARTS),
			}),
			customerHistoryLimit: integer({
				label: 'Customer History Limit',
				description: "How many of the customer's other sessions to include",
				default: 3,
				min: 1,
				max: HISTORY_PAGE_SIZE,
			}),
		}),
	},
	simplify: summaryWithParts,
	async run(clarity, { sessionId, options: { include = [], customerHistoryLimit } }) {
		const parts = customerHistoryLimit ? [...include, 'includeCustomerHistory'] : include;
		const query = {
			...Object.fromEntries(parts.map((part) => [part, true] as const)),
			customerHistoryLimit,
		};
		return toRecord(await clarity.get(path`v2/sessions/${sessionId}`, query, SESSION_MEANINGS));
	},
});

const getAll = listOperation({
	name: 'Get Many',
	action: 'Get many sessions',
	description: 'List the calls, chats and messages that an agent is handling now',
	fields: { agentId },
	simplify: LIVE_SUMMARY,
	list: async (clarity, { agentId }) =>
		toRows(await clarity.get('v2/sessions', { agentId, activeOnly: true })),
});

const getTranscript = operation({
	name: 'Get Transcript',
	action: 'Get session transcript',
	description: "Retrieve a chat's instant messages, one item for each",
	effect: 'read',
	fields: {
		sessionId,
		filters: filters({
			...period,
			size: integer({
				label: 'Number of Messages',
				description: "How many to return, counted from either 'Start Time' or 'End Time'",
				default: 50,
				min: 1,
			}),
		}),
	},
	async run(clarity, { sessionId, filters: { startTime, endTime, size } }) {
		timeRange(startTime ?? 0, endTime ?? Infinity);
		if (size && (startTime === undefined) === (endTime === undefined)) {
			throw new InputError(
				"'Number of Messages' needs either 'Start Time' or 'End Time', and not both",
				'Give exactly one of the two times, or remove the number',
			);
		}
		const [start, endTimestamp] = [queryTime(startTime), queryTime(endTime)];
		// The vendor's document spells the start in both of these ways.
		const query = { startTimestamp: start, startTimsetamp: start, endTimestamp, size };
		return toRows(
			await clarity.get(path`v2/sessions/${sessionId}/transcript`, query, SESSION_MEANINGS),
		);
	},
});

const getGruu = operation({
	name: 'Get GRUU',
	action: 'Get session GRUU',
	description: 'Retrieve the SIP address that reaches this one session',
	effect: 'read',
	fields: { sessionId },
	async run(clarity, { sessionId }) {
		const reply = await clarity.get(path`v2/sessions/${sessionId}/gruu`, {}, SESSION_MEANINGS);
		return { sessionId: Number(sessionId), gruu: asText(toRecord(reply).gruu ?? reply) ?? null };
	},
});

const getCustomerHistory = listOperation({
	name: 'Get Customer History',
	action: 'Get customer history of session',
	description: "List the other sessions of this session's customer, the latest first",
	fields: { sessionId, filters: filters(period) },
	simplify: [...SUMMARY, 'callNote'],
	list: (clarity, { sessionId, filters: { startTime = 0, endTime = Infinity } }, { limit }) =>
		customerHistory(clarity, sessionId, timeRange(startTime, endTime), limit),
});

const setExtraItem = operation({
	name: 'Set Extra Item',
	action: 'Set session extra item',
	description: 'Attach a named value, such as a ticket number, to a session',
	effect: 'write',
	fields: {
		sessionId,
		extraItem: text({
			label: 'Extra Item',
			description: "The item's name, or its ID. A value of digits alone is an ID.",
			placeholder: 'e.g. TicketNumber',
		}),
		value: text({ label: 'Value', description: 'The text to store in the item' }),
	},
	run: (clarity, { sessionId, extraItem, value }) =>
		// The vendor's text has the plural, and its example the singular.
		writeToSession(clarity, sessionId, ['setextraitems', 'setextraitem'], {
			...(ID_FORMAT[0].test(extraItem)
				? { extraItemId: Number(extraItem) }
				: { extraItemName: extraItem }),
			extraItemValue: value,
		}),
});

const setNotes = operation({
	name: 'Set Notes',
	action: 'Set session notes',
	description: "Save a session's call notes",
	effect: 'write',
	fields: {
		sessionId,
		note: text({ label: 'Note', description: 'The whole text of the notes', rows: 4 }),
	},
	run: (clarity, { sessionId, note }) =>
		writeToSession(clarity, sessionId, ['setcallnotes'], { note }),
});

const setDisposition = operation({
	name: 'Set Disposition',
	action: 'Set session disposition',
	description: 'Record what a session was about',
	effect: 'write',
	fields: {
		sessionId,
		dispositionId: locator({
			label: 'Disposition',
			method: 'searchDispositions',
			dependsOn: ['sessionId'],
			idLabel: 'By Name or ID',
		}),
		additionalFields: additionalFields({
			subDispositionId: locator({
				label: 'Sub-Disposition',
				method: 'searchSubDispositions',
				dependsOn: ['sessionId', 'dispositionId.value'],
				idLabel: 'By Name or ID',
			}),
		}),
	},
	async run(
		clarity,
		{ sessionId, dispositionId: given, additionalFields: { subDispositionId: sub } },
	) {
		const dispositionId = await idOf(given, 'Disposition', () => dispositions(clarity, sessionId));
		const loadSubs = () => subDispositions(clarity, sessionId, String(dispositionId));
		const subDispositionId = sub && (await idOf(sub, 'Sub-Disposition', loadSubs));
		return await writeToSession(clarity, sessionId, ['setdispositions'], {
			dispositionId,
			subDispositionId,
		});
	},
});

export const session: Resource = {
	name: 'Session',
	operations: {
		get,
		getAll,
		getTranscript,
		getGruu,
		getCustomerHistory,
		setExtraItem,
		setNotes,
		setDisposition,
	},
};

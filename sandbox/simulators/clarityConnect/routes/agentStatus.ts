import { type Named, STATUS_IDS, STATUS_NAMES, type StatusName } from '../model';
import { type Call, flag, NO_CONTENT, readBody, refuse, route, visibleAgent } from '../routing';
import { capitalized, listReply, scalar, timestamp, word } from '../views/spelling';

const CHOOSABLE: StatusName[] = ['available', 'unavailable', 'busy', 'beRightBack', 'offWork'];

const describe = ({ readings }: Call, name: StatusName, reasonCode?: Named) => ({
	agentStatus: word(readings, name),
	agentStatusId: STATUS_IDS[name],
	reasonCodeName: reasonCode?.name,
	reasonCodeId: scalar(readings, reasonCode?.id),
});

function getStatus(call: Call) {
	if (!flag(call, 'currentOnly')) refuse(400, 'The query must have currentOnly=true.');
	const { id, name, status, isSuspended, hasValidSip } = visibleAgent(call, call.params[0]);
	if (!hasValidSip)
		return { body: { type: 'agent', id, currentStatus: describe(call, 'unknown') } };
	const currentStatus = {
		...describe(call, status.name, status.reasonCode),
		startTime: timestamp(status.startedAt),
		isSuspended,
	};
	return { body: { type: 'agent', id, name, currentStatus } };
}

function listStatuses(call: Call) {
	visibleAgent(call, call.params[0]);
	const statuses = [
		...CHOOSABLE.map((name) => describe(call, name)),
		...call.center.reasonCodes.map((reasonCode) => describe(call, 'unavailable', reasonCode)),
	];
	return listReply(
		call.readings,
		statuses.map((each) => ({ ...each, agentStatus: capitalized(each.agentStatus) })),
	);
}

function updateStatus(call: Call) {
	const { center, readings } = call;
	const agent = visibleAgent(call, call.params[0]);
	const { agentStatusId, reasonCodeId, isSuspended } = readBody(call.body, {
		agentStatusId: 'integer',
		reasonCodeId: 'integer',
		isSuspended: 'boolean',
	});
	const isImplied = reasonCodeId !== undefined && readings.reasonCodeAlone === 'implied';
	const statusId = agentStatusId ?? (isImplied ? STATUS_IDS.unavailable : undefined);
	if (reasonCodeId !== undefined && statusId !== STATUS_IDS.unavailable) {
		refuse(400, 'A reason code needs the status Unavailable.');
	}
	if (statusId === undefined) {
		center.setSuspended(agent.id, isSuspended ?? refuse(400, 'The request body is empty.'));
		return NO_CONTENT;
	}
	if (isSuspended !== undefined && readings.statusWithSuspension === 'refused') {
		refuse(400, 'Change the status or the suspension, not both.');
	}
	const name = STATUS_NAMES.find((each) => STATUS_IDS[each] === statusId);
	const reasonCode = center.reasonCodes.find(({ id }) => id === reasonCodeId);
	if (!name || reasonCode?.id !== reasonCodeId) refuse(400, 'Unknown status or reason code.');
	center.setStatus(agent.id, name, reasonCode);
	return NO_CONTENT;
}

export const agentStatusRoutes = [
	route('GET', 'v2/agentStatus/(\\d+)', ['currentOnly'], getStatus),
	route('GET', 'v2/agentStatus/list/(\\d+)', [], listStatuses),
	route('POST', 'v2/agentStatus/update/(\\d+)', [], updateStatus),
];

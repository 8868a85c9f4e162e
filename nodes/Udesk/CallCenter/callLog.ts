import type { IDataObject } from 'n8n-workflow';
import { filters, list } from '../../../core/fields';
import { asNumber, asRecord, asRecords, asText } from '../../../core/json';
import { paginate } from '../../../core/operations';
import { DAY, isoTime } from '../../../core/time';
import { contactEvent, isAmong, pollOptions, type CallLog } from '../../../core/triggers';
import { appIdOf } from '../../../credentials/UdeskCallCenterApi.credentials';
import { callCenter, type CallCenter } from './client';

const PAGE_SIZE = 100;

const fields = {
	filters: filters({ agentIds: list({ label: 'Agent IDs', placeholder: 'e.g. 1001, 1002' }) }),
	options: pollOptions,
};

function toEvent(record: IDataObject) {
	const callType = asText(record.CallType) ?? '';
	const direction = /^in/i.test(callType) ? 'inbound' : /^out/i.test(callType) ? 'outbound' : null;
	return contactEvent('udeskCallLog', 'call.ended', {
		time: isoTime(asNumber(record.EndTime)),
		callId: asText(record.CallId),
		direction,
		customerNumber: asText(record.DestNumber),
		agentId: asText(record.AgentId),
		startedAt: isoTime(asNumber(record.StartTime)),
		answered:
			direction &&
			Boolean(direction === 'inbound' ? record.AgentAnswerTime : record.UserAnswerTime),
		durationSeconds: asNumber(record.CallDuration),
		data: record,
	});
}

export const callLog: CallLog<CallCenter, typeof fields> = {
	service: callCenter,
	fields,
	keptMs: 7 * DAY,
	account: (udesk) => appIdOf(udesk.credential),
	async *list(udesk, { start, end }) {
		const records = paginate(PAGE_SIZE, async (PageNum) => {
			const query = { StartTime: start, EndTime: end, PageNum, PageSize: PAGE_SIZE };
			return { rows: asRecords(asRecord(await udesk.get('calls/logs', query)).CallLogs) };
		});
		for await (const record of records) yield toEvent(record);
	},
	matches: (call, { filters }) => isAmong(filters.agentIds, call.agentId),
};

import type { IDataObject } from 'n8n-workflow';
import { asRecord, asText } from '../../../core/json';
import { takingTurns } from '../xuc/Xuc';
import type { Reporter } from './Reporter';

export const CALLBACK_CHANGES = new Map([
	['CallbackTaken', 'taken'],
	['CallbackReleased', 'released'],
	['CallbackStarted', 'started'],
	['CallbackRequestUpdated', 'updated'],
	['CallbackClotured', 'closed'],
]);

type ReadCallbacks = () => Promise<IDataObject[]>;

const scheduleOf = ({ dueDate, preferredPeriod }: IDataObject) =>
	JSON.stringify([dueDate, asRecord(preferredPeriod).uuid]);

/** Knows the open callbacks, since their events name neither the queue nor the customer. */
export class CallbackTracker {
	/** An event may have to wait for the lists, and those behind it must not overtake it. */
	private readonly inTurn = takingTurns();
	private readonly known = new Map<unknown, IDataObject>();
	private read?: ReadCallbacks;

	constructor(private readonly reporter: Reporter) {}

	catchUp(read: ReadCallbacks) {
		this.read = read;
		return this.inTurn(async () => {
			const open = new Map((await read()).map((callback) => [callback.uuid, callback]));
			for (const before of [...this.known.values()]) {
				const { uuid } = before;
				const now = open.get(uuid);
				const missed = (change: string, fields: IDataObject) =>
					this.report('CallbackLists', change, fields, before);
				if (!now) missed('closed', { uuid });
				else {
					if (before.agentId && !now.agentId) missed('released', { uuid });
					if (now.agentId && now.agentId !== before.agentId) {
						missed('taken', { uuid, agentId: now.agentId });
					}
					if (scheduleOf(now) !== scheduleOf(before)) missed('updated', { request: now });
				}
			}
			this.known.clear();
			for (const [uuid, callback] of open) this.known.set(uuid, callback);
		});
	}

	event(type: string, fields: IDataObject) {
		const uuid = fields.uuid ?? fields.requestUuid ?? asRecord(fields.request).uuid;
		const change = CALLBACK_CHANGES.get(type) ?? type;
		void this.inTurn(async () => {
			// XiVO doesn't announce a new callback.
			if (!this.known.has(uuid) && change !== 'closed') await this.learnNew();
			const callback = this.known.get(uuid);
			this.report(type, change, fields, callback ?? { uuid });
			if (!callback) return;
			if (change === 'closed') this.known.delete(uuid);
			if (change === 'taken' || change === 'released') callback.agentId = fields.agentId;
			if (change === 'updated') Object.assign(callback, asRecord(fields.request));
		});
	}

	private async learnNew() {
		// Without the lists the event still goes out, with less in it.
		for (const callback of (await this.read?.().catch(() => undefined)) ?? []) {
			if (!this.known.has(callback.uuid)) this.known.set(callback.uuid, callback);
		}
	}

	private report(type: string, change: string, fields: IDataObject, callback: IDataObject) {
		const data = { ...fields, change, callbackId: callback.uuid };
		this.reporter.report('callback.changed', type, data, {
			agentId: asText(fields.agentId ?? callback.agentId),
			customerNumber: asText(callback.phoneNumber) ?? asText(callback.mobilePhoneNumber),
			...this.reporter.queue(callback.queueId),
		});
	}
}

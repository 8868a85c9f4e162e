import type { IDataObject } from 'n8n-workflow';
import { VendorError } from '../../../core/errors';
import { additionalFields, text } from '../../../core/fields';
import { asText } from '../../../core/json';
import type { Resource } from '../../../core/operations';
import { destination, variables } from '../fields';
import { carryOut, unconfirmed } from '../xuc/commands';
import { currentCalls } from '../xuc/queries';
import { operation, type Xuc } from '../xuc/Xuc';
import type { Command } from '../xuc/XucSocket';

/** The dial plan may change a number's prefix, so numbers are compared by this many last digits. */
const SIGNIFICANT_DIGITS = 8;
const CHECK_PHONE =
	"Call operations control the phone of the credential's user. Check that this user has a line, and that the phone is connected";

/** The latest phone event of one call on the user's phone. */
type Call = IDataObject;

const isRinging = ({ eventType }: Call) => eventType === 'EventRinging';
const isHeld = ({ eventType }: Call) => eventType === 'EventOnHold';
const isTalking = ({ eventType }: Call) => eventType === 'EventEstablished';
const isReleased = ({ eventType }: Call) => eventType === 'EventReleased';

const lastDigits = (number: unknown) =>
	asText(number)?.replace(/\D/g, '').slice(-SIGNIFICANT_DIGITS);
const activeCall = (calls: Call[]) => calls.findLast(isTalking) ?? calls.findLast(isHeld);

/** Starts a call. Its confirmation is a call to that number which wasn't there before. */
function placeCall(xuc: Xuc, command: Command, number: string) {
	return carryOut(xuc, async () => {
		const earlier = new Set((await xuc.read(currentCalls)).map(({ uniqueId }) => uniqueId));
		const isPlaced = (call: Call) =>
			!earlier.has(call.uniqueId) &&
			!isRinging(call) &&
			lastDigits(call.otherDN) === lastDigits(number);
		return {
			command,
			confirms(type, event) {
				if (type !== 'PhoneEvent' || !isPlaced(event)) return false;
				if (event.eventType !== 'EventFailure') return !isReleased(event);
				throw new VendorError(`XiVO could not call ${number}`, {
					advice: 'Check the number, and that the user may call it',
					code: 'EventFailure',
				});
			},
			readState: async () =>
				(await xuc.read(currentCalls)).find(isPlaced) ??
				unconfirmed(`no call to ${number} shows on the user's phone`, CHECK_PHONE, true),
		};
	});
}

interface CallChange {
	command: Command;
	/** The call that the command is about, among those on the phone. */
	choose(calls: Call[]): Call | undefined;
	isAsAsked(now: Call, before?: Call): boolean;
	/** What is missing if `choose` finds nothing. Without it, no call is as good as success. */
	needs?: string;
	/** For the commands that can name their call. */
	callId?: string;
}

function changeCall(xuc: Xuc, { command, choose, isAsAsked, needs, callId }: CallChange) {
	return carryOut(xuc, async () => {
		const calls = await xuc.read(currentCalls);
		const named = calls.filter(({ linkedId, uniqueId }) => [linkedId, uniqueId].includes(callId));
		const call = choose(callId ? named : calls);
		// Old servers ignore the ID, and would act on another call.
		if (callId && !call) {
			throw new VendorError(`The user's phone has no ${needs ?? 'call'} with the ID ${callId}`, {
				advice: "The call may have ended. Take 'Call ID' from the XiVO Trigger's 'callId'",
			});
		}
		const isThatCall = ({ uniqueId }: Call) => !call || uniqueId === call.uniqueId;
		return {
			command: { ...command, uniqueId: callId && call?.uniqueId },
			confirms: (type, event) =>
				type === 'PhoneEvent' && isThatCall(event) && isAsAsked(event, call),
			async readState() {
				if (!call && needs) return unconfirmed(`the user's phone has no ${needs}`, CHECK_PHONE);
				const present = (await xuc.read(currentCalls)).find(isThatCall);
				const now = present ?? { ...call, eventType: 'EventReleased' };
				if (isAsAsked(now, call)) return now;
				const finding = present ? 'the call is as it was' : 'the call has ended';
				return unconfirmed(
					finding,
					'Not every phone can be controlled from XiVO',
					Boolean(present),
				);
			},
		};
	});
}

const whichCall = {
	additionalFields: additionalFields({
		callId: text({
			label: 'Call ID',
			description:
				"The trigger's 'callId', for a phone with several calls. Old versions of XiVO always act on the current call.",
			placeholder: 'e.g. 1700000000.10',
		}),
	}),
};

const dial = operation({
	name: 'Dial',
	action: 'Dial number',
	description: "Call a number from the phone of the credential's user",
	effect: 'write',
	fields: { destination, additionalFields: additionalFields({ variables }) },
	run: (xuc, { destination, additionalFields: { variables = {} } }) =>
		placeCall(xuc, { command: 'dial', destination, variables }, destination),
});

const answer = operation({
	name: 'Answer',
	action: 'Answer call',
	description: "Pick up the call that is ringing on the phone of the credential's user",
	effect: 'write',
	fields: whichCall,
	run: (xuc, { additionalFields: { callId } }) =>
		changeCall(xuc, {
			command: { command: 'answer' },
			choose: (calls) => calls.findLast(isRinging) ?? calls.findLast(isTalking),
			isAsAsked: isTalking,
			needs: 'ringing call',
			callId,
		}),
});

const toggleHold = operation({
	name: 'Hold or Resume',
	action: 'Hold or resume call',
	description: "Put the call of the credential's user on hold, or take it back if it is on hold",
	effect: 'write',
	fields: whichCall,
	run: (xuc, { additionalFields: { callId } }) =>
		changeCall(xuc, {
			command: { command: 'hold' },
			choose: activeCall,
			isAsAsked: (now, before) => (before && isHeld(before) ? isTalking(now) : isHeld(now)),
			needs: 'answered call',
			callId,
		}),
});

const hangup = operation({
	name: 'Hang Up',
	action: 'Hang up call',
	description: "End the call on the phone of the credential's user",
	effect: 'write',
	fields: whichCall,
	run: (xuc, { additionalFields: { callId } }) =>
		changeCall(xuc, {
			command: { command: 'hangup' },
			choose: (calls) => calls.findLast((call) => !isHeld(call)) ?? calls.at(-1),
			isAsAsked: isReleased,
			callId,
		}),
});

const transfer = operation({
	name: 'Transfer',
	action: 'Transfer call',
	description: "Pass the call of the credential's user to a number, without speaking to it first",
	effect: 'write',
	fields: { destination },
	run: (xuc, { destination }) =>
		changeCall(xuc, {
			command: { command: 'directTransfer', destination },
			choose: activeCall,
			isAsAsked: isReleased,
			needs: 'answered call',
		}),
});

const consult = operation({
	name: 'Consult',
	action: 'Consult before transfer',
	description: 'Hold the current call and call a number, to complete or cancel a transfer later',
	effect: 'write',
	fields: { destination },
	run: (xuc, { destination }) =>
		placeCall(xuc, { command: 'attendedTransfer', destination }, destination),
});

const endConsultation = (command: string, leaving: (call: Call) => boolean) => ({
	effect: 'write' as const,
	fields: {},
	run: (xuc: Xuc) =>
		changeCall(xuc, {
			command: { command },
			choose: (calls) =>
				calls.length > 1 && calls.some(isHeld) ? calls.findLast(leaving) : undefined,
			isAsAsked: (now, before) => Boolean(before) && isReleased(now),
			needs: 'held call with a consultation beside it',
		}),
});

const completeTransfer = operation({
	name: 'Complete Transfer',
	action: 'Complete transfer',
	description: 'Connect the held call to the number that was consulted',
	...endConsultation('completeTransfer', isHeld),
});

const cancelTransfer = operation({
	name: 'Cancel Transfer',
	action: 'Cancel transfer',
	description: 'Hang up on the number that was consulted, and keep the first call',
	...endConsultation('cancelTransfer', (call) => !isHeld(call)),
});

export const call: Resource = {
	name: 'Call',
	operations: {
		dial,
		answer,
		toggleHold,
		hangup,
		transfer,
		consult,
		completeTransfer,
		cancelTransfer,
	},
};

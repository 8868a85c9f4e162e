import type { IDataObject } from 'n8n-workflow';
import { VendorError } from '../../../../core/errors';
import { asList, asNumber, asRecord, asRecords, asText, tryParseJson } from '../../../../core/json';

const NO_REASON = 'no reason given';

/** From the surest match to the loosest: Udesk may trim or drop what it repeats. */
const MATCHING_KEYS = [
	['mobile', 'name', 'companyName', 'remark', 'variates'],
	['mobile', 'name', 'companyName', 'remark'],
	['mobile', 'name'],
	['mobile'],
];

/** Udesk's table has a repeated contact's variables as texts, and its example as objects. */
const variablesIn = (variates: unknown) =>
	asList(variates)
		.map((each) => asRecord(typeof each === 'string' ? tryParseJson(each) : each))
		.map(({ key, type, value }) => [key, type, value].map(asText));

const describe = (contact: IDataObject, keys: string[]) =>
	JSON.stringify(
		keys.map((key) => (key === 'variates' ? variablesIn(contact[key]) : asText(contact[key]))),
	);

const reasonOf = (refusal?: IDataObject) => asText(refusal?.failedReason) ?? NO_REASON;

/** Udesk repeats each contact that it refused, without its position. */
function matchRefusals(contacts: IDataObject[], refusals: IDataObject[]) {
	const reasons = new Map<IDataObject, string>();
	/** Contacts of which some were refused, and nothing says which. */
	const doubtful = new Set<IDataObject>();
	const unmatched = new Set(refusals);
	for (const keys of MATCHING_KEYS) {
		// A refusal leaves the set together with those like it, before the loop gets to them.
		for (const refusal of unmatched) {
			const isAlike = (each: IDataObject) => describe(each, keys) === describe(refusal, keys);
			const fitting = contacts.filter((each) => !reasons.has(each) && isAlike(each));
			if (!fitting.length) continue;
			const alike = [...unmatched].filter(isAlike).slice(0, fitting.length);
			for (const each of alike) unmatched.delete(each);

			const areCopies = new Set(fitting.map((each) => JSON.stringify(each))).size === 1;
			if (alike.length < fitting.length && !areCopies)
				fitting.forEach((each) => doubtful.add(each));
			// Of exact copies, the later ones are the duplicates.
			else fitting.slice(-alike.length).forEach((each, n) => reasons.set(each, reasonOf(alike[n])));
		}
	}
	return { reasons, doubtful, matched: refusals.length - unmatched.size };
}

/** Returns a function that says why a contact of this request was not imported, if it was not. */
export function importOutcomes(contacts: IDataObject[], data: IDataObject) {
	const refusals = asRecords(data.failedNumberList);
	const { reasons, doubtful, matched } = matchRefusals(contacts, refusals);
	const refusedCount = Math.max(
		refusals.length,
		asNumber(data.failedCount) ?? 0,
		contacts.length - (asNumber(data.successCount) ?? contacts.length),
	);
	const allReasons = [...new Set(refusals.map(reasonOf))];
	const reasonForAll = refusedCount >= contacts.length && (allReasons.join(', ') || NO_REASON);

	return (contact: IDataObject) => {
		const reason = reasons.get(contact) ?? reasonForAll;
		if (reason) {
			return new VendorError(`Udesk refused the contact: ${reason}`, {
				advice: 'Correct the contact or leave it out',
				details: { reason },
			});
		}
		if (matched === refusedCount && !doubtful.has(contact)) return undefined;
		return new VendorError(
			`Udesk refused ${refusedCount} of ${contacts.length} contacts without saying which`,
			{ details: { reasons: allReasons }, uncertain: true },
		);
	};
}

import type { IDataObject } from 'n8n-workflow';
import { VendorError } from '../../../../core/errors';
import { asNumber, asRecords, asText } from '../../../../core/json';

export interface Contact {
	name: string;
	mobile: string;
	companyName?: string;
	remark?: string;
}

/** From the surest match to the loosest: Udesk may trim or drop what it repeats. */
const MATCHING_KEYS = [
	['mobile', 'name', 'companyName', 'remark'],
	['mobile', 'name'],
	['mobile'],
] as const;

/** Udesk repeats each contact that it refused, without its position. Returns the reasons by contact. */
function reasonsFor(contacts: Contact[], refused: IDataObject[]) {
	const reasons = new Map<Contact, string>();
	let unmatched = refused;
	for (const keys of MATCHING_KEYS) {
		unmatched = unmatched.filter((entry) => {
			// Of two that are alike, the later is the duplicate.
			const contact = contacts.findLast(
				(each) => !reasons.has(each) && keys.every((key) => each[key] === asText(entry[key])),
			);
			if (contact) reasons.set(contact, asText(entry.failedReason) ?? 'no reason given');
			return !contact;
		});
	}
	return reasons;
}

/** Returns a function that says why a contact of this request was not imported, if it was not. */
export function importOutcomes(contacts: Contact[], data: IDataObject) {
	const refused = asRecords(data.failedNumberList);
	const reasons = reasonsFor(contacts, refused);
	const imported = asNumber(data.successCount);
	const refusedCount = Math.max(
		refused.length,
		asNumber(data.failedCount) ?? 0,
		contacts.length - (imported ?? contacts.length),
	);
	const allReasons = [
		...new Set(refused.flatMap(({ failedReason }) => asText(failedReason) ?? [])),
	];

	return (contact: Contact) => {
		const reason =
			reasons.get(contact) ??
			(refusedCount >= contacts.length ? allReasons.join(', ') || 'no reason given' : undefined);
		if (reason) {
			return new VendorError(`Udesk refused the contact: ${reason}`, {
				advice: 'Correct the contact or leave it out',
				details: { reason },
			});
		}
		if (refusedCount === reasons.size) return undefined;
		return new VendorError(
			`Udesk refused ${refusedCount} of ${contacts.length} contacts without saying which`,
			{ details: { reasons: allReasons }, uncertain: true },
		);
	};
}

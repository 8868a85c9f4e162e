import type { ColumnName, User } from './columns';
import { nameOf, type Fault, type UserRow } from './rows';

/** A value that no two users share, and the column that it is unique within. */
type Unique = [column: ColumnName, scope?: ColumnName];

const UNIQUE: Unique[] = [
	['email'],
	['username'],
	['sip_username'],
	['exten', 'context'],
	['incall_exten', 'incall_context'],
	['voicemail_number', 'voicemail_context'],
];

/** A row's user as it would be, and as XiVO has it now. */
interface Claim {
	row: UserRow;
	cells: User;
	current?: User;
}

export const comparable = (column: ColumnName, value = '') =>
	column === 'email' ? value.trim().toLowerCase() : value.trim();

function keyOf(cells: User | undefined, [column, scope]: Unique) {
	const value = cells?.[column];
	if (!value) return undefined;
	return scope ? `${value}@${cells[scope] ?? ''}` : comparable(column, value);
}

/**
 * The server would quietly give the second user the first one's line. A value that a user already
 * has is never the fault. `others` are XiVO's users that no row names.
 */
export function checkDuplicates(
	claims: Claim[],
	faults: Fault[],
	{ others = [], withUuid = false }: { others?: User[]; withUuid?: boolean },
) {
	for (const unique of withUuid ? [...UNIQUE, ['uuid'] satisfies Unique] : UNIQUE) {
		const [column] = unique;
		// Naming a voicemail that exists is how a user joins a shared one.
		const outsiders = column === 'voicemail_number' ? [] : others;
		const owners = new Map(outsiders.map((user) => [keyOf(user, unique), user]));
		const holders = new Map<string | undefined, UserRow>();
		for (const { row, cells, current } of claims) {
			const kept = keyOf(current, unique);
			if (kept && kept === keyOf(cells, unique)) holders.set(kept, row);
		}

		for (const { row, cells, current } of claims) {
			const key = keyOf(cells, unique);
			if (!key || key === keyOf(current, unique)) continue;
			const [holder, owner] = [holders.get(key), owners.get(key)];
			if (holder) {
				faults.push({
					place: row,
					column,
					rule: `is the same as in ${nameOf(holder).toLowerCase()}`,
				});
			} else if (owner) {
				const name = `${owner.firstname ?? ''} ${owner.lastname ?? ''}`.trim();
				faults.push({ place: row, column, rule: `already belongs to ${name} in XiVO` });
			} else {
				holders.set(key, row);
			}
		}
	}
}

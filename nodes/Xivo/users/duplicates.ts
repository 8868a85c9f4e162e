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

function keyOf(cells: User, column: ColumnName, scope?: ColumnName) {
	const value = cells[column];
	if (!value) return undefined;
	return scope ? `${value}@${cells[scope] ?? ''}` : comparable(column, value);
}

/** Most lists have none, and this is much quicker than finding out whose they are. */
function hasRepeats(claims: Claim[], column: ColumnName) {
	const seen = new Set<string>();
	let count = 0;
	return claims.some(
		({ cells: { [column]: value } }) => value && seen.add(comparable(column, value)).size < ++count,
	);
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
	for (const [column, scope] of withUuid ? [...UNIQUE, ['uuid'] satisfies Unique] : UNIQUE) {
		// Naming a voicemail that exists is how a user joins a shared one.
		const outsiders = column === 'voicemail_number' ? [] : others;
		if (outsiders.length === 0 && !hasRepeats(claims, column)) continue;
		const owners = new Map(outsiders.map((user) => [keyOf(user, column, scope), user]));
		const holders = new Map<string | undefined, UserRow>();
		for (const { row, cells, current } of claims) {
			const kept = current && keyOf(current, column, scope);
			if (kept && kept === keyOf(cells, column, scope)) holders.set(kept, row);
		}

		for (const { row, cells, current } of claims) {
			const key = keyOf(cells, column, scope);
			if (!key || (current && key === keyOf(current, column, scope))) continue;
			const holder = holders.get(key);
			const owner = owners.get(key);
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

import { escapeCell, unescapeCell } from '../../../protocols/csv/escape';
import { COLUMNS, columnsOf, isWritable, type ColumnName, type User } from './columns';
import { checkDuplicates } from './duplicates';
import { matchRows, type Match, type MatchColumn } from './match';
import type { Fault, Place, Sheet, UserRow } from './rows';
import { asksFor, checkGroups, checkNewUser } from './rules';

export interface PlanSettings {
	matchOn: MatchColumn;
	mayCreate: boolean;
	clearEmpty: boolean;
}

/** What is to become of one row. */
export interface Step {
	row: UserRow;
	/** The user as XiVO has it. A new one has none. */
	current?: User;
	/** The cells that differ from it. */
	changes: User;
}

const sorted = (list: string) => list.split(';').sort().join(';');

function isSame(column: ColumnName, given: string, stored: string) {
	if (given === stored) return true;
	const { kind, group } = COLUMNS[column];
	// XiVO has nowhere to keep a "no" for a voicemail or a line that doesn't exist.
	if (group !== 'user' && !asksFor(column, given) && !stored) return true;
	// An export that came back through other nodes has been trimmed, and may still be escaped.
	const forms = [stored, escapeCell(stored), unescapeCell(stored)].map((form) => form.trim());
	const read = (form: string) => (form && kind.read(form)) ?? form;
	return forms.some((form) =>
		kind.isList ? sorted(read(form)) === sorted(given) : read(form) === given,
	);
}

function changesOf({ cells }: UserRow, current: User | undefined, clearEmpty: boolean) {
	const changes: User = {};
	for (const column of columnsOf(cells).filter(isWritable)) {
		const given = cells[column] ?? '';
		if (given === '' && !(current && clearEmpty)) continue;
		if (!current || !isSame(column, given, current[column] ?? '')) changes[column] = given;
	}
	return changes;
}

export const newUser = (row: UserRow): Step => ({ row, changes: changesOf(row, undefined, false) });

function checkUpdate({ row, recognisedBy }: Match, current: User, changes: User, faults: Fault[]) {
	const changed = columnsOf(changes);
	const refuse = (column: ColumnName, rule: string) =>
		void faults.push({ place: row, column, rule });
	if (changed.length === 0) return;
	if (recognisedBy) {
		return refuse(
			'uuid',
			`is empty, but the row's ${recognisedBy} belongs to a user in XiVO. To update that user, enter its uuid, ${current.uuid}`,
		);
	}
	if (current.incall_exten?.includes(';')) {
		const rule =
			"is a user with several incoming numbers, and XiVO can't update those from a file. Change this user in XiVO's web interface";
		return void faults.push({ place: row, rule });
	}
	if (changes.line_protocol && current.line_protocol) {
		return refuse(
			'line_protocol',
			`must stay ${current.line_protocol}: XiVO can't change a line's protocol. Delete the line in XiVO's web interface first`,
		);
	}
	const erased = changed.filter((column) => COLUMNS[column].permanent && changes[column] === '');
	for (const column of erased) {
		refuse(
			column,
			"is empty, and XiVO can't remove it from a file. Fill it in, or keep values under 'Empty Cells'",
		);
	}
	if (erased.length > 0) return;
	const groups = new Set(changed.map((column) => COLUMNS[column].group));
	groups.delete('user');
	checkGroups(row, { ...current, ...changes }, groups, faults);
}

/** Compares the rows with XiVO's users. */
export function planChanges(sheet: Sheet, users: User[], settings: PlanSettings) {
	const faults: Fault[] = [];
	const steps = matchRows(sheet.rows, users, settings, faults).map((match): Step => {
		const { row, current } = match;
		const changes = changesOf(row, current, settings.clearEmpty);
		if (current) checkUpdate(match, current, changes, faults);
		else checkNewUser(row, faults);
		return { row, current, changes };
	});

	const named = new Set(steps.map(({ current }) => current));
	const claims = steps.map((step) => ({ ...step, cells: { ...step.current, ...step.changes } }));
	checkDuplicates(claims, faults, { others: users.filter((user) => !named.has(user)) });

	// What XiVO already holds is no fault, whatever our rules say: its own export must read back.
	const stepAt = new Map<Place, Step>(steps.map((step) => [step.row, step]));
	const isNew = ({ place, column }: Fault) => {
		const step = stepAt.get(place);
		return !step?.current || !column || column in step.changes;
	};
	return { steps, faults: [...sheet.faults.filter(isNew), ...faults] };
}

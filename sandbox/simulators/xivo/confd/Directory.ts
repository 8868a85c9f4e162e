import { randomUUID } from 'node:crypto';
import { inputError, readFields, RESOURCES, RowError, type Fields } from './fields';
import type { CsvRow } from './pythonCsv';

export interface User {
	id: number;
	uuid: string;
	fields: Fields;
}

const UNIQUE = ['email', 'username'];

const DEFAULTS: Fields = {
	enabled: '1',
	supervision_enabled: '1',
	call_transfer_enabled: '0',
	dtmf_hangup_enabled: '0',
	simultaneous_calls: '5',
	ring_seconds: '30',
	cti_profile_enabled: '0',
};

const notFound = (kind: string) => new RowError(`Resource Not Found - ${kind} was not found`);

const pick = (fields: Fields, columns: string[]): Fields =>
	Object.fromEntries(Object.entries(fields).filter(([column]) => columns.includes(column)));

const list = (cell = '') => (cell ? cell.split(';') : []);

/** The server's users, and how a row of a file changes them. */
export class Directory {
	users = new Map<string, User>();
	readonly entities = ['1', '2'];
	readonly contexts = ['default', 'branch', 'from-extern'];
	readonly ctiProfiles = ['Agent', 'Client', 'Supervisor'];
	readonly callPermissions = ['local', 'national', 'international'];
	private owners = new Map<string, string>();
	private lastId = 0;

	/** Stores a user unchecked, as the web interface or an older version may have left it. */
	add(fields: Fields): User {
		const user = { id: ++this.lastId, uuid: randomUUID(), fields: { ...DEFAULTS, ...fields } };
		return this.save(user);
	}

	/** Returns the function that undoes whatever follows. */
	begin() {
		const [users, owners] = [new Map(this.users), new Map(this.owners)];
		return () => void Object.assign(this, { users, owners });
	}

	/** A row with nothing that the server recognises creates nobody, and is no error. */
	create(row: CsvRow): User | undefined {
		const filled = Object.entries(readFields(row)).filter(([, value]) => value !== '');
		if (filled.length === 0) return undefined;
		const user = { id: ++this.lastId, uuid: randomUUID(), fields: DEFAULTS };
		return this.apply(user, Object.fromEntries(filled));
	}

	update(row: CsvRow): User {
		const user = this.users.get(row.uuid ?? '');
		if (!user) throw notFound('User');
		if (list(user.fields.incall_exten).length > 1) {
			throw new RowError('Resource Error - Cannot update a user with more than one incall');
		}
		return this.apply(user, readFields(row));
	}

	describe(user: User | undefined) {
		const fields = user?.fields ?? {};
		const idIf = (isPresent: unknown, base: number) => (user && isPresent ? base + user.id : null);
		return {
			user_id: user?.id ?? null,
			user_uuid: user?.uuid ?? null,
			line_id: idIf(fields.line_protocol, 100),
			sip_id: idIf(fields.line_protocol === 'sip', 200),
			sccp_id: idIf(fields.line_protocol === 'sccp', 300),
			extension_id: idIf(fields.exten, 400),
			incall_extension_id: idIf(fields.incall_exten, 500),
			voicemail_id: idIf(fields.voicemail_number, 600),
			cti_profile_id: this.ctiProfiles.indexOf(fields.cti_profile_name ?? '') + 1 || null,
			call_permission_ids: list(fields.call_permissions).map(
				(name) => this.callPermissions.indexOf(name) + 1,
			),
		};
	}

	private apply(user: User, given: Fields) {
		const before = user.fields;
		const fields = { ...before, ...pick(given, RESOURCES.user) };
		if (!given.entity_id) fields.entity_id = before.entity_id ?? '1';
		if (!fields.firstname) throw inputError("field 'firstname' is missing");
		if (
			given.line_protocol &&
			(before.line_protocol ?? given.line_protocol) !== given.line_protocol
		) {
			throw new RowError('Resource Error - The protocol of a line cannot be changed');
		}
		this.checkReferences(user, given);

		const attach = (columns: string[], keys: string[]) => {
			const exists = keys.every((key) => before[key]);
			if (!exists && !keys.every((key) => given[key])) return;
			// No cell deletes a resource.
			const emptied = keys.filter((key) => given[key] === '');
			Object.assign(fields, pick(given, columns), pick(before, emptied));
		};
		if (before.line_protocol || given.line_protocol === 'sip' || given.line_protocol === 'sccp') {
			attach(RESOURCES.line, ['context', 'line_protocol']);
		}
		attach(RESOURCES.voicemail, ['voicemail_name', 'voicemail_number', 'voicemail_context']);
		attach(RESOURCES.incall, ['incall_exten', 'incall_context']);
		if (fields.incall_exten) fields.incall_ring_seconds = given.incall_ring_seconds ?? '';
		if (given.cti_profile_name) Object.assign(fields, pick(given, RESOURCES.cti));
		if (fields.line_protocol === 'sip') {
			fields.sip_username ||= `sample${user.id}`;
			fields.sip_secret ||= `sample-sip-secret-${user.id}`;
		}
		return this.save({ ...user, fields });
	}

	private checkReferences({ uuid }: User, given: Fields) {
		const references: [kind: string, known: string[], named: (string | undefined)[]][] = [
			['Entity', this.entities, [given.entity_id]],
			['CtiProfile', this.ctiProfiles, [given.cti_profile_name]],
			['CallPermission', this.callPermissions, list(given.call_permissions)],
			['Context', this.contexts, [given.context, given.incall_context, given.voicemail_context]],
		];
		for (const [kind, known, named] of references) {
			if (named.some((name) => name && !known.includes(name))) throw notFound(kind);
		}
		for (const column of UNIQUE) {
			const value = given[column];
			const owner = this.users.get(this.owners.get(`${column}=${value}`) ?? '');
			if (value && owner && owner.uuid !== uuid && owner.fields[column] === value) {
				throw new RowError(`Resource Error - User already exists ('${column}': '${value}')`);
			}
		}
	}

	private save(user: User) {
		this.users.set(user.uuid, user);
		for (const column of UNIQUE) this.owners.set(`${column}=${user.fields[column]}`, user.uuid);
		return user;
	}
}

import type { CsvRow } from './pythonCsv';

/** Values by column. An empty text is the server's null. */
export type Fields = Partial<Record<string, string>>;

/** Fails one row with a 400. Any other exception fails the request with a 500. */
export class RowError extends Error {}

export const inputError = (text: string) => new RowError(`Input Error - ${text}`);

const names = (list: string) => list.split(/\s+/);

export const RESOURCES = {
	user: names(`entity_id firstname lastname email language mobile_phone_number outgoing_caller_id
		enabled supervision_enabled call_transfer_enabled dtmf_hangup_enabled simultaneous_calls
		ring_seconds call_permission_password username password userfield call_record_enabled
		online_call_record_enabled call_permissions labels`),
	cti: names('cti_profile_name cti_profile_enabled'),
	line: names('exten context line_protocol line_site sip_username sip_secret webrtc'),
	incall: names('incall_exten incall_context incall_ring_seconds'),
	voicemail: names(`voicemail_name voicemail_number voicemail_context voicemail_password
		voicemail_email voicemail_attach_audio voicemail_delete_messages voicemail_ask_password`),
};

export const IMPORT_COLUMNS = Object.values(RESOURCES).flat();

const BOOLEAN = /enabled$|^webrtc$|^voicemail_(attach|delete|ask)/;
const INTEGER = /^(entity_id|simultaneous_calls)$|ring_seconds$/;
const LANGUAGES = ['de_DE', 'en_US', 'es_ES', 'fr_FR', 'fr_CA'];

function readCell(column: string, cell: string | null) {
	if (cell === '') return cell;
	if (BOOLEAN.test(column) && cell !== '0' && cell !== '1') {
		throw inputError(`'${column}' must be one of (0, 1)`);
	}
	if (cell === null) {
		if (!INTEGER.test(column) && column !== 'call_permissions') return '';
		throw new TypeError("'NoneType' object has no such attribute");
	}
	if (INTEGER.test(column) && !/^\d+$/.test(cell)) {
		throw inputError(`'${column}' must be a positive integer`);
	}
	if (column === 'language' && !LANGUAGES.includes(cell)) {
		throw inputError(`'language' must be one of (${LANGUAGES.join(', ')})`);
	}
	if (column === 'ring_seconds' && Number(cell) % 5 !== 0) {
		throw inputError("'ring_seconds' must be a multiple of 5");
	}
	if (column === 'mobile_phone_number' && !/^\+?[\d*#]+$/.test(cell)) {
		throw inputError("'mobile_phone_number' must be digits, * or #");
	}
	if (column === 'voicemail_password' && !/^[\d#]+$/.test(cell)) {
		throw inputError("'voicemail_password' must be digits or #");
	}
	return cell;
}

/** Names must match exactly: any other column is dropped without a word. */
export function readFields(row: CsvRow): Fields {
	const fields: Fields = {};
	for (const column of IMPORT_COLUMNS) {
		const cell = row[column];
		if (cell !== undefined) fields[column] = readCell(column, cell);
	}
	return fields;
}

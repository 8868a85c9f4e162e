import { DateTime, Info, type Zone } from 'luxon';
import { optionalValue, type Credential } from '../../../core/credentials';
import { InputError } from '../../../core/errors';
import { asText } from '../../../core/json';
import { isoTime } from '../../../core/time';
import { DEFAULT_TIME_ZONE } from '../../../credentials/UdeskCcpaasApi.credentials';

const OFFSET = /^(?:UTC|GMT)?\s*([+-]\d\d?):?(\d\d)?$/i;

/** Udesk's times name no zone, so the credential says which one they are in. */
export class Clock {
	private readonly zone: Zone;

	constructor(credential: Credential) {
		const typed = optionalValue(credential, 'timeZone') ?? DEFAULT_TIME_ZONE;
		const [, hours, minutes = '00'] = OFFSET.exec(typed) ?? [];
		this.zone = Info.normalizeZone(hours ? `UTC${hours}:${minutes}` : typed);
		if (this.zone.isValid) return;
		throw new InputError(
			`The credential's 'Time Zone' is not a time zone: '${typed}'`,
			'Enter a name such as Asia/Shanghai, or an offset such as UTC+8',
		);
	}

	format(ms: number) {
		// Another locale could write other digits.
		return DateTime.fromMillis(ms, { zone: this.zone, locale: 'en' }).toFormat(
			'yyyy-MM-dd HH:mm:ss',
		);
	}

	toIso(time: unknown) {
		return isoTime(DateTime.fromSQL(asText(time) ?? '', { zone: this.zone }).toMillis());
	}
}

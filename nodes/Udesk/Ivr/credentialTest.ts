import { InputError } from '../../../core/errors';
import { credentialTest } from '../../../core/service';
import { ivrToken } from '../../../credentials/UdeskIvrApi.credentials';

const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;

/** Udesk has no address that accepts this token, so its form is all that can be checked. */
export const udeskIvrApiTest = credentialTest(
	{ vendor: 'Udesk', connect: ivrToken },
	async (token) => {
		if (UUID.test(token))
			return "The token has the right form. Only Udesk's first request proves it.";
		throw new InputError(
			"The token is not in the form of Udesk's IVR tokens",
			'It has 36 characters, in five groups joined by dashes',
		);
	},
);

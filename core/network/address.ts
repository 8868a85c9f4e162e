import { InputError } from '../errors';

/** A pasted address as a URL. Spaces and a missing scheme are forgiven. */
export function parseAddress(pasted: unknown, label: string, defaultScheme = 'https') {
	const text = typeof pasted === 'string' ? pasted.replace(/[\s\u200b]/g, '') : '';
	const address = text.includes('://') ? text : `${defaultScheme}://${text}`;
	const url = URL.canParse(address) ? new URL(address) : undefined;
	if (url && /^(http|ws)s?:$/.test(url.protocol)) return url;
	throw new InputError(
		`The credential's '${label}' is ${text ? 'not a web address' : 'empty'}`,
		`Enter the server's address, such as ${defaultScheme}://server.example.com`,
	);
}

/**
 * The API's root: the pasted address with `suffix`, whether the user left that out, gave part of
 * it or went past it. A path before it, as a reverse proxy may add, is kept.
 */
export function apiRoot(pasted: unknown, suffix: string, label = 'Base URL') {
	const { origin, pathname } = parseAddress(pasted, label);
	const path = `${pathname.replace(/\/+$/, '')}/`;
	const suffixStart = path.toLowerCase().indexOf(`/${suffix.split('/')[1]}/`);
	return `${origin.replace(/^ws/, 'http')}${path.slice(0, suffixStart)}${suffix}`;
}

/** A template tag that keeps each value inside its own segment of the path. */
export function path(parts: TemplateStringsArray, ...values: (string | number)[]) {
	const segments = values.map((value) => {
		// A URL resolves dots even when they are percent-encoded, and would reach another endpoint.
		if (/^\.{0,2}$/.test(String(value))) {
			throw new InputError(`'${value}' can't be used as an ID or name`, 'Enter the real value');
		}
		return encodeURIComponent(value);
	});
	return String.raw({ raw: parts }, ...segments);
}

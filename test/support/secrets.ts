import { logs } from './engine';

const SECRET_FIELD = /(secret|token|password|signingKey)$/i;
/** Shorter ones, such as "wrong", turn up in ordinary text. */
const SHORTEST_MARKER = 12;

/** Every helper that runs a node calls this, so the whole suite looks for leaked secrets. */
export function expectNoSecrets(credentials, stored) {
	const text = JSON.stringify([stored, logs.splice(0)], (_key, value) =>
		value instanceof Error ? { ...value, message: value.message, stack: value.stack } : value,
	);
	const leaked = Object.values(credentials ?? {})
		.flatMap((data) => Object.entries(data))
		.filter(([name, value]) => SECRET_FIELD.test(name) && value?.length >= SHORTEST_MARKER)
		.filter(([, value]) => text.includes(value))
		.map(([name]) => name);
	expect({ leaked }).toEqual({ leaked: [] });
}

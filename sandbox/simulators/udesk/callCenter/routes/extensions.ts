import { randomBytes } from 'node:crypto';
import { nothingToDelete, Refusal } from '../refusal';
import { bodyOf, type Routes } from '../route';
import { extension } from '../schema';
import { EXTENSION_PREFIX, type State } from '../state';

export function createExtension(state: State, Extension: string) {
	if (state.extensions.has(Extension)) throw new Refusal('100015', 'NumberIsExisted', 422);
	const Password = randomBytes(8).toString('hex');
	state.extensions.set(Extension, Password);
	return { Extension, Password };
}

export function freeExtension(state: State) {
	let number = 1000;
	while (state.extensions.has(String(number))) number++;
	return String(number);
}

export const ownerOf = (state: State, number: string) =>
	[...state.agents.values()].find((agent) => agent.Extensions.includes(number));

export const extensionRoutes: Routes = {
	'POST extensions'(context) {
		const { Extension } = bodyOf(context, { Extension: extension });
		const created = createExtension(context.state, Extension);
		return { Result: { ...created, Number: EXTENSION_PREFIX + Extension } };
	},

	'DELETE extensions'(context) {
		const { Extension } = bodyOf(context, { Extension: extension });
		if (ownerOf(context.state, Extension)) throw new Refusal('100016', 'VoipBindAgent', 422);
		if (!context.state.extensions.delete(Extension)) throw nothingToDelete();
	},
};

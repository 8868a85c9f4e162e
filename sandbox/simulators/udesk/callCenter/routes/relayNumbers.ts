import { existing } from '../refusal';
import { bodyOf, orNull, type Context, type Routes } from '../route';
import { oneOf, optional } from '../schema';

const chosenNumber = (context: Context) =>
	bodyOf(context, { DefSpNumber: optional(oneOf(...context.state.relayNumbers)) }).DefSpNumber ??
	'';

export const relayNumberRoutes: Routes = {
	'GET spnumbers': ({ state }) => ({
		Result: { SpNumbers: orNull(state.relayNumbers), DefSpNumber: state.defaultRelayNumber },
	}),

	'PUT spnumbers/default'(context) {
		context.state.defaultRelayNumber = chosenNumber(context);
	},

	'DELETE spnumbers/default'({ state }) {
		state.defaultRelayNumber = '';
	},

	'PUT spnumbers/agent/default/:id'(context) {
		existing(context.state.agents.get(context.id)).DefSpNumber = chosenNumber(context);
	},

	'DELETE spnumbers/agent/default/:id'({ state, id }) {
		existing(state.agents.get(id)).DefSpNumber = '';
	},
};

import { randomUUID } from 'node:crypto';
import { badParameter, existing, notFound } from '../refusal';
import { bodyOf, commandReply, type Context, type Routes } from '../route';
import { agentId, filled, listOf, object, oneOf, optional, phone, text } from '../schema';
import { AgentState, type LiveCall } from '../state';

const control = { call_id: filled, agent_id: agentId, on_succ: filled, on_failed: filled };

function liveCall({ state }: Context, body: { call_id: string; agent_id: string }) {
	const call = state.liveCalls.get(body.call_id);
	if (call?.agentId !== body.agent_id) throw notFound();
	return call;
}

const setHeld = (held: boolean) => (context: Context) => {
	liveCall(context, bodyOf(context, control)).held = held;
};

export const dialRoutes: Routes = {
	'POST originatev2'(context) {
		const { state } = context;
		const body = bodyOf(context, {
			caller: oneOf(...state.relayNumbers),
			called: phone,
			called_display: phone,
			agent_id: agentId,
			user_data: optional(listOf(object({ evt: filled, data: text }))),
		});
		const agent = existing(state.agents.get(body.agent_id));
		if (agent.State === AgentState.unavailable) throw badParameter('the agent is not signed in');
		const call: LiveCall = {
			callId: randomUUID(),
			agentId: body.agent_id,
			direction: 'outbound',
			customerNumber: body.called,
			relayNumber: body.caller,
			startedAt: Date.now(),
			held: false,
		};
		state.liveCalls.set(call.callId, call);
		state.dialled.push(call);
		return commandReply(context, call.callId);
	},
};

/** These answer with `code` and `message`, and their examples have no AppId. */
export const callControlRoutes: Routes = {
	'POST agent/hold': setHeld(true),
	'DELETE agent/hold': setHeld(false),

	'POST transfer/agent'(context) {
		const body = bodyOf(context, {
			...control,
			agent_type: oneOf('anonymous'),
			agent_phone: phone,
			on_record_over: filled,
			on_transferee_hangup: filled,
		});
		liveCall(context, body).transferredTo = body.agent_phone;
	},
};

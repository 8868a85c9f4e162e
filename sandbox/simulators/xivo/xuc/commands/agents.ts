import type { Agent } from '../state';
import { command, optional, requireRights, text, whole, type Context } from './command';

/** Acts on the named agent, or else the user's own. An unknown agent gets silence. */
function withAgent(context: Context, id: number | undefined, act: (agent: Agent) => void) {
	const { pbx, session } = context;
	const agent = pbx.state.agents.get(id ?? session.user.agentId ?? NaN);
	if (!agent) return;
	requireRights(context, session.seesAgent(agent));
	act(agent);
}

function sendStates({ pbx, session }: Context) {
	const agents = pbx.agents.withStateFor(session);
	session.sendEach('AgentStateEvent', agents, (agent) => pbx.agents.stateEvent(agent));
}

const setRecording = (recording: 'ACTIVE' | 'PAUSED') =>
	command({ agentid: whole }, (context, { agentid }) =>
		withAgent(context, agentid, ({ id }) => context.pbx.calls.setRecording(id, recording)),
	);

const agentid = optional(whole);

export const agentCommands = {
	agentLogin: command({ agentid, agentphonenumber: text }, (context, fields) =>
		withAgent(context, fields.agentid, ({ id }) => {
			const refusal = context.pbx.agents.login(id, fields.agentphonenumber);
			if (refusal) context.session.send('AgentError', refusal);
		}),
	),
	agentLogout: command({ agentid }, (context, fields) =>
		withAgent(context, fields.agentid, ({ id }) => context.pbx.agents.logout(id)),
	),
	pauseAgent: command({ agentid, reason: optional(text) }, (context, fields) =>
		withAgent(context, fields.agentid, ({ id }) => context.pbx.agents.pause(id, fields.reason)),
	),
	unpauseAgent: command({ agentid }, (context, fields) =>
		withAgent(context, fields.agentid, ({ id }) => context.pbx.agents.unpause(id)),
	),
	listenAgent: command({ agentid: whole }, (context, fields) =>
		withAgent(context, fields.agentid, ({ id, line, state }) => {
			const { pbx, session } = context;
			if (state !== 'AgentOnCall' || !session.user.line) return;
			pbx.calls.ring({ line: session.user.line, number: line });
			pbx.tellLine(line, 'AgentListen', { started: true, phoneNumber: line, agentId: id });
		}),
	),
	monitorPause: setRecording('PAUSED'),
	monitorUnpause: setRecording('ACTIVE'),

	getAgentStates: command({}, sendStates),
	getAgentDirectory: command({}, ({ pbx: { agents }, session }) => {
		const directory = agents
			.withStateFor(session)
			.map((agent) => ({ agent: agents.listItem(agent), agentState: agents.stateEvent(agent) }));
		session.send('AgentDirectory', { directory });
	}),
	subscribeToAgentEvents: command({}, (context) => {
		context.session.topics.add('agentEvents');
		if (context.pbx.readings.statesOnSubscribing) sendStates(context);
	}),
	subscribeToAgentStats: command({}, ({ pbx: { agents }, session }) => {
		session.topics.add('agentStats');
		session.sendEach('AgentStatistics', agents.withStateFor(session), (agent) =>
			agents.statistics(agent),
		);
	}),
};

import { Simulator } from '../../sandbox/simulators/shared/Simulator';
import { CallCenterSimulator } from '../../sandbox/simulators/udesk/callCenter/CallCenterSimulator';
import { chain, node, useN8n } from './support';

/** A chat model that makes the tool calls in `script`, one a turn, and then stops. */
class ScriptedModel extends Simulator {
	script: object[] = [];

	/** What the tool answered, as the model was told. */
	get toolAnswers() {
		const { messages } = this.requests.at(-1).body;
		return messages.filter(({ role }) => role === 'tool').map(({ content }) => content);
	}

	protected handle({ body }) {
		const values = this.script.shift();
		const call = values && {
			id: `call-${this.requests.length}`,
			type: 'function',
			function: { name: body.tools[0].function.name, arguments: JSON.stringify(values) },
		};
		const message = { role: 'assistant', content: call ? '' : 'Done', tool_calls: call && [call] };
		const choice = { index: 0, message, finish_reason: call ? 'tool_calls' : 'stop' };
		return { body: { id: `reply-${this.requests.length}`, choices: [choice] } };
	}
}

const n8n = useN8n();
let udesk: CallCenterSimulator;
let model: ScriptedModel;

beforeEach(async () => {
	[udesk, model] = await Promise.all([
		new CallCenterSimulator().start(),
		new ScriptedModel().start(),
	]);
	udesk.seed.readyAgent({ DefSpNumber: '01000000100' });
	udesk.seed.readyAgent({ DefSpNumber: '01000000100' });
});
afterEach(() => Promise.all([udesk.stop(), model.stop()]));

const FIRST = { agent: '1001', number: '010 0000 0001' };
const SECOND = { agent: '1002', number: '010 0000 0002' };
const FIRST_DIAL = { agent_id: '1001', called: '01000000001' };
const SECOND_DIAL = { agent_id: '1002', called: '01000000002' };
const dials = () =>
	udesk.requests.filter(({ path }) => path.endsWith('/originatev2')).map(({ body }) => body);

// From version 3, an agent has n8n's engine run its tools. Before, it calls them itself, as the
// MCP Server Trigger does.
describe.each([2.2, 3])('as a tool of AI Agent %s', (typeVersion) => {
	async function runAgent(script: object[], settings = {}) {
		const agent = node(
			'@n8n/n8n-nodes-langchain.agent',
			{ promptType: 'define', text: 'Call the customers' },
			undefined,
			{ typeVersion },
		);
		const chat = node(
			'@n8n/n8n-nodes-langchain.lmChatOpenAi',
			{ model: 'sample-model' },
			await n8n.createCredential('openAiApi', { apiKey: 'sample-key', url: model.url }),
		);
		const tool = node(
			'udeskCallCenterTool',
			{
				resource: 'call',
				operation: 'dial',
				agentId: { __rl: true, mode: 'id', value: "={{ $fromAI('agent') }}" },
				destination: "={{ $fromAI('number') }}",
			},
			await n8n.createCredential('udeskCallCenterApi', udesk.credentials),
			settings,
		);
		const workflow = chain(agent);
		for (const [type, part] of Object.entries({ ai_languageModel: chat, ai_tool: tool })) {
			workflow.nodes.push(part);
			workflow.connections[part.name] = { [type]: [[{ node: agent.name, type, index: 0 }]] };
		}
		model.script = script;

		expect((await n8n.run(workflow)).output()).toEqual([{ output: 'Done' }]);
	}

	test("two calls both go through, each with the model's values", async () => {
		await runAgent([FIRST, SECOND]);

		expect(model.requests[0].body.tools).toMatchObject([
			{
				function: {
					description: expect.stringMatching(/^Dial.* in Udesk Call Center/),
					parameters: { required: ['agent', 'number'] },
				},
			},
		]);
		expect(dials()).toMatchObject([FIRST_DIAL, SECOND_DIAL]);
		expect(model.toolAnswers).toEqual(
			[...udesk.state.liveCalls.keys()].map((callId) => expect.stringContaining(callId)),
		);
	});

	test("'Retry On Fail' doesn't repeat a call that may have gone out, nor hold back the next", async () => {
		udesk.faults.add({ on: '/originatev2', connection: 'drop', applied: true });
		await runAgent([FIRST, SECOND, SECOND], { retryOnFail: true, waitBetweenTries: 0 });

		expect(dials().slice(0, 3)).toMatchObject([FIRST_DIAL, SECOND_DIAL, SECOND_DIAL]);
	});

	// Version 2 tells its model nothing when a tool throws.
	if (typeVersion < 3) return;

	test('a refusal reaches the model with its advice, and the corrected call goes through', async () => {
		await runAgent([{ ...FIRST, number: '' }, FIRST]);

		expect(model.toolAnswers[0]).toMatch(/is empty\. Enter a value/);
		expect(dials()).toMatchObject([FIRST_DIAL]);
	});

	test('the model is told when a call may have gone out', async () => {
		udesk.faults.add({ on: '/originatev2', connection: 'drop', applied: true });
		await runAgent([FIRST]);

		expect(model.toolAnswers[0]).toContain('It may have taken effect');
	});
});

import assert from 'node:assert/strict';
import type { INode } from 'n8n-workflow';
import { node } from '../../sandbox/n8n/workflows';
import { CallCenterSimulator } from '../../sandbox/simulators/udesk/callCenter/CallCenterSimulator';
import type { Bench } from '../support/Bench';
import { printFigure, race } from '../support/figures';
import { runStep } from '../support/runStep';

const READS = 1000;
const SERVER_DELAY_MS = 20;
const CONCURRENCY = 32;
const AGENT_ID = '={{ $json.agentId }}';
/** Our node looks a plain reference up by itself. This one it must hand to n8n, as the others do. */
const COMPUTED_ID = '={{ ($json.agentId) }}';

export const title = `1,000 agent reads over HTTPS, ${SERVER_DELAY_MS} ms of server delay each`;

export async function measure(bench: Bench) {
	const udesk = await bench.serve(new CallCenterSimulator(), { delayMs: SERVER_DELAY_MS });
	const agents = udesk.seed.agents(READS);
	const items = agents.map(({ AgentId }) => ({ agentId: AgentId }));

	const n8n = await bench.n8n({ hasBareNodes: true });
	const credential = await n8n.createCredential('udeskCallCenterApi', udesk.credentials);

	const contender = (label: string, step: INode) => ({
		label,
		async run() {
			udesk.requests.length = 0;
			const { output, ms } = await runStep(n8n, step, items);
			assert.equal(udesk.requests.length, READS, `${label} sent other than a request an item`);
			agents.forEach(({ Email }, index) => {
				const given = JSON.stringify(output[index] ?? null);
				assert.ok(given.includes(Email), `${label} gave ${given} for ${Email}`);
			});
			return ms;
		},
	});
	const ours = (options: { concurrency?: number }, value = AGENT_ID) => {
		const agentId = { __rl: true, mode: 'id', value } as const;
		const parameters = { resource: 'agent', operation: 'get', agentId, options };
		return node('udeskCallCenter', parameters, credential);
	};
	const httpRequest = {
		url: `=${udesk.url}/ccapi/v2/agents/{{ $json.agentId }}`,
		authentication: 'predefinedCredentialType',
		nodeCredentialType: credential.type,
		sendBody: true,
		bodyParameters: { parameters: [{ name: 'AgentId', value: AGENT_ID }] },
	};

	const contenders = {
		http: contender(
			'HTTP Request node',
			node('n8n-nodes-base.httpRequest', httpRequest, credential, { typeVersion: 4.2 }),
		),
		bare: contender(
			`Bare keep-alive node, ${CONCURRENCY} at a time`,
			node('CUSTOM.bareReads', { agentId: AGENT_ID, concurrency: CONCURRENCY }, credential),
		),
		ours: contender(`Udesk node, ${CONCURRENCY} at a time`, ours({ concurrency: CONCURRENCY })),
		computed: contender(
			'The same with a computed ID',
			ours({ concurrency: CONCURRENCY }, COMPUTED_ID),
		),
		byDefault: contender('Udesk node, default concurrency', ours({})),
	};
	const times = await race(contenders);
	printFigure('Times as fast as the HTTP Request node', times.http / times.ours, { atLeast: 5 });
	printFigure('The same at the default concurrency', times.http / times.byDefault);
	printFigure("Multiple of the bare node's time", times.ours / times.bare, { atMost: 1.1 });
	printFigure('The same with a computed ID', times.computed / times.bare, { atMost: 1.1 });
	const bar = (key: keyof typeof times) => ({ label: contenders[key].label, ms: times[key] });
	return {
		title: '1,000 reads over HTTPS',
		bars: [
			bar('http'),
			{ ...bar('byDefault'), isOurs: true },
			{ ...bar('ours'), isOurs: true },
			bar('bare'),
		],
	};
}

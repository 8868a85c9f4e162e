import assert from 'node:assert/strict';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { INode } from 'n8n-workflow';
import { chain, node } from '../../sandbox/n8n/workflows';
import { loopbackCertificate } from '../../sandbox/simulators/shared/certificate';
import { CallCenterSimulator } from '../../sandbox/simulators/udesk/callCenter/CallCenterSimulator';
import type { Bench } from '../support/Bench';
import { printFigure, race } from '../support/figures';

const READS = 1000;
const SERVER_DELAY_MS = 20;
const CONCURRENCY = 32;
const AGENT_ID = '={{ $json.agentId }}';

export const title = `${READS} agent reads over HTTPS, ${SERVER_DELAY_MS} ms of server delay each`;

export async function measure(bench: Bench) {
	const tls = await loopbackCertificate();
	const udesk = await new CallCenterSimulator().start({ tls });
	bench.onClose(() => udesk.stop());
	udesk.faults.choose = () => ({ delayMs: SERVER_DELAY_MS });
	const agents = udesk.seed.agents(READS);
	const items = agents.map(({ AgentId }) => ({ agentId: AgentId }));

	const authority = join(bench.folder, 'authority.pem');
	await writeFile(authority, tls.cert);
	const n8n = await bench.n8n({
		env: {
			NODE_EXTRA_CA_CERTS: authority,
			N8N_CUSTOM_EXTENSIONS: join(__dirname, '..', 'support', 'nodes'),
		},
	});
	const credential = await n8n.createCredential('udeskCallCenterApi', udesk.credentials);

	const contender = (label: string, step: INode) => ({
		label,
		async run() {
			udesk.requests.length = 0;
			const execution = await n8n.run(chain(step), items);
			const output = execution.output(step.name).map((json) => JSON.stringify(json));
			assert.equal(udesk.requests.length, READS, `${label} sent other than a request an item`);
			agents.forEach(({ Email }, index) => {
				assert.ok(output[index]?.includes(Email), `${label} gave ${output[index]} for ${Email}`);
			});
			return execution.result.runData[step.name]?.[0]?.executionTime ?? NaN;
		},
	});
	const ours = (options: { concurrency?: number }) => {
		const agentId = { __rl: true, mode: 'id', value: AGENT_ID } as const;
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

	const times = await race({
		http: contender(
			'HTTP Request node',
			node('n8n-nodes-base.httpRequest', httpRequest, credential, { typeVersion: 4.2 }),
		),
		bare: contender(
			`Bare keep-alive node, ${CONCURRENCY} at a time`,
			node('CUSTOM.bareReads', { agentId: AGENT_ID, concurrency: CONCURRENCY }, credential),
		),
		ours: contender(`Udesk node, ${CONCURRENCY} at a time`, ours({ concurrency: CONCURRENCY })),
		byDefault: contender('Udesk node, default concurrency', ours({})),
	});
	printFigure('Times as fast as the HTTP Request node', times.http / times.ours, { atLeast: 5 });
	printFigure('The same at the default concurrency', times.http / times.byDefault);
	printFigure("Multiple of the bare node's time", times.ours / times.bare, { atMost: 1.1 });
}

import type { N8nClient } from '../../../sandbox/n8n/N8nClient';
import { IvrSimulator } from '../../../sandbox/simulators/udesk/ivr/IvrSimulator';
import { SERVICES } from '../../faults/services';

const SECRET_FIELD = /(secret|token|password)$/i;

/** The simulators' secrets, whose values turn up nowhere by chance, each after its name. */
const markers = () => [
	...SERVICES.flatMap(({ credential, simulate }) =>
		Object.entries(simulate().credentials)
			.filter(([field]) => SECRET_FIELD.test(field))
			.map(([field, value]) => [`${credential}'s ${field}`, value]),
	),
	["udeskIvrApi's token", new IvrSimulator().token],
];

const ISSUED_TOKEN = ['A token issued by XiVO', 'sample-token'];

/** Says which secret shows in which of n8n's logs or stored executions. */
export async function findLeaks(n8n: N8nClient, logs = [n8n.log()]) {
	const stored = markers();
	const all = [...stored, ISSUED_TOKEN];
	const search = (place, text, secrets) =>
		secrets.filter(([, value]) => text.includes(value)).map(([name]) => `${name} is in ${place}`);
	const leaks = logs.flatMap((log) => search('a log', log, all));
	for (const workflow of await n8n.workflows()) {
		// n8n's HTTP Request node puts out whatever it was told to fetch, a new token too.
		const secrets = workflow.name.includes('httpRequest') ? stored : all;
		for (const { id } of await n8n.executionSummaries(workflow)) {
			const { data } = await n8n.rest('GET', `executions/${id}`);
			leaks.push(...search(`execution ${id}`, data, secrets));
		}
	}
	return leaks;
}

/** Closes an n8n, and fails if any test left a secret in it. */
export async function closeAndCheck(n8n) {
	try {
		if (!n8n.session.cookie) return;
		const logs = [n8n, ...(n8n.workers ?? [])].map((process) => process.log());
		const leaks = await findLeaks(n8n, logs);
		if (leaks.length) throw new Error(`Secrets have leaked:\n${leaks.join('\n')}`);
	} finally {
		await n8n.close();
	}
}

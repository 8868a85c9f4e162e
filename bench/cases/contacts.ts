import assert from 'node:assert/strict';
import type { INode } from 'n8n-workflow';
import { node } from '../../sandbox/n8n/workflows';
import { CcpaasSimulator } from '../../sandbox/simulators/udesk/ccpaas/CcpaasSimulator';
import type { Bench } from '../support/Bench';
import { printFigure, race } from '../support/figures';
import { runStep } from '../support/runStep';

const CONTACTS = 10_000;
const WARM_UP_CONTACTS = 500;
const SERVER_DELAY_MS = 20;

export const title = `10,000 contacts into a campaign over HTTPS, ${SERVER_DELAY_MS} ms of server delay a request`;

const contacts = Array.from({ length: CONTACTS }, (_, index) => ({
	name: `Sample Contact ${index}`,
	mobile: `010${String(index).padStart(8, '0')}`,
}));

export async function measure(bench: Bench) {
	const udesk = await bench.serve(new CcpaasSimulator(), { delayMs: SERVER_DELAY_MS });
	const n8n = await bench.n8n();
	const credential = await n8n.createCredential('udeskCcpaasApi', udesk.credentials);

	const requests = new Map<string, number>();
	const contender = (label: string, stepFor: (listId: number) => INode) => ({
		label,
		async run(isWarmUp: boolean) {
			const items = isWarmUp ? contacts.slice(0, WARM_UP_CONTACTS) : contacts;
			const list = udesk.addContactList();
			const step = stepFor(list.id);
			udesk.requests.length = 0;
			const { output, ms } = await runStep(n8n, step, items);
			assert.equal(output.length, items.length);
			assert.deepEqual(
				list.contacts.map(({ name, mobile }) => `${mobile} ${name}`).sort(),
				items.map(({ name, mobile }) => `${mobile} ${name}`),
			);
			requests.set(label, udesk.requests.length);
			return ms;
		},
	});
	const http = contender('HTTP Request node', (listId) => {
		const parameters = {
			method: 'POST',
			url: `${udesk.url}/api/v1/ads/external/contactBatchs/syncNumber`,
			authentication: 'predefinedCredentialType',
			nodeCredentialType: credential.type,
			sendBody: true,
			specifyBody: 'json',
			jsonBody: `={{ { contactBatchId: ${listId}, encryptionFlag: 0, numberList: [{ name: $json.name, mobile: $json.mobile }] } }}`,
			// Without batches it opens all 10,000 connections at once.
			options: { batching: { batch: { batchSize: 50, batchInterval: 1 } } },
		};
		return node('n8n-nodes-base.httpRequest', parameters, credential, { typeVersion: 4.2 });
	});
	const ours = contender('Udesk CCPaaS node', (listId) => {
		const parameters = {
			resource: 'contactList',
			operation: 'addContacts',
			contactListId: String(listId),
			name: '={{ $json.name }}',
			number: '={{ $json.mobile }}',
		};
		return node('udeskCcpaas', parameters, credential);
	});

	const times = await race({ ours, http }, { rounds: 1 });
	printFigure("The HTTP Request node's requests", requests.get(http.label) ?? NaN);
	printFigure("The Udesk node's requests", requests.get(ours.label) ?? NaN, { atMost: 200 });
	printFigure('Times as fast as the HTTP Request node', times.http / times.ours, { atLeast: 5 });
	return {
		title: '10,000 contacts into a campaign',
		bars: [
			{ label: http.label, ms: times.http },
			{ label: ours.label, ms: times.ours, isOurs: true },
		],
	};
}

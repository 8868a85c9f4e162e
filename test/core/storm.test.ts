import fc from 'fast-check';
import { htmlPage } from '../../sandbox/simulators/shared/faults';
import { runNode, started } from '../support';
import { action, range, SampleServer } from './sampleVendor';

const WRITES = 10_000;
const FAULTS = [
	{ connection: 'drop' },
	{ connection: 'drop', applied: true },
	{ connection: 'cut' },
	{ delayMs: 20 },
	{ reply: { status: 429 } },
	{ reply: { status: 503 } },
	{ reply: htmlPage(502), applied: true },
];

test('in a storm of faults no write takes effect twice, and each is reported truthfully', async () => {
	const server = await started(new SampleServer());
	const rolls = fc.sample(fc.noBias(fc.nat(FAULTS.length * 4)), {
		seed: 2026,
		numRuns: WRITES * 2,
	});
	// n8n tries a node again for as long as its first item fails.
	server.faults.add({ on: ({ body }) => body?.id === '0', reply: { status: 429 }, times: 2 });
	server.faults.choose = ({ path }) => (path === '/dial' ? FAULTS[rolls.pop()] : undefined);

	const { json } = await runNode(
		action(server, 'dial', range(WRITES), {
			parameters: { options: { concurrency: 16 } },
			onError: 'continueRegularOutput',
			retryOnFail: true,
			maxTries: 3,
			waitBetweenTries: 1,
		}),
	);

	const dialled = new Set(server.dialled);
	const reported = (outcome) =>
		range(WRITES).filter((id) => (json[id].details?.outcome ?? 'done') === outcome);
	expect(server.requests.filter(({ body }) => body?.id === '0')).toHaveLength(3);
	expect(server.dialled).toHaveLength(dialled.size);
	expect(reported('done').filter((id) => !dialled.has(id) || json[id].id !== id)).toEqual([]);
	expect(reported('failed').filter((id) => dialled.has(id))).toEqual([]);
	expect(reported('done').length + reported('failed').length + reported('unknown').length).toBe(
		WRITES,
	);
	expect(reported('unknown').length).toBeGreaterThan(WRITES / 10);
}, 240_000);

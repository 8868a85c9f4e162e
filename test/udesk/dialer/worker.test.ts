import { buildWorkflow, execute } from '../../support/engine';
import { giving, outcomeOf } from '../replySteps';
import { entry, respond, row } from './steps';

const START = Date.parse('2026-03-02T09:15:00Z');

afterEach(() => jest.restoreAllMocks());

/** Runs as a queue worker does: another process holds the request, and `relay` is the way there. */
async function onWorker(timeLeftMs, relay = (clock) => clock, settings = {}) {
	const clock = { now: START };
	jest.spyOn(Date, 'now').mockImplementation(() => clock.now);
	const built = buildWorkflow([
		{ type: 'udeskDialerTrigger' },
		giving(row(1), row(2)),
		respond({}, { onError: 'continueRegularOutput', ...settings }),
	]);
	const sent = [];
	const data = built.additionalData();
	data.hooks.addHandler('sendResponse', async ({ body }) => {
		sent.push(body.results);
		relay(clock);
	});
	const deadline = new Date(START + timeLeftMs).toISOString();
	const json = { requestId: 'held-elsewhere', count: 1, deadline };
	return { sent, ...(await outcomeOf(execute(built, data, [{ json }]))) };
}

const slowRelay = (clock) => (clock.now += 1900);
const leftOver = { id: 2, handedOut: false };
const unknown = { details: { outcome: 'unknown' } };

test('with time in hand, the numbers are handed out', async () => {
	expect(await onWorker(600)).toMatchObject({
		sent: [[entry(1)]],
		outputs: [[{ id: 1, handedOut: true }], [leftOver]],
	});
});

test.each([400, -1])('with %i ms left, nothing is sent and the reply fails', async (timeLeftMs) => {
	const failed = { details: { outcome: 'failed' } };

	expect(await onWorker(timeLeftMs)).toMatchObject({ sent: [], outputs: [[], [failed, failed]] });
});

test.each([
	['is slow', slowRelay],
	['breaks', () => JSON.parse('')],
])('when the relay %s, the outcome is unknown and the row is not freed', async (_, relay) => {
	expect((await onWorker(2000, relay)).outputs).toMatchObject([[unknown], [leftOver]]);
});

test('"Retry On Fail" does not turn an unknown outcome into a failed one', async () => {
	const retrying = { retryOnFail: true, maxTries: 2, waitBetweenTries: 1 };

	expect(await onWorker(2000, slowRelay, retrying)).toMatchObject({
		sent: [[entry(1)]],
		outputs: [[unknown], [leftOver]],
	});
});

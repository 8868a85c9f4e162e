const closers = [];

afterEach(async () => {
	const results = [];
	for (const close of closers.splice(0).reverse())
		results.push(...(await Promise.allSettled([close()])));
	const failure = results.find(({ status }) => status === 'rejected');
	if (failure) throw failure.reason;
});

/** Runs `close` when the test ends, the latest first, and returns it for calling earlier. */
export function closeAfterTest(close) {
	closers.push(close);
	return close;
}

/** Starts a simulator for the length of one test. */
export async function started(simulator, options) {
	await simulator.start(options);
	closeAfterTest(() => simulator.stop());
	return simulator;
}

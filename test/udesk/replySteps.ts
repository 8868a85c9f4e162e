import { sampleNode } from '../support';

/** Longer than a test may run, so that a test with this deadline can't pass by the timer. */
export const AMPLE = { deadline: 60 };

export const giving = (...rows) => ({
	type: sampleNode('giving', async () => [rows.map((json) => ({ json }))]),
});

export const failing = () => ({
	type: sampleNode('failing', () => Promise.reject(new Error('Sample stop'))),
});

/** A step that passes its input on once it is released. */
export function slowStep() {
	const { promise, resolve: release } = Promise.withResolvers();
	const type = sampleNode('slow', async function () {
		await promise;
		return [this.getInputData()];
	});
	return { step: { type }, release };
}

/** The JSON on each output of a step (the last that ran, unless named), and what stopped the run. */
export async function outcomeOf(run, name?) {
	const { error, runData, lastNodeExecuted } = (await run).data.resultData;
	const [{ data, hints }] = runData[name ?? lastNodeExecuted];
	return { error, hints, outputs: data?.main.map((items) => items.map(({ json }) => json)) };
}

export const post = async (url, body) =>
	(await fetch(url, { method: 'POST', headers: { 'content-type': 'text/plain' }, body })).status;

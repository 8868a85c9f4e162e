import { setTimeout as sleep } from 'node:timers/promises';
import type { N8n } from '../../sandbox/n8n/N8n';
import { chain, node } from '../../sandbox/n8n/workflows';
import { IvrSimulator } from '../../sandbox/simulators/udesk/ivr/IvrSimulator';
import type { Bench } from '../support/Bench';
import { printFigure, race } from '../support/figures';

const CALLS_A_SECOND = 5;
const OVERLOAD = 10;
const SECONDS = Number(process.env.BENCH_SECONDS) || 20;
const UDESK_GIVES_UP_MS = 3000;
const FALLBACK = 'fallback';

export const title = `IVR replies at ${CALLS_A_SECOND} calls a second, and at ${OVERLOAD} times that, for ${SECONDS} s`;

/** Waits longer than Udesk, so that the time of a late reply can be told. */
const ivr = Object.assign(new IvrSimulator(), { patienceMs: 120_000 });

async function timeCall(url: string, order: string) {
	const startedAt = performance.now();
	const verdict = await ivr.ask(url, { order });
	const answer = verdict.outcome === 'answered' ? verdict.data.order : undefined;
	return { ms: performance.now() - startedAt, isRight: answer === order, answer };
}

/** Callers don't wait for one another: each call starts on time, however slow the ones before. */
async function callAtRate(url: string, perSecond: number) {
	const startedAt = performance.now();
	const calls = [];
	for (let index = 0; index < perSecond * SECONDS; index++) {
		await sleep(Math.max(0, startedAt + (index * 1000) / perSecond - performance.now()));
		calls.push(timeCall(url, String(index)));
	}
	return Promise.all(calls);
}

type Calls = Awaited<ReturnType<typeof callAtRate>>;

const p99 = (calls: Calls) =>
	calls.map(({ ms }) => ms).sort((a, b) => a - b)[Math.ceil(calls.length * 0.99) - 1] ?? NaN;

const missed = (calls: Calls) =>
	calls.filter(
		({ ms, isRight, answer }) => ms >= UDESK_GIVES_UP_MS || !(isRight || answer === FALLBACK),
	).length;

const orderIs = (value: string) => ({
	assignments: [{ id: 'order', name: 'order', value, type: 'string' }],
});

async function publishOurs(n8n: N8n) {
	const credential = await n8n.createCredential('udeskIvrApi', { token: ivr.token });
	const fields = orderIs('={{ $json.data.order }}');
	return n8n.publish(
		chain(
			node('udeskIvrTrigger', { fallback: orderIs(FALLBACK) }, credential, { typeVersion: 1.1 }),
			node('udeskRespond', { operation: 'ivr', respondWith: 'chosenFields', fields }),
		),
	);
}

function publishBuiltIn(n8n: N8n) {
	const webhook = { httpMethod: 'POST', path: 'built-in', responseMode: 'responseNode' };
	const responseBody = '={{ { data: { order: $json.body.data.order } } }}';
	return n8n.publish(
		chain(
			node('n8n-nodes-base.webhook', webhook, undefined, { typeVersion: 2.1 }),
			node('n8n-nodes-base.respondToWebhook', { respondWith: 'json', responseBody }, undefined, {
				typeVersion: 1.4,
			}),
		),
	);
}

async function compare(n8n: N8n) {
	const workflow = await publishOurs(n8n);
	await publishBuiltIn(n8n);
	const urls = { ours: n8n.webhookUrl(workflow), builtIn: `${n8n.url}/webhook/built-in` };

	const made = { ours: [] as Calls, builtIn: [] as Calls };
	const contender = (label: string, key: keyof typeof urls) => ({
		label: `${label}, p99`,
		async run() {
			const calls = await callAtRate(urls[key], CALLS_A_SECOND);
			made[key].push(...calls);
			return p99(calls);
		},
	});
	const times = await race({
		builtIn: contender('Webhook and Respond to Webhook', 'builtIn'),
		ours: contender('IVR trigger and Respond to Udesk', 'ours'),
	});
	const report = (calls: Calls) => {
		printFigure('Calls without a valid reply in 3 s', missed(calls), { atMost: 0 });
		printFigure(
			'Calls given the fallback',
			calls.filter(({ answer }) => answer === FALLBACK).length,
		);
	};
	printFigure("Multiple of the built-in nodes' p99", times.ours / times.builtIn, { atMost: 1.2 });
	report(made.ours);
	printFigure("The built-in nodes' calls without a reply in 3 s", missed(made.builtIn));

	const rate = CALLS_A_SECOND * OVERLOAD;
	console.log(`  ${rate * SECONDS} calls at ${rate} a second:`);
	const ours = await callAtRate(urls.ours, rate);
	report(ours);
	printFigure('Milliseconds at p99', p99(ours));
}

export async function measure(bench: Bench) {
	// By default n8n prepares its expression engine for every request to a trigger other than its own Webhook.
	for (const isLazy of ['false', 'true']) {
		console.log(`  With N8N_EXPRESSION_ENGINE_LAZY_ACQUIRE=${isLazy}`);
		const n8n = await bench.n8n({ env: { N8N_EXPRESSION_ENGINE_LAZY_ACQUIRE: isLazy } });
		await compare(n8n);
		await n8n.stop('SIGKILL');
	}
}

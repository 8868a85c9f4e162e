import assert from 'node:assert/strict';
import type { INode } from 'n8n-workflow';
import { asRecord } from '../../core/json';
import { waitFor } from '../../sandbox/n8n/waitFor';
import { chain, node } from '../../sandbox/n8n/workflows';
import { XucSimulator } from '../../sandbox/simulators/xivo/xuc/XucSimulator';
import { readingsOf, type Bench } from '../support/Bench';
import { median, p99, printFigure } from '../support/figures';
import { atRate, now } from '../support/pace';

const AGENTS = 1500;
const STORM = { perSecond: 1000, count: 30_000 };
/** With an execution for each, the whole storm would take half an hour. */
const STORM_START = { ...STORM, count: 300 };
const IDLE = { perSecond: 3, count: 60 };
const NEXT_NODE = 'noOp';

export const title = "XiVO's agent events, 1,000 a second for 30 s, and one at a time";

export async function measure(bench: Bench) {
	const xuc = await bench.serve(new XucSimulator().seed({ agents: AGENTS }));
	const atWork = [...xuc.state.agents.values()].filter(({ line }) => line);
	const n8n = await bench.n8n({ probe: 'emits', hasBareNodes: true });
	const credential = await n8n.createCredential('xivoCtiApi', xuc.credentials);
	let lastNumber = 0;

	/** Each event is a pause whose reason is the event's number. */
	function send() {
		const sent = { number: ++lastNumber, at: now(), epoch: Date.now() };
		xuc.pbx.agents.pause(atWork[lastNumber % atWork.length]?.id ?? NaN, String(sent.number));
		return sent;
	}

	async function play(trigger: INode, { perSecond, count }: typeof STORM) {
		const workflow = await n8n.publish(chain(trigger, node(`n8n-nodes-base.${NEXT_NODE}`)));
		await waitFor('the subscription', () =>
			[...xuc.pbx.sessions].some(({ topics }) => topics.has('agentEvents')),
		);
		const earlier = readingsOf(n8n).length;
		const emits = () => readingsOf<{ at: number; count: number }>(n8n).slice(earlier);
		const emittedAt = () => emits().flatMap(({ at, count }) => Array<number>(count).fill(at));

		const sent = await atRate(perSecond, count, send);
		await waitFor('every event to be emitted', () => emittedAt().length >= count);
		const executions = await n8n.executions(workflow, emits().length);
		await n8n.unpublish(workflow);

		const arrivals = executions.flatMap((execution) =>
			execution.output(NEXT_NODE).map(({ data }) => ({
				number: Number(asRecord(data).cause),
				epoch: execution.result.runData[NEXT_NODE]?.[0]?.startTime ?? NaN,
			})),
		);
		const numbers = (events: { number: number }[]) => events.map(({ number }) => number).join();
		const sorted = arrivals.toSorted((one, other) => one.number - other.number);
		assert.ok(numbers(sorted) === numbers(sent), 'Events were lost or doubled');
		const endedAt = Math.max(...executions.map(({ stored }) => Date.parse(stored.stoppedAt ?? '')));
		return {
			executions: executions.length,
			misplaced: arrivals.filter((each, index) => each !== sorted[index]).length,
			seconds: (endedAt - (sent[0]?.epoch ?? NaN)) / 1000,
			toEmit: emittedAt().map((at, index) => at - (sent[index]?.at ?? NaN)),
			toNextNode: sorted.map(({ epoch }, index) => epoch - (sent[index]?.epoch ?? NaN)),
		};
	}
	const ours = () => node('xivoTrigger', { events: ['agent.stateChanged'] }, credential);
	await play(ours(), { ...STORM, count: 2000 });

	const idle = await play(ours(), IDLE);
	console.log(`  ${IDLE.count} events, each on an idle socket:`);
	printFigure('Milliseconds until emitted, median', median(idle.toEmit));
	printFigure('Milliseconds until emitted, slowest', Math.max(...idle.toEmit), { atMost: 10 });
	printFigure('Milliseconds until the next node, median', median(idle.toNextNode));

	const storm = await play(ours(), STORM);
	console.log(`  ${STORM.count} events, each found once in n8n's executions:`);
	printFigure('Executions', storm.executions);
	printFigure('Events out of order', storm.misplaced, { atMost: 0 });
	printFigure('Milliseconds until emitted, p99', p99(storm.toEmit), { atMost: 1000 });
	printFigure('Milliseconds until the next node, p99', p99(storm.toNextNode));

	const bare = await play(node('CUSTOM.bareEventsTrigger', {}, credential), STORM_START);
	console.log(`  The first ${STORM_START.count} of them, with an execution for each:`);
	printFigure('Executions a second', bare.executions / bare.seconds);
	printFigure('Events out of order', bare.misplaced);
	printFigure('Milliseconds until the next node, p99', p99(bare.toNextNode));

	return {
		title: '1,000 events a second: the wait until the next node, 99th percentile',
		bars: [
			{ label: `An execution each, ${STORM_START.count} events`, ms: p99(bare.toNextNode) },
			{ label: 'XiVO Trigger, 30,000 events', ms: p99(storm.toNextNode), isOurs: true },
		],
	};
}

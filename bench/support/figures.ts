const ROUNDS = Number(process.env.BENCH_ROUNDS) || 5;
const LABEL_WIDTH = 56;

export function median(values: number[]) {
	const sorted = values.toSorted((a, b) => a - b);
	const middle = (sorted.length - 1) / 2;
	return ((sorted[Math.floor(middle)] ?? NaN) + (sorted[Math.ceil(middle)] ?? NaN)) / 2;
}

const printLine = (label: string, text: string) =>
	console.log(`  ${label.padEnd(LABEL_WIDTH)}${text}`);

export function printTimes(label: string, times: number[]) {
	const range = `${Math.min(...times).toFixed(0)} to ${Math.max(...times).toFixed(0)}`;
	printLine(label, `${median(times).toFixed(0)} ms (median of ${times.length}, ${range})`);
}

type Target = { atLeast: number } | { atMost: number };

export function printFigure(label: string, value: number, target?: Target) {
	if (!target) return printLine(label, value.toFixed(2));
	const [goal, isMet] =
		'atLeast' in target
			? [`at least ${target.atLeast}`, value >= target.atLeast]
			: [`at most ${target.atMost}`, value <= target.atMost];
	printLine(label, `${value.toFixed(2)} (target ${goal}: ${isMet ? 'met' : 'MISSED'})`);
}

export interface Contender {
	label: string;
	/** Does the work once, checks its result, and returns the milliseconds that it took. */
	run: () => Promise<number>;
}

/**
 * Prints and returns each contender's median time. They take turns, after a round to warm up, so
 * that a change in the machine's load falls on all alike.
 */
export async function race<Key extends string>(contenders: Record<Key, Contender>) {
	const lanes = Object.entries<Contender>(contenders).map(([key, contender]) => ({
		key,
		...contender,
		times: new Array<number>(),
	}));
	for (let round = 0; round <= ROUNDS; round++) {
		process.stderr.write(round ? `  round ${round} of ${ROUNDS}\n` : '  warming up\n');
		for (const { run, times } of lanes) {
			const time = await run();
			if (round) times.push(time);
		}
	}
	for (const { label, times } of lanes) printTimes(label, times);
	const medians = lanes.map(({ key, times }) => [key, median(times)]);
	return Object.fromEntries(medians) as Record<Key, number>;
}

import type { IExecuteFunctions, INodeExecutionData } from 'n8n-workflow';
import {
	InputError,
	sentences,
	toErrorJson,
	toFailure,
	toNodeError,
	type Failure,
} from '../errors';
import { asText } from '../json';
import { cancelled } from '../network/failures';
import type { Resources } from './declare';
import { Ledger, type Outcome } from './Ledger';
import { Run } from './Run';

function chosenOperation(context: IExecuteFunctions, resources: Resources) {
	const [resource = '', name = ''] = ['resource', 'operation'].map((parameter) =>
		asText(context.getNodeParameter(parameter, 0, '')),
	);
	const operation = resources[resource]?.operations[name];
	if (operation) return operation;
	// n8n adds this choice to any node whose credential can sign requests, and implements none of it.
	if ([resource, name].includes('__CUSTOM_API_CALL__')) {
		throw new InputError(
			"'Custom API Call' does not run in this node",
			"Use the HTTP Request node, and choose this node's credential there as a predefined credential type",
		);
	}
	throw new InputError(
		`This node has no operation '${name}' for '${resource}'`,
		'Choose one from the list',
	);
}

function writesSoFar(outcomes: (Outcome | undefined)[]) {
	const done = outcomes.filter((outcome) => outcome && 'items' in outcome).length;
	const unknown = outcomes.filter(
		(outcome) => outcome && 'failure' in outcome && outcome.failure.outcome === 'unknown',
	).length;
	return `${done} of ${outcomes.length} items had gone through${unknown ? `, and ${unknown} more may have` : ''}`;
}

/** A batch that fails as a whole gives all its items the same failure. */
function whichItems(failures: (Failure | undefined)[], failure: Failure) {
	const count = failures.filter((each) => each === failure).length;
	if (count === failures.length) return '';
	return `Item ${failures.indexOf(failure) + 1}${count > 1 ? ` and ${count - 1} more` : ''}: `;
}

/** The `execute` of every action node. */
export async function executeOperation(context: IExecuteFunctions, resources: Resources) {
	const node = context.getNode();
	const outcomes: (Outcome | undefined)[] = context.getInputData().map(() => undefined);
	let ledger: Ledger | undefined;
	let notRun: Failure = toFailure(cancelled());
	try {
		const operation = chosenOperation(context, resources);
		if (operation.effect === 'write') ledger = new Ledger(context);
		await new Run(context, operation, outcomes, ledger).perform();
	} catch (error) {
		// Thrown under "Continue", it would send the input items down the success output.
		if (!context.continueOnFail()) throw toNodeError(node, toFailure(error));
		notRun = toFailure(error);
	}

	const failures = outcomes.map((outcome) =>
		outcome && 'failure' in outcome ? outcome.failure : undefined,
	);
	const hasFailed = outcomes.some((outcome) => !outcome || 'failure' in outcome);
	if (hasFailed && !context.continueOnFail()) {
		const index = failures.findIndex(Boolean);
		const failure = failures[index];
		if (!failure) throw toNodeError(node, notRun);
		if (outcomes.length === 1) throw toNodeError(node, failure, index);
		const message = `${whichItems(failures, failure)}${failure.message}`;
		const advice = sentences(failure.advice, ledger && writesSoFar(outcomes));
		throw toNodeError(node, { ...failure, message, advice }, index);
	}
	if (!hasFailed || !node.retryOnFail) ledger?.clear();

	const output = outcomes.flatMap((given, item): INodeExecutionData[] => {
		const outcome = given ?? ledger?.recall(item) ?? { failure: notRun };
		return 'items' in outcome
			? outcome.items
			: [{ json: toErrorJson(outcome.failure), pairedItem: { item } }];
	});
	return [output];
}

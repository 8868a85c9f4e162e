import { CallCenterSimulator } from '../../../sandbox/simulators/udesk/callCenter/CallCenterSimulator';
import { runNode, started, untestedOperations } from '../../support';

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;
export const CONTINUE = { onError: 'continueErrorOutput' };

/** A new simulator for each test. */
export let udesk;
beforeEach(async () => {
	udesk = await started(new CallCenterSimulator());
});

export const step = (type, parameters = {}, credential = {}) => ({
	type,
	parameters,
	credentials: { udeskCallCenterApi: { ...udesk.credentials, ...credential } },
});

/** Runs an operation, named as "resource operation". */
export function run(name, parameters = {}, { credential, ...settings } = {}) {
	const [resource, operation] = name.split(' ');
	return runNode({
		...step('udeskCallCenter', { resource, operation, ...parameters }, credential),
		...settings,
	});
}

/** The output of an operation that has to succeed. */
export async function output(...call) {
	const { json, error } = await run(...call);
	expect(error).toBeUndefined();
	return json;
}

/** The requests so far, as `['VERB path', body]`. */
export const wire = () =>
	udesk.requests.map(({ method, path, body }) => [
		`${method} ${path.replace('/ccapi/v2/', '')}`,
		...(body === undefined ? [] : [body]),
	]);

export const writes = () => wire().filter(([call]) => !call.startsWith('GET'));

export const refusal = (ErrCode, ErrDesc = 'Sample refusal') => ({ body: { ErrCode, ErrDesc } });

export const everyOperationIsTested = (...resources) =>
	test('every operation has a test', () => {
		expect(untestedOperations('udeskCallCenter', resources)).toEqual([]);
	});

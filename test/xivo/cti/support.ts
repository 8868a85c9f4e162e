import { XucSimulator } from '../../../sandbox/simulators/xivo/xuc/XucSimulator';
import { eventually, publishLive, runNode, started } from '../../support';

/** Shortens the wait for a confirmation that the test knows will never come. */
export const IMPATIENT = { options: { timeout: 3 } };

const READS = /^(get|subscribe)/;

/** A fresh simulator for each test of the file, and ways to run the nodes against it. */
export function useXuc() {
	const step = (
		type,
		parameters,
		{ user = 'sample-admin', credential = {}, ...settings } = {},
	) => ({
		type,
		parameters,
		credentials: { xivoCtiApi: { ...rig.xuc.credentialsOf(user), ...credential } },
		...settings,
	});
	const rig = {
		xuc: new XucSimulator(),
		step,
		get pbx() {
			return rig.xuc.pbx;
		},
		/** `name` is "resource operation". */
		run(name, parameters = {}, settings = {}) {
			const [resource, operation] = name.split(' ');
			return runNode(step('xivo', { resource, operation, ...parameters }, settings));
		},
		/** Runs an operation that must fail, and gives its item on the error output. */
		async failure(name, parameters = {}, settings = {}) {
			const { json, errors } = await rig.run(name, parameters, {
				...settings,
				onError: 'continueErrorOutput',
			});
			expect(json).toEqual([]);
			return { error: errors[0].error, ...errors[0].details };
		},
		listen: (events, filters = {}, settings = {}) =>
			publishLive(step('xivoTrigger', { events, filters }, settings)),
		/** The frames that change something. */
		writes: () => rig.xuc.frames.filter(({ command }) => !READS.test(String(command))),
		/** Each frame's command, or the list that it asks for. */
		sent: () => rig.xuc.frames.map(({ command, objectType }) => objectType ?? command),
		count: (pathEnd) => rig.xuc.requests.filter(({ path }) => path.endsWith(pathEnd)).length,
		/** Calls `act` in place of each such command, which XiVO then loses. */
		insteadOf(name, act) {
			rig.xuc.onCommand = ({ command }, session) => {
				if (command !== name) return true;
				act(session);
				return false;
			};
		},
	};
	beforeEach(async () => {
		rig.xuc = await started(new XucSimulator());
	});
	afterEach(() => expect(rig.xuc.badFrames).toEqual([]));
	return rig;
}

export const frame = (command, fields = {}) => ({ claz: 'web', command, ...fields });

/** The trigger's events, once there are this many. */
export async function received(trigger, count) {
	await eventually(() => expect(trigger.events.length).toBeGreaterThanOrEqual(count));
	return trigger.events;
}

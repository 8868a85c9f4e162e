import { CcpaasSimulator } from '../../../sandbox/simulators/udesk/ccpaas/CcpaasSimulator';
import { runNode, started } from '../../support';

export let udesk;
beforeEach(async () => {
	udesk = await started(new CcpaasSimulator());
});

export const CONTINUE = { onError: 'continueErrorOutput' };

export const runner =
	(resource) =>
	(operation, parameters = {}, { credential = {}, ...settings } = {}) =>
		runNode({
			type: 'udeskCcpaas',
			credentials: { udeskCcpaasApi: { ...udesk.credentials, ...credential } },
			parameters: { resource, operation, ...parameters },
			...settings,
		});

export const sampleNumber = (n) => `010${String(n).padStart(8, '0')}`;
export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
export const wire = () =>
	udesk.requests.map(({ method, path }) => `${method} ${path.replace('/api/v1/', '')}`);
export const envelope = (data) => ({ body: { succeed: true, code: 200, data } });

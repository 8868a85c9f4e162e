import type { ITriggerFunctions } from 'n8n-workflow';

/** Nobody is watching such an activation, so a vendor that is down has to be waited for. */
export const isHostStarting = (context: Pick<ITriggerFunctions, 'getActivationMode'>) =>
	['init', 'leadershipChange'].includes(context.getActivationMode());

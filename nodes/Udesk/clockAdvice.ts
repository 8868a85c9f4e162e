import { MINUTE } from '../../core/time';

/** What to tell the user if n8n's clock is so far off that every signature is out of date. */
export function clockAdvice(skewMs: number | undefined, signatureLifeMs: number) {
	if (!skewMs || Math.abs(skewMs) < signatureLifeMs) return undefined;
	const minutes = Math.round(Math.abs(skewMs) / MINUTE);
	return `n8n's clock is ${minutes} minutes ${skewMs > 0 ? 'ahead of' : 'behind'} Udesk's, and a signature lasts ${signatureLifeMs / MINUTE}. Set the clock of n8n's server`;
}

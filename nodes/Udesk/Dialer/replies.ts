export type DialerNumber = { id: string; number: string };

/** The vendor names no code for these replies, so this is the one that its own replies succeed with. */
export const ACKNOWLEDGEMENT = { code: '000000', message: 'OK' };

export const numberList = (results: DialerNumber[], exhausted: boolean) => ({
	...ACKNOWLEDGEMENT,
	exhausted,
	results,
});

/** Leaves the task running, so that the dialer asks again. */
export const NO_NUMBERS_YET = numberList([], false);

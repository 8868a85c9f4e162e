import type { SimulatorRequest } from '../../shared/messages';
import type { Readings } from './readings';
import { Refusal } from './refusal';
import { object, type Check } from './schema';
import type { State } from './state';

export interface Context {
	state: State;
	readings: Readings;
	request: SimulatorRequest;
	/** What stands for `:id` in the route. */
	id: string;
}

/** By `VERB path`. A handler returns what the reply holds beside its code and description. */
export type Routes = Record<string, ((context: Context) => object) | ((context: Context) => void)>;

export function bodyOf<S extends Record<string, Check<unknown>>>({ request }: Context, shape: S) {
	if (request.body === undefined) throw new Refusal('100004', 'unexpected end of JSON input');
	return object(shape)(request.body, 'body');
}

/** The agent commands answer in an envelope of their own. */
export const commandReply = ({ request, readings }: Context, results = '') => ({
	msg_id: request.query.MsgId ?? '',
	[readings.resultsKey]: results,
	data: null,
});

export const union = (a: string[], b: string[]) => [...new Set([...a, ...b])];
export const without = (a: string[], b: string[]) => a.filter((each) => !b.includes(each));

/** The server writes an empty list as null. */
export const orNull = <Item>(list: Item[]) => (list.length ? list : null);

import type { Readings } from '../readings';

export const capitalized = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);

/** The server drops a fraction's trailing zeros. */
export const timestamp = (date?: Date) => date?.toISOString().replace(/(\.\d+?)0+Z$/, '$1Z');

export const wrapped = <Item>(items: Item[]) => ({ items, count: items.length });

export const listReply = ({ emptyList }: Readings, items: unknown[]) => ({
	body: items.length === 0 && emptyList === 'array' ? [] : wrapped(items),
});

export const scalar = ({ scalars }: Readings, value: number | boolean | undefined) =>
	scalars === 'quoted' && value !== undefined ? String(value) : value;

export const key = (
	{ keys }: Readings,
	inSamples: string,
	inDictionary = capitalized(inSamples),
) => (keys === 'samples' ? inSamples : inDictionary);

export const word = (
	{ words }: Readings,
	inSamples: string,
	inDictionary = capitalized(inSamples),
) => (words === 'samples' ? inSamples : inDictionary);

/** Empty lists and objects are left out of most replies. */
export const unlessEmpty = <Value extends object>(value: Value) =>
	Object.values(value).some((each) => each !== undefined) ? value : undefined;

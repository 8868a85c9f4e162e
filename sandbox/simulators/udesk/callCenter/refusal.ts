export class Refusal extends Error {
	constructor(
		readonly code: string,
		message: string,
		readonly status = 400,
	) {
		super(message);
	}
}

export const badParameter = (detail: string) => new Refusal('000001', `Parameter error: ${detail}`);

export const duplicate = (value: string, key: string) =>
	new Refusal('100004', `Duplicate entry ${value} for ${key}`, 422);

export const notFound = () => new Refusal('100018', 'RecordNotFound', 404);

export const nothingToDelete = () => new Refusal('000004', 'Data does not exist', 404);

export function existing<Value>(value: Value | undefined, refusal = notFound) {
	if (value === undefined) throw refusal();
	return value;
}

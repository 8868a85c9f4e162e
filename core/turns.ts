/** Returns a function that runs its tasks one after another. */
export function takingTurns() {
	let last: Promise<unknown> = Promise.resolve();
	return <T>(task: () => T | Promise<T>) => {
		const result = last.then(task);
		last = result.catch(() => undefined);
		return result;
	};
}

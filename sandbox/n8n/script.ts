/** Runs a command-line program, and `close` after it: whether it ends, fails or is interrupted. */
export function script(main: () => Promise<unknown>, close: () => Promise<unknown>) {
	let isEnding = false;
	const end = (code: number, message?: string) => {
		if (isEnding) return;
		isEnding = true;
		if (message) console.error(message);
		void close()
			.catch(console.error)
			.then(() => process.exit(code));
	};
	for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
		process.on(signal, () => end(0, '\nStopping'));
	}
	main().then(
		() => end(0),
		(error: unknown) => end(1, error instanceof Error ? error.message : String(error)),
	);
}

import { spawn, type ChildProcess, type SpawnOptions } from 'node:child_process';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { waitFor } from './waitFor';

const START_TIMEOUT_MS = 600_000;
const STOP_TIMEOUT_MS = 45_000;
const QUOTED_LOG_CHARACTERS = 4000;

export interface ServiceOptions extends Pick<SpawnOptions, 'cwd' | 'env' | 'uid' | 'gid'> {
	name: string;
	program: string;
	args: string[];
	logFile: string;
	isReady: () => boolean | Promise<boolean>;
}

/** A server in a child process, with its output in a file. It can be started again once stopped. */
export class Service {
	private child?: ChildProcess;
	/** Settles when the process has ended, for whatever reason. */
	ended: Promise<unknown> = Promise.resolve();

	constructor(private readonly options: ServiceOptions) {}

	get pid() {
		return this.child?.pid;
	}

	get logFile() {
		return this.options.logFile;
	}

	log() {
		return readFileSync(this.logFile, 'utf8');
	}

	async start() {
		const { name, program, args, logFile, isReady, ...settings } = this.options;
		const log = openSync(logFile, 'a');
		const child = spawn(program, args, { ...settings, stdio: ['pipe', log, log] });
		closeSync(log);
		this.child = child;
		let cause = '';
		child.on('error', (error) => (cause = error.message));
		this.ended = new Promise((resolve) => child.on('close', resolve)).then(() => {
			this.child = undefined;
		});

		const isUp = () => {
			if (this.child) return isReady();
			const output = cause || this.log().slice(-QUOTED_LOG_CHARACTERS);
			throw new Error(`${name} ended while starting:\n${output}`);
		};
		await waitFor(`${name} to start (see ${logFile})`, isUp, {
			timeoutMs: START_TIMEOUT_MS,
			intervalMs: 100,
		});
	}

	/** `SIGKILL` ends it as a crash would. */
	async stop(signal: NodeJS.Signals = 'SIGTERM') {
		const { child } = this;
		if (!child) return;
		child.kill(signal);
		const timer = setTimeout(() => child.kill('SIGKILL'), STOP_TIMEOUT_MS);
		await this.ended;
		clearTimeout(timer);
	}
}

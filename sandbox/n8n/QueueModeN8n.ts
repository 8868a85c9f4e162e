import { randomUUID } from 'node:crypto';
import { chmod, mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { N8n } from './N8n';
import { n8nProcess, type Environment } from './n8nProcess';
import { freePort } from './ports';
import type { Service } from './Service';
import { DATABASE_USER, postgres, redis } from './stores';
import { packageFolder, unpack } from './tarball';

const WORKER_COUNT = 2;

/** A main process and two workers on PostgreSQL and Redis. `start` and `stop` act on the main. */
export class QueueModeN8n extends N8n {
	readonly workers: Service[] = [];
	private readonly stores: Service[] = [];
	private storage: Environment = {};

	override async open() {
		// The main process goes first and alone, since it migrates the database.
		await super.open();
		for (let number = 1; number <= WORKER_COUNT; number++) {
			this.workers.push(await this.createWorker(join(this.folder, `worker-${number}`)));
		}
		await Promise.all(this.workers.map((worker) => worker.start()));
		return this;
	}

	override async close() {
		await Promise.all([...this.workers.map((worker) => worker.stop()), this.stop()]);
		await Promise.all(this.stores.map((store) => store.stop('SIGINT')));
		await super.close();
	}

	protected override async prepareStorage() {
		const [postgresPort, redisPort] = [await freePort(), await freePort()];
		await chmod(this.folder, 0o711);
		this.stores.push(await postgres(this.folder, postgresPort), redis(this.folder, redisPort));
		await Promise.all(this.stores.map((store) => store.start()));
		return (this.storage = {
			EXECUTIONS_MODE: 'queue',
			OFFLOAD_MANUAL_EXECUTIONS_TO_WORKERS: 'true',
			N8N_ENCRYPTION_KEY: randomUUID(),
			DB_TYPE: 'postgresdb',
			DB_POSTGRESDB_HOST: '127.0.0.1',
			DB_POSTGRESDB_PORT: String(postgresPort),
			DB_POSTGRESDB_DATABASE: 'postgres',
			DB_POSTGRESDB_USER: DATABASE_USER,
			QUEUE_BULL_REDIS_HOST: '127.0.0.1',
			QUEUE_BULL_REDIS_PORT: String(redisPort),
			QUEUE_HEALTH_CHECK_ACTIVE: 'true',
		});
	}

	/** Each has a folder and a copy of the package of its own, as on another machine. */
	private async createWorker(folder: string) {
		const { tarball, env } = this.options;
		await mkdir(folder, { recursive: true });
		if (tarball) await unpack(tarball, packageFolder(folder));
		return n8nProcess({
			role: 'worker',
			folder,
			port: await freePort(),
			env: { ...this.storage, N8N_WEBHOOK_URL: this.url, ...env },
		});
	}
}

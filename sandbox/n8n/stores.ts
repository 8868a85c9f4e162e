import { existsSync, readdirSync } from 'node:fs';
import { chown, mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { command } from './command';
import { Service } from './Service';

export const DATABASE_USER = 'n8n';

/** Debian keeps PostgreSQL's server programs off the path, in a folder for each version. */
const DEBIAN_POSTGRES = '/usr/lib/postgresql';

/** PostgreSQL refuses to run as root. */
const NOBODY = { uid: 65534, gid: 65534 };

function postgresProgram(name: string) {
	const versions = existsSync(DEBIAN_POSTGRES) ? readdirSync(DEBIAN_POSTGRES).map(Number) : [];
	return versions.length ? join(DEBIAN_POSTGRES, String(Math.max(...versions)), 'bin', name) : name;
}

const succeeds = (program: string, args: string[]) =>
	command(program, args).then(
		() => true,
		() => false,
	);

/** A new, empty PostgreSQL under `folder`, which any user must be able to enter. */
export async function postgres(folder: string, port: number) {
	const data = join(folder, 'postgres');
	const user = process.getuid?.() === 0 ? NOBODY : undefined;
	await mkdir(data);
	if (user) await chown(data, user.uid, user.gid);
	const asUser = { ...user, cwd: data, env: { PATH: process.env.PATH, LC_ALL: 'C' } };
	await command(
		postgresProgram('initdb'),
		['-D', data, '-U', DATABASE_USER, '--auth=trust', '--encoding=UTF8', '--no-sync'],
		asUser,
	);
	const address = ['-h', '127.0.0.1', '-p', String(port)];
	return new Service({
		...asUser,
		name: 'PostgreSQL',
		program: postgresProgram('postgres'),
		args: ['-D', data, ...address, '-c', 'unix_socket_directories='],
		logFile: join(folder, 'postgres.log'),
		isReady: () =>
			succeeds(postgresProgram('pg_isready'), [...address, '-U', DATABASE_USER, '-d', 'postgres']),
	});
}

export const redis = (folder: string, port: number) =>
	new Service({
		name: 'Redis',
		program: 'redis-server',
		args: ['--bind', '127.0.0.1', '--port', String(port), '--save', ''],
		cwd: folder,
		logFile: join(folder, 'redis.log'),
		isReady: () => succeeds('redis-cli', ['-h', '127.0.0.1', '-p', String(port), 'ping']),
	});

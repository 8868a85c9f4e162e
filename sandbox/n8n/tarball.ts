import { createHash } from 'node:crypto';
import { mkdir, readFile, rm, symlink, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { cached } from './cache';
import { command, npm, withProgress } from './command';
import { CHECKOUT, PACKAGE_NAME } from './paths';

export const build = () => command('gulp', ['build', '--silent'], { cwd: CHECKOUT });

/** Builds the package and packs it into `folder`. Returns the tarball's path. */
export const pack = (folder: string) =>
	withProgress('Building the package', async () => {
		await build();
		const printed = await npm(CHECKOUT, 'pack', '--ignore-scripts', '--pack-destination', folder);
		return join(folder, printed.trim().split('\n').at(-1) ?? '');
	});

export const communityFolder = (userFolder: string) => join(userFolder, '.n8n', 'nodes');

export const packageFolder = (userFolder: string) =>
	join(communityFolder(userFolder), 'node_modules', PACKAGE_NAME);

function installDependencies(dependencies: Record<string, string>) {
	const manifest = JSON.stringify({ private: true, dependencies });
	const key = createHash('sha256').update(manifest).digest('hex').slice(0, 12);
	return cached(`dependencies-${key}`, async (folder) => {
		await writeFile(join(folder, 'package.json'), manifest);
		await withProgress("Installing the package's dependencies (once)", () =>
			npm(folder, 'install', '--ignore-scripts', '--legacy-peer-deps'),
		);
	});
}

/**
 * Does what n8n's Community Nodes page does: unpacks the tarball into `target`, and gives it its
 * `dependencies` alone, installed without scripts. Those are shared between runs, to save time.
 */
export async function unpack(tarball: string, target: string) {
	await rm(target, { recursive: true, force: true });
	await mkdir(target, { recursive: true });
	await command('tar', ['-xzf', tarball, '-C', target, '--strip-components=1']);
	const manifest = await readFile(join(target, 'package.json'), 'utf8');
	const { dependencies } = JSON.parse(manifest) as { dependencies: Record<string, string> };
	const installed = await installDependencies(dependencies);
	await symlink(join(installed, 'node_modules'), join(target, 'node_modules'));
}

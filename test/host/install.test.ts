import { existsSync, readFileSync } from 'node:fs';
import { cp, mkdir, mkdtemp, readdir, rm } from 'node:fs/promises';
import { isBuiltin } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import ts from 'typescript';
import { command, npm } from '../../sandbox/n8n/command';
import { N8n } from '../../sandbox/n8n/N8n';
import { CHECKOUT } from '../../sandbox/n8n/paths';
import { communityFolder, unpack } from '../../sandbox/n8n/tarball';
import { SETUP_TIMEOUT_MS, tarball } from './support';
import { expectCallToBeLogged, publishCallLog, useUdesk } from './support/udesk';

let folder: string;

beforeAll(async () => {
	folder = await mkdtemp(join(tmpdir(), 'install-'));
});
afterAll(() => rm(folder, { recursive: true, force: true }));

describe('the tarball', () => {
	let root: string;
	let files: string[];
	let manifest;

	beforeAll(async () => {
		root = join(folder, 'unpacked');
		await unpack(await tarball(), root);
		await rm(join(root, 'node_modules'));
		const entries = await readdir(root, { recursive: true, withFileTypes: true });
		files = entries
			.filter((entry) => entry.isFile())
			.map((entry) => relative(root, join(entry.parentPath, entry.name)));
		manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
	}, SETUP_TIMEOUT_MS);

	const imports = () =>
		files
			.filter((file) => file.endsWith('.js'))
			.flatMap((file) =>
				ts
					.preProcessFile(readFileSync(join(root, file), 'utf8'), true, true)
					.importedFiles.map(({ fileName }) => ({ file, specifier: fileName })),
			);

	test('holds every node, credential and icon, the README and the licence', async () => {
		const icons = (await readdir(join(CHECKOUT, 'icons'))).map((icon) => `dist/icons/${icon}`);
		const { nodes, credentials } = manifest.n8n;

		expect(files).toEqual(expect.arrayContaining([...icons, 'README.md', 'LICENSE']));
		expect(files.filter((file) => file.endsWith('.node.js')).sort()).toEqual(nodes.toSorted());
		expect(files.filter((file) => file.endsWith('.credentials.js')).sort()).toEqual(
			credentials.toSorted(),
		);
	});

	test('holds no source, simulator or test', () => {
		const built = /^dist\/((core|credentials|nodes|protocols)\/.+\.(js|json)|icons\/.+\.svg)$/;
		const others = files.filter((file) => !built.test(file) || /simulator|\.test\./i.test(file));

		expect(others.sort()).toEqual(['LICENSE', 'README.md', 'package.json']);
	});

	test('imports exactly the packages that it declares', () => {
		const imported = imports()
			.filter(({ specifier }) => !specifier.startsWith('.') && !isBuiltin(specifier))
			.map(({ specifier }) => specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/'));
		const declared = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });

		expect([...new Set(imported)].sort()).toEqual(declared.sort());
	});

	test('holds each file of its own that it imports', () => {
		const own = imports().filter(({ specifier }) => specifier.startsWith('.'));
		const missing = own.filter(({ file, specifier }) =>
			['', '.js', '/index.js'].every(
				(end) => !files.includes(join(dirname(file), specifier + end)),
			),
		);

		expect(own).not.toEqual([]);
		expect(missing).toEqual([]);
	});
});

/** A repository of the checkout as it is now, uncommitted changes included. */
async function gitUrl() {
	const repository = join(folder, 'repository');
	const listing = ['ls-files', '-z', '--cached', '--others', '--exclude-standard'];
	for (const file of (await command('git', listing, { cwd: CHECKOUT })).split('\0')) {
		if (file && existsSync(join(CHECKOUT, file)))
			await cp(join(CHECKOUT, file), join(repository, file));
	}
	const author = ['-c', 'user.name=Sample', '-c', 'user.email=sample@example.com'];
	for (const args of [['init'], ['add', '.'], ['commit', '--no-gpg-sign', '-m', 'Sample']]) {
		await command('git', [...author, ...args], { cwd: repository });
	}
	return `git+file://${repository}`;
}

describe.each([
	{ from: 'the tarball', source: tarball },
	{ from: 'a git URL', source: gitUrl },
])('installed with npm from $from', ({ source }) => {
	const n8n = new N8n({ env: { N8N_DISABLE_UI: 'true' } });
	const udesk = useUdesk();

	beforeAll(async () => {
		n8n.options.folder = await mkdtemp(join(folder, 'n8n-'));
		const nodes = communityFolder(n8n.options.folder);
		await mkdir(nodes, { recursive: true });
		await npm(nodes, 'install', '--prefix', '.', '--legacy-peer-deps', await source());
		await n8n.open();
	}, SETUP_TIMEOUT_MS);
	afterAll(() => n8n.close());

	test('logs a call', async () => {
		await publishCallLog(n8n, udesk);
		await expectCallToBeLogged(n8n, udesk);
	});
});

// Preloaded into n8n: prints how long its loader spends on each package of nodes.
const Module = require('node:module');

const { load } = Module.prototype;

Module.prototype.load = function (file) {
	load.call(this, file);
	if (!file.endsWith('lazy-package-directory-loader.js')) return;
	Module.prototype.load = load;

	const { prototype } = this.exports.LazyPackageDirectoryLoader;
	const { loadAll } = prototype;
	prototype.loadAll = async function () {
		const startedAt = performance.now();
		await loadAll.call(this);
		console.log(`Loaded ${this.packageName} in ${performance.now() - startedAt} ms`);
	};
};

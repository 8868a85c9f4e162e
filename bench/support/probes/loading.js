// How long n8n's loader spends on each package of nodes.
const { onceLoaded, print } = require('./probe');

onceLoaded('lazy-package-directory-loader.js', ({ LazyPackageDirectoryLoader: { prototype } }) => {
	const { loadAll } = prototype;
	prototype.loadAll = async function () {
		const startedAt = performance.now();
		await loadAll.call(this);
		print({ name: this.packageName, ms: performance.now() - startedAt });
	};
});

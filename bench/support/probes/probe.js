// A probe is preloaded into n8n, wraps one of its methods, and prints readings for `Bench` to find.
const Module = require('node:module');

/** Calls back with the exports of one of n8n's files, once n8n has loaded it. */
exports.onceLoaded = (fileName, use) => {
	const { load } = Module.prototype;
	Module.prototype.load = function (file) {
		load.call(this, file);
		if (!file.endsWith(`/${fileName}`)) return;
		Module.prototype.load = load;
		use(this.exports);
	};
};

exports.print = (reading) => console.log(`Reading: ${JSON.stringify(reading)}`);

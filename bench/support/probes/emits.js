// When a trigger hands items to n8n, on the monotonic clock that all processes share.
const { onceLoaded, print } = require('./probe');

onceLoaded('trigger-context.js', (loaded) => {
	loaded.TriggerContext = class extends loaded.TriggerContext {
		constructor(...settings) {
			super(...settings);
			const { emit } = this;
			this.emit = (outputs, ...rest) => {
				print({ at: Number(process.hrtime.bigint()) / 1e6, count: outputs[0].length });
				return emit(outputs, ...rest);
			};
		}
	};
});

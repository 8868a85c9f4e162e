// Each node's time, and the heap that it adds: at its peak, and kept once garbage is collected.
const { GCProfiler, getHeapStatistics, setFlagsFromString } = require('node:v8');
const { runInNewContext } = require('node:vm');
const { onceLoaded, print } = require('./probe');

onceLoaded('workflow-execute.js', ({ WorkflowExecute: { prototype } }) => {
	setFlagsFromString('--expose-gc');
	const collect = runInNewContext('gc');
	const liveHeap = () => (collect(), getHeapStatistics().used_heap_size);

	const { runNode } = prototype;
	prototype.runNode = async function (...settings) {
		const before = liveHeap();
		const collections = new GCProfiler();
		collections.start();
		const startedAt = performance.now();
		const result = await runNode.apply(this, settings);
		const ms = performance.now() - startedAt;
		const kept = liveHeap();
		const peaks = collections
			.stop()
			.statistics.map((each) => each.beforeGC.heapStatistics.usedHeapSize);
		print({ ms, keptBytes: kept - before, peakBytes: Math.max(...peaks) - before });
		return result;
	};
});

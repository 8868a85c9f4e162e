// Preloaded into n8n. Its input closes when the launcher ends, even by a kill, and n8n then follows.
if (require('node:worker_threads').isMainThread) {
	process.stdin.on('end', () => process.kill(process.pid, 'SIGTERM')).resume();
	process.stdin.unref();
}

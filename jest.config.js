module.exports = {
	roots: ['test'],
	testMatch: ['**/*.test.ts'],
	testPathIgnorePatterns: ['/test/host/'],
	transform: { '\\.ts$': ['@swc/jest', { jsc: { target: 'es2023' } }] },
	setupFiles: ['./test/support/environment.js'],
	// Most tests wait on timers and sockets, so there are more workers than a small machine has cores.
	maxWorkers: 3,
	testTimeout: 30_000,
};

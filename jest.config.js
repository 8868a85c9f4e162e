module.exports = {
	roots: ['test'],
	testMatch: ['**/*.test.ts'],
	testPathIgnorePatterns: ['/test/host/'],
	transform: { '\\.ts$': ['@swc/jest', { jsc: { target: 'es2023' } }] },
	setupFiles: ['./test/support/environment.js'],
	testTimeout: 30_000,
};

/** @type {import('jest').Config} */
module.exports = {
  roots: ['<rootDir>/apps', '<rootDir>/libs', '<rootDir>/test'],
  testRegex: '\\.spec\\.ts$',
  // Each of these installs every package twice over. `npm run test:install` runs them.
  testPathIgnorePatterns: ['/node_modules/', '<rootDir>/test/install/'],
  transform: { '\\.ts$': '@swc/jest' },
  moduleNameMapper: {
    '^@primalq/(\\w+)$': '<rootDir>/libs/$1/src/index.ts',
  },
  // Globals are looked up through the sandbox's proxy, which slows the engines' hot loops tenfold.
  sandboxInjectedGlobals: [
    'Math',
    'Number',
    'BigInt',
    'Infinity',
    'Float64Array',
    'Int32Array',
    'Uint8Array',
  ],
  testSequencer: '<rootDir>/test/support/slowest-first.cjs',
  testTimeout: 60_000,
  maxWorkers: 2,
};

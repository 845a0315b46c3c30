// Usage: node scripts/build.mjs [PART...]
// Builds dist/, or only the parts named. "programs" alone takes about a second.
import { spawnSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bundle } from './bundle.mjs';
import { root } from './root.mjs';
import { clearStamp, fingerprintSources, writeStamp } from './stamp.mjs';

const PROGRAMS = {
  cli: 'apps/cli/src/launch.ts',
  demo: 'apps/cli/src/demo/main.ts',
  index: 'apps/cli/src/library/index.ts',
  'solve-thread': 'apps/cli/src/library/solve-thread.ts',
  client: 'libs/client/src/package.ts',
  api: 'apps/api/src/main.ts',
  'api-thread': 'apps/api/src/thread/main.ts',
  worker: 'apps/worker/src/main.ts',
  'worker-thread': 'apps/worker/src/thread/main.ts',
};

const PARTS = {
  programs: buildPrograms,
  schemas: async () => (await import('./build-schemas.mjs')).buildSchemas(),
  types: async () =>
    (await import('./build-types.mjs')).buildTypes({ index: PROGRAMS.index, client: PROGRAMS.client }),
  dashboard: buildDashboard,
};

/** Solved at build time, so that the saved bytecode covers what a small solve runs. */
const WARM_UP = ['textbook', 'staffing', 'linear', 'assignment', 'job-shop'].map(
  (name) => `examples/${name}.json`,
);

async function buildPrograms() {
  // V8 would take the old bytecode for any source of the same length.
  rmSync(join(root, 'dist/commands.bytecode'), { force: true });
  await Promise.all([
    bundle(PROGRAMS, 'dist'),
    // As one function, for apps/cli/src/launch.ts to call. Such a script has no import().
    bundle({ commands: 'apps/cli/src/main.ts' }, 'dist', {
      banner: { js: '(function (require, __dirname) {' },
      footer: { js: '})' },
      supported: { 'dynamic-import': false },
      minifyWhitespace: true,
      minifySyntax: true,
      lineLimit: 200,
    }),
  ]);
  escapeBeyondAscii(join(root, 'dist/commands.js'));
  const solve = ['solve', ...WARM_UP, '--iteration-limit', '500'];
  spawnSync(process.execPath, ['scripts/save-bytecode.mjs', ...solve], { cwd: root, stdio: 'ignore' });
}

/** Lets the file be read with no decoding. esbuild escapes strings, but not regular expressions. */
function escapeBeyondAscii(path) {
  const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  writeFileSync(path, readFileSync(path, 'utf8').replace(/[\u0080-\uffff]/g, escaped));
}

async function buildDashboard() {
  const { build } = await import('vite');
  await build({
    root: join(root, 'apps/dashboard'),
    logLevel: 'warn',
    build: { outDir: join(root, 'dist/dashboard'), emptyOutDir: true },
  });
}

const chosen = process.argv.slice(2);
const unknown = chosen.find((name) => !Object.hasOwn(PARTS, name));
if (unknown !== undefined) {
  console.error(`There is no part "${unknown}". The parts are ${Object.keys(PARTS).join(', ')}.`);
  process.exit(2);
}
if (chosen.length > 0) {
  clearStamp();
  for (const name of chosen) await PARTS[name]();
} else {
  const fingerprint = fingerprintSources();
  rmSync(join(root, 'dist'), { recursive: true, force: true });
  for (const buildPart of Object.values(PARTS)) await buildPart();
  writeStamp(fingerprint);
}

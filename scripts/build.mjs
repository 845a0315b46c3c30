import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { bundle, root } from './bundle.mjs';

const PROGRAMS = {
  cli: 'apps/cli/src/main.ts',
  api: 'apps/api/src/main.ts',
  'api-thread': 'apps/api/src/thread/main.ts',
  worker: 'apps/worker/src/main.ts',
  'worker-thread': 'apps/worker/src/thread/main.ts',
};

await bundle(
  Object.fromEntries(Object.entries(PROGRAMS).filter(([, path]) => existsSync(join(root, path)))),
  'dist',
);

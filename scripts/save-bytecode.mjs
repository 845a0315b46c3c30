// Usage: node scripts/save-bytecode.mjs ARGUMENT...
// Runs the built command line, and then saves all that V8 compiled on the way for dist/cli.js to start from.
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { Script } from 'node:vm';
import { root } from './root.mjs';

const dist = join(root, 'dist');
const filename = join(dist, 'commands.js');
const script = new Script(readFileSync(filename, 'latin1'), { filename });
process.on('exit', () => writeFileSync(join(dist, 'commands.bytecode'), script.createCachedData()));
script.runInThisContext()(createRequire(filename), dist);

// Usage: node scripts/run-typescript.mjs FILE [ARGUMENT...]
// Runs a TypeScript file compiled as the product is, so that what it measures is what users get.
import { createRequire } from 'node:module';
import { basename, dirname, join, resolve } from 'node:path';
import { bundle } from './bundle.mjs';

const [source] = process.argv.splice(2, 1);
const name = basename(source, '.ts');
// Beside the source, so that it finds the same packages.
const outdir = join(dirname(resolve(source)), '.cache');
await bundle({ [name]: resolve(source) }, outdir);
createRequire(import.meta.url)(join(outdir, `${name}.js`));

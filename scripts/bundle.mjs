import { readFile } from 'node:fs/promises';
import { transform } from '@swc/core';
import { build } from 'esbuild';
import { root } from './root.mjs';

export { root };

/** Bundled because they are on the path of every `primalq solve`, where loading many small files is most of the time. */
const INLINED =
  /^(@primalq\/|@sinclair\/typebox|fastest-levenshtein|jsonc-parser|commander|get-east-asian-width|ipaddr\.js)/;

/** Any other package is loaded only by the programs that use something from it. */
const IMPORTED_FOR_EFFECT = ['reflect-metadata'];

const keepPackagesExternal = {
  name: 'keep-packages-external',
  setup: (bundler) =>
    bundler.onResolve({ filter: /^[^./]/ }, ({ path, kind }) =>
      kind === 'entry-point' || INLINED.test(path)
        ? undefined
        : { external: true, sideEffects: IMPORTED_FOR_EFFECT.includes(path) },
    ),
};

/** Nest finds dependencies through decorator metadata, which esbuild cannot emit. */
const emitDecoratorMetadata = {
  name: 'emit-decorator-metadata',
  setup: (bundler) =>
    bundler.onLoad({ filter: /apps[\\/](api|worker)[\\/].*\.ts$/ }, async ({ path }) => {
      const source = await readFile(path, 'utf8');
      if (!/^\s*@[A-Z]/m.test(source)) return undefined;
      return { contents: (await transform(source, { filename: path, sourceMaps: 'inline' })).code };
    }),
};

/** Bundles TypeScript entry points, given as `{ outputName: sourcePath }`, into CommonJS files for Node. */
export function bundle(entryPoints, outdir, options = {}) {
  return build({
    absWorkingDir: root,
    entryPoints,
    outdir,
    bundle: true,
    platform: 'node',
    target: 'node20',
    format: 'cjs',
    mainFields: ['module', 'main'],
    logLevel: 'warning',
    plugins: [keepPackagesExternal, emitDecoratorMetadata],
    ...options,
  });
}

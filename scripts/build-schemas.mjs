import { mkdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { bundle } from './bundle.mjs';
import { root } from './root.mjs';

const DIALECT = 'http://json-schema.org/draft-07/schema#';
const DECIMAL_PATTERN = '^[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?$';

/** The `decimal` format is our own, so editors get its pattern. */
function forEditors(_key, value) {
  return value?.format === 'decimal' ? { ...value, format: undefined, pattern: DECIMAL_PATTERN } : value;
}

/** Writes a JSON Schema for each kind, and problem.json, which picks one of them by `kind`. */
export async function buildSchemas() {
  await bundle({ problems: 'libs/problems/src/index.ts' }, '.cache/build');
  const { KINDS } = createRequire(import.meta.url)(join(root, '.cache/build/problems.js'));
  const kinds = Object.entries(KINDS).map(([name, { schema }]) => [name, schema]);
  const anyProblem = {
    type: 'object',
    required: ['kind'],
    properties: { kind: { enum: Object.keys(KINDS) } },
    allOf: kinds.map(([name, schema]) => ({
      if: { required: ['kind'], properties: { kind: { const: name } } },
      // biome-ignore lint/suspicious/noThenProperty: it is JSON Schema's keyword
      then: schema,
    })),
  };

  mkdirSync(join(root, 'dist/schemas'), { recursive: true });
  for (const [name, schema] of [...kinds, ['problem', anyProblem]]) {
    const document = { $schema: DIALECT, title: `primalq ${name}`, ...schema };
    writeFileSync(join(root, `dist/schemas/${name}.json`), `${JSON.stringify(document, forEditors, 2)}\n`);
  }
}

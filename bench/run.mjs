// Usage: npm run bench [-- SUITE [ARGUMENT...]]
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { root } from '../scripts/bundle.mjs';

const bench = join(root, 'bench');
const suites = readdirSync(join(bench, 'suites'))
  .filter((file) => file.endsWith('.ts'))
  .map((file) => basename(file, '.ts'));
/** These take a few minutes and need no peer beyond the product's own packages. */
const QUICK_SUITES = ['primal', 'events', 'batch'];

function run(command, args, cwd) {
  const { status } = spawnSync(command, args, { cwd, stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

const [chosen, ...args] = process.argv.slice(2);
if (chosen !== undefined && !suites.includes(chosen)) {
  console.error(`There is no suite "${chosen}". The suites are ${suites.join(', ')}.`);
  process.exit(2);
}
if (['linear', 'schedule'].includes(chosen) && !existsSync(join(bench, 'node_modules'))) {
  console.error('Installing the peers; they take about 350 MB.');
  run('npm', ['ci'], bench);
}
for (const suite of chosen === undefined ? QUICK_SUITES : [chosen]) {
  run(process.execPath, ['scripts/run-typescript.mjs', `bench/suites/${suite}.ts`, ...args], root);
}
if (chosen === undefined) {
  const others = suites.filter((suite) => !QUICK_SUITES.includes(suite));
  console.error(`\nRun the other suites by name, as in "npm run bench -- linear": ${others.join(', ')}.`);
}

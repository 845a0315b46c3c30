// Installs the packages and builds dist/, each only if it is out of date, so that any npm script works as the
// first command on a fresh clone. It uses nothing but Node, and keeps standard output clear for what follows.
import { spawnSync } from 'node:child_process';
import { existsSync, lstatSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './root.mjs';
import { isBuilt } from './stamp.mjs';

function readJson(path) {
  return existsSync(join(root, path)) ? JSON.parse(readFileSync(join(root, path), 'utf8')) : undefined;
}

function isInstalled() {
  return Object.entries(readJson('package-lock.json').packages).every(
    ([path, { version, optional, devOptional }]) =>
      path === '' || optional || devOptional || readJson(`${path}/package.json`)?.version === version,
  );
}

function run(command, args) {
  // On Windows, npm is a batch file.
  const shell = command === 'npm' && process.platform === 'win32';
  const { status, error } = spawnSync(command, args, { cwd: root, stdio: ['ignore', 2, 2], shell });
  if (error) console.error(error.message);
  if (status !== 0) process.exit(status ?? 1);
}

function requireNode() {
  const least = readJson('package.json').engines.node.replace('>=', '');
  if (process.versions.node.localeCompare(least, 'en', { numeric: true }) >= 0) return;
  console.error(`primalq needs Node ${least} or later, and this is ${process.versions.node}.`);
  process.exit(1);
}

requireNode();
const modules = lstatSync(join(root, 'node_modules'), { throwIfNoEntry: false });
const { npm_lifecycle_event: event, npm_command: command } = process.env;
// What a user has just installed is what they wanted, and a link leads to packages that others use too.
const followsInstall = modules !== undefined && event === 'prepare' && !['pack', 'publish'].includes(command);
if (!followsInstall && !modules?.isSymbolicLink() && !isInstalled()) {
  console.error('Installing the packages.');
  // The flags of an outer npm, such as those of `npm pack --dry-run`, reach this one through the environment.
  run('npm', ['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-dry-run', '--no-global']);
}

if (followsInstall && !existsSync(join(root, 'node_modules/esbuild'))) {
  console.error('The development packages were left out, so nothing is built.');
} else if (!isBuilt()) {
  console.error('Building.');
  run(process.execPath, ['scripts/build.mjs']);
}

// A whole build leaves a stamp of the sources that it was made from, and of the files that it made.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './root.mjs';

const SOURCES = [
  'apps',
  'libs',
  'scripts',
  'examples',
  'package.json',
  'package-lock.json',
  'tsconfig.json',
  '.swcrc',
];
const NOT_BUILT = /^(\.|node_modules$|testing$|fixtures$)|\.spec\.ts$/;
const STAMP = join(root, 'dist/.stamp');

function filesUnder(path) {
  const found = statSync(join(root, path), { throwIfNoEntry: false });
  if (!found?.isDirectory()) return found ? [path] : [];
  const names = readdirSync(join(root, path)).filter((name) => !NOT_BUILT.test(name));
  return names.sort().flatMap((name) => filesUnder(`${path}/${name}`));
}

/** By content, since checking out or copying a file changes its time. */
export function fingerprintSources() {
  const hash = createHash('sha256');
  for (const path of SOURCES.flatMap(filesUnder))
    hash.update(`\0${path}\0`).update(readFileSync(join(root, path)));
  return hash.digest('hex');
}

export function writeStamp(fingerprint) {
  writeFileSync(STAMP, [fingerprint, ...filesUnder('dist')].join('\n'));
}

export function clearStamp() {
  rmSync(STAMP, { force: true });
}

export function isBuilt() {
  if (!existsSync(STAMP)) return false;
  const [fingerprint, ...files] = readFileSync(STAMP, 'utf8').split('\n');
  return fingerprint === fingerprintSources() && files.every((path) => existsSync(join(root, path)));
}

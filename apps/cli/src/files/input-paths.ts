import { readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { InputError } from '@primalq/problems';
import { withFileErrors } from './file-errors';

export const STANDARD_INPUT = '-';

export interface InputPath {
  readonly path: string;
  /** The file's name, or its path inside the folder that was given. */
  readonly name: string;
}

/** What a folder of problems may also hold: hidden files, a spreadsheet's lock files, notes and our own output. */
const NOT_A_PROBLEM =
  /^[.~]|^(readme|licen[cs]e)\b|^(thumbs\.db|desktop\.ini)$|\.result\.\w+$|\.(md|pdf|svg|ics|sol|checkpoint)$/i;

export function isNdjson(name: string): boolean {
  return /\.(ndjson|jsonl)(\.gz)?$/i.test(name);
}

/** How a message refers to a path. */
export function labelOf(path: string): string {
  return path === STANDARD_INPUT ? 'standard input' : path;
}

/** Replaces each folder with the files in and below it, in a fixed order. */
export function listInputs(paths: readonly string[]): InputPath[] {
  return paths.flatMap((path) => {
    if (path === STANDARD_INPUT) return [{ path, name: 'stdin' }];
    if (!withFileErrors(path, () => statSync(path)).isDirectory()) return [{ path, name: basename(path) }];
    const files = listFolder(path, '');
    if (files.length === 0) throw InputError.at(path, 'the folder has no problem files');
    return files;
  });
}

function listFolder(folder: string, prefix: string): InputPath[] {
  const naturally = (name: string): string => name.replace(/\d+/g, (digits) => digits.padStart(20, '0'));
  return withFileErrors(folder, () => readdirSync(folder, { withFileTypes: true }))
    .filter(({ name }) => !NOT_A_PROBLEM.test(name))
    .map((entry) => ({ entry, key: naturally(entry.name) }))
    .sort((a, b) => (a.key < b.key ? -1 : 1))
    .flatMap(({ entry }) => {
      const [path, name] = [join(folder, entry.name), prefix + entry.name];
      if (entry.isDirectory()) return listFolder(path, `${name}/`);
      // Links to files count. Links to folders are not followed, since they may loop.
      return entry.isFile() || withFileErrors(path, () => statSync(path)).isFile() ? [{ path, name }] : [];
    });
}

export async function readBytes(path: string): Promise<Uint8Array> {
  if (path !== STANDARD_INPUT) return withFileErrors(path, () => readFileSync(path));
  return Buffer.concat(await process.stdin.toArray());
}

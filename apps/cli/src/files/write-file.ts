import {
  accessSync,
  constants,
  mkdirSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '@primalq/problems';
import { withFileErrors } from './file-errors';

/** Readers find the old content or all of the new. With `flush`, that also holds after a power cut. */
export function writeAtomically(path: string, content: string | Uint8Array, { flush = false } = {}): void {
  withFileErrors(path, () => {
    // A device or a pipe must be written to, not replaced.
    const found = statSync(path, { throwIfNoEntry: false });
    if (found?.isFile() === false) return writeFileSync(path, content);
    const target = found === undefined ? path : realpathSync(path);
    const draft = join(dirname(target), `.${basename(path).slice(0, 50)}.${process.pid}.draft`);
    try {
      writeFileSync(draft, content, { flush });
      renameSync(draft, target);
    } catch (error) {
      rmSync(draft, { force: true });
      throw error;
    }
  });
}

/** Makes the folder, so that a path that cannot be written is refused before the work and not after it. */
export function prepareFolder(folder: string): void {
  withFileErrors(folder, () => {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
  });
}

export function refuseToOverwrite(path: string, inputs: readonly string[]): void {
  const statOf = (file: string): Stats | undefined =>
    withFileErrors(file, () => statSync(file, { throwIfNoEntry: false }));
  const target = statOf(path);
  if (
    target?.isFile() &&
    inputs.map(statOf).some((input) => input?.ino === target.ino && input.dev === target.dev)
  ) {
    throw InputError.at(path, 'is also an input, and would be overwritten');
  }
}

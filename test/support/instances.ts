import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

/** Public benchmark sets. They are not part of the project, so whatever reads them must be able to do without. */
export const INSTANCES = resolve(process.env.PRIMALQ_INSTANCES ?? '../shared/instances');
export const hasInstances = existsSync(join(INSTANCES, 'index.csv'));

export interface PublishedValue {
  /** Relative to the instances' folder. */
  file: string;
  note: string;
  lower: number | null;
  upper: number | null;
  sense: 'min' | 'max';
}

export function readInstance(file: string): Buffer {
  return readFileSync(join(INSTANCES, file));
}

/** The rows of the index whose file starts with `prefix`; none where the instances are absent. */
export function publishedValues(prefix: string): PublishedValue[] {
  if (!hasInstances) return [];
  const bound = (text: string) => (text === '' ? null : Number(text));
  return readInstance('index.csv')
    .toString()
    .split(/\r?\n/)
    .filter((line) => line.startsWith(prefix))
    .map((line) => {
      const [file, note, lower, upper, sense] = line.split(',');
      return { file, note, lower: bound(lower), upper: bound(upper), sense: sense as 'min' | 'max' };
    });
}

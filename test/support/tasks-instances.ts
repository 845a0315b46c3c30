import type { TasksProblem } from '@primalq/problems';
import { readFlexible } from '../../libs/formats/src/readers/flexible';
import { readJobShop } from '../../libs/formats/src/readers/jobshop';
import { readPsplib } from '../../libs/formats/src/readers/psplib';
import { type PublishedValue, publishedValues, readInstance } from './instances';

const READERS = { 'jobshop/': readJobShop, 'flexible/': readFlexible, 'project/': readPsplib };

export function publishedSchedules(): PublishedValue[] {
  return Object.keys(READERS).flatMap((folder) => publishedValues(folder));
}

export function readTasksInstance(file: string): TasksProblem {
  const folder = file.slice(0, file.indexOf('/') + 1) as keyof typeof READERS;
  return READERS[folder](readInstance(file).toString());
}

import { type ResultFormat, resultFormatsFor } from '@primalq/formats';
import { InputError, type Problem } from '@primalq/problems';

/** Says so before the solve, and not after minutes of it. */
export function refuseUnsuitedFormat(name: string, problem: Problem, format: ResultFormat | undefined): void {
  if (format === undefined || format === 'json') return;
  const suited = resultFormatsFor(problem);
  if (!suited.includes(format)) {
    throw InputError.at(name, `its result cannot be written as ${format}; use ${suited.join(', ')}`);
  }
}

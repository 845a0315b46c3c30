import { exact, type Int } from '@primalq/problems';
import type { IntegerModel } from '../integer';
import { DOWN, type Locks } from '../presolve/locks';

/**
 * The corner of the variables' bounds that is likeliest to be feasible: a variable that rows only push up
 * stands at its upper bound. Covering problems are proved from there far sooner than from a better solution.
 */
export function safestCorner({ columns }: IntegerModel, locks: Locks): Int[] {
  return columns.map(
    ({ lower, upper }, column) => (locks[column] === DOWN ? (upper ?? lower) : (lower ?? upper)) ?? 0,
  );
}

/** The corner of the variables' bounds that is nearest to a point. */
export function nearestCorner({ columns }: IntegerModel, point: readonly Int[]): Int[] {
  return columns.map(({ lower, upper }, column) => {
    const value = point[column];
    if (lower === null || upper === null) return lower ?? upper ?? value;
    return exact.subtract(value, lower) <= exact.subtract(upper, value) ? lower : upper;
  });
}

import { exact, type Int } from '@primalq/problems';
import { floorDivide, gcdOfAll } from '../integer';
import { type Combination, ExactSimplex } from './exact-simplex';
import type { Cone } from './layout';
import type { Tableau } from './tableau';

const { add, multiply } = exact;

/**
 * Step 0. Writes a reference row that holds at every feasible integer point, and is positive in every column
 * that improves the objective. Returns false if there is none, because the objective is unbounded.
 */
export function* writeReferenceRow({ tableau, limits }: Cone): Generator<number, boolean> {
  const sum = sumOfLimits(limits) ?? (yield* greatestSum(tableau));
  if (sum !== null) {
    tableau.set(tableau.referenceRow, 0, sum);
    for (let column = 1; column < tableau.width; column++) tableau.set(tableau.referenceRow, column, 1);
    return true;
  }
  // The region has no end, so no `Σ t_j ≤ a_L0` holds. The rows that hold the objective down serve instead.
  const costs = tableau.labels.map((_, column) => BigInt(tableau.at(0, column)));
  const duals = yield* new ExactSimplex(tableau).maximise(costs);
  if (duals === null) return false;
  const entries = yield* combine(tableau, duals);
  const divisor = gcdOfAll(entries.slice(1)) || 1;
  entries.forEach((entry, column) => {
    tableau.set(tableau.referenceRow, column, floorDivide(entry, divisor));
  });
  return true;
}

function sumOfLimits(limits: Cone['limits']): Int | null {
  let sum: Int = 0;
  for (let column = 1; column < limits.length; column++) {
    const limit = limits[column];
    if (limit === null) return null;
    sum = add(sum, limit);
  }
  return sum;
}

/** A bound on `Σ t_j` from the relaxation, or null if it has none. */
function* greatestSum(tableau: Tableau): Generator<number, Int | null> {
  const duals = yield* new ExactSimplex(tableau).maximise(tableau.labels.map(() => -1n));
  if (duals === null) return null;
  const [constant, ...entries] = yield* combine(tableau, duals);
  return floorDivide(constant, entries.reduce(exact.min));
}

function* combine(tableau: Tableau, combination: Combination): Generator<number, Int[]> {
  const entries: Int[] = tableau.labels.map(() => 0);
  for (const { side, weight } of combination) {
    const factor = exact.fromBigInt(weight);
    for (let column = 0; column < entries.length; column++) {
      entries[column] = add(entries[column], multiply(factor, tableau.atSide(side, column)));
    }
    yield 50 * entries.length;
  }
  return entries;
}

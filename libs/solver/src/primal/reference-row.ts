import { exact, type Int } from '@primalq/problems';
import { floorDivide, gcdOfAll } from '../integer';
import { FREE, sideOf } from './cells';
import { combine, roundedDualRow } from './combination';
import { ExactSimplex } from './exact-simplex';
import type { Cone } from './layout';
import type { Tableau } from './tableau';

const { add, multiply } = exact;

/**
 * Step 0. Writes a reference row that holds at every feasible integer point: `Σ weights[j] · t_j ≤ a_L0` if the
 * region has an end. Returns false if there is no such row, because the objective is unbounded.
 */
export function* writeReferenceRow(
  { tableau, limits }: Cone,
  weights: readonly number[],
): Generator<number, boolean> {
  if (limits.includes(null, 1)) yield* limitByRows(tableau, limits);
  const sum = sumOfLimits(limits, weights) ?? (yield* greatestSum(tableau, weights));
  const entries = sum === null ? yield* objectiveLimit(tableau) : weights;
  if (entries === null) return false;
  tableau.set(tableau.referenceRow, 0, sum ?? entries[0]);
  for (let column = 1; column < tableau.width; column++)
    tableau.set(tableau.referenceRow, column, entries[column]);
  return true;
}

/** A row that no column adds to limits every column that takes from it. */
function* limitByRows(tableau: Tableau, limits: Cone['limits']): Generator<number, void> {
  for (let row = 1; row < tableau.referenceRow; row++) {
    let end = 1;
    while (end < tableau.width && tableau.at(row, end) >= 0) end++;
    yield 10 * end;
    if (end < tableau.width || tableau.ranges[row] === FREE) continue;
    for (let column = 1; column < tableau.width; column++) {
      if (tableau.at(row, column) === 0) continue;
      const steps = tableau.stepsOf(sideOf(row, false), column);
      limits[column] = exact.min(limits[column] ?? steps, steps);
    }
  }
}

function sumOfLimits(limits: Cone['limits'], weights: readonly number[]): Int | null {
  let sum: Int = 0;
  for (let column = 1; column < limits.length; column++) {
    const limit = limits[column];
    if (limit === null) return null;
    sum = add(sum, multiply(weights[column], limit));
  }
  return sum;
}

/** A bound on the weighted sum from the relaxation, or null if it has none. */
function* greatestSum(tableau: Tableau, weights: readonly number[]): Generator<number, Int | null> {
  const costs = weights.map((weight) => -weight);
  const rounded = yield* roundedDualRow(tableau, costs);
  const sum = rounded && sumImpliedBy(rounded.entries, weights);
  if (sum !== null) return sum;
  const duals = yield* new ExactSimplex(tableau).maximise(costs);
  return duals && sumImpliedBy(yield* combine(tableau, duals), weights);
}

/** With `t ≥ 0`, the row `Σ e_j t_j ≤ e_0` gives `Σ w_j t_j ≤ e_0 · max(w_j / e_j)` if every `e_j` is positive. */
function sumImpliedBy(entries: readonly Int[], weights: readonly number[]): Int | null {
  let sum: Int = 0;
  for (let column = 1; column < entries.length; column++) {
    if (entries[column] <= 0) return null;
    sum = exact.max(sum, floorDivide(multiply(entries[0], weights[column]), entries[column]));
  }
  return sum;
}

/**
 * The rows that hold the objective down, added up by their duals; null if none do. It has `a_0j + λ a_Lj ≥ 0` in
 * every column for some `λ > 0`, which cuts preserve and which is all that the test for an optimum and the bound need.
 */
function* objectiveLimit(tableau: Tableau): Generator<number, Int[] | null> {
  const duals = yield* new ExactSimplex(tableau).maximise(tableau.rowAt(0));
  if (duals === null) return null;
  const entries = yield* combine(tableau, duals);
  const divisor = gcdOfAll(entries.slice(1)) || 1;
  return entries.map((entry) => floorDivide(entry, divisor));
}

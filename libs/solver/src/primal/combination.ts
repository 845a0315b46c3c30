import { exact, type Int } from '@primalq/problems';
import type { Side } from './cells';
import { estimateOptimum } from './float-simplex';
import type { Tableau } from './tableau';

const { add, multiply } = exact;

/** A sum of sides, each with a positive weight. It holds wherever the rows do, however the weights were found. */
export type Combination = readonly { readonly side: Side; readonly weight: Int }[];

/** The combination as a row of the tableau, in exact arithmetic. */
export function* combine(tableau: Tableau, combination: Combination): Generator<number, Int[]> {
  const entries: Int[] = tableau.labels.map(() => 0);
  for (const { side, weight } of combination) {
    for (let column = 0; column < entries.length; column++) {
      const entry = tableau.atSide(side, column);
      if (entry !== 0) entries[column] = add(entries[column], multiply(weight, entry));
    }
    yield 20 * entries.length;
  }
  return entries;
}

/**
 * A valid row that should have `entries[j] ≥ −scale · costs[j]` in every column, and about the least constant that
 * allows. The relaxation is solved with slightly lower costs, so that rounding its duals seldom spoils that.
 */
export function* roundedDualRow(
  tableau: Tableau,
  costs: readonly Int[],
): Generator<number, { entries: Int[]; scale: Int; combination: Combination } | null> {
  const margin = costs
    .slice(1)
    .reduce<number>((most, cost) => Math.max(most, Math.abs(Number(cost)) * 1e-9), 1e-5);
  const estimate = yield* estimateOptimum(
    tableau,
    costs.map((cost) => Number(cost) - margin),
  );
  if (estimate === null) return null;
  const { duals } = estimate;
  // Rounding moves an entry by at most half of `largest` for each dual.
  const scale = Math.ceil((Number(tableau.largest) * (duals.length + 1)) / margin);
  const weights = duals.map(({ weight }) => Math.round(weight * scale));
  if (![scale, ...weights].every(Number.isFinite)) return null;
  const combination = duals.map(({ side }, at) => ({ side, weight: toInt(weights[at]) }));
  return { entries: yield* combine(tableau, combination), scale: toInt(Math.max(1, scale)), combination };
}

function toInt(whole: number): Int {
  return Number.isSafeInteger(whole) ? whole : BigInt(whole);
}

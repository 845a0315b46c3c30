import { exact, type Int } from '@primalq/problems';
import { floorDivide } from '../integer';
import { roundedDualRow } from './combination';
import type { Tableau } from './tableau';

const { add, multiply, subtract } = exact;

/**
 * Bounds the objective by the relaxation of the tableau as it stands, with the cuts that its columns are, and
 * drops each column in which a single step would take that bound below `target`. The tableau changes only in
 * the last slice. Returns the bound, or null if none was found.
 */
export function* review(tableau: Tableau, target: Int): Generator<number, Int | null> {
  const costs = tableau.rowAt(0);
  const row = yield* roundedDualRow(tableau, costs);
  if (row === null) return null;
  // The row is never negative, so `scale · x0 ≤ d_0 − Σ d_j t_j`.
  const reduced = row.entries.map((entry, column) => add(entry, multiply(row.scale, costs[column])));
  if (reduced.some((cost, column) => column > 0 && cost < 0)) return null;
  const room = subtract(reduced[0], multiply(row.scale, target));
  for (let column = tableau.width - 1; column > 0; column--) {
    if (reduced[column] > room) tableau.dropColumn(column);
  }
  return floorDivide(reduced[0], row.scale);
}

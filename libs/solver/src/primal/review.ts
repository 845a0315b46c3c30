import { exact, type Int } from '@primalq/problems';
import { floorDivide } from '../integer';
import { roundedDualRow } from './combination';
import type { SlackLimit } from './narrow';
import type { Tableau } from './tableau';

const { add, multiply, subtract } = exact;

export interface Findings {
  /** The objective cannot pass this. */
  readonly reach: Int;
  /** They hold wherever the objective reaches the target. */
  readonly limits: readonly SlackLimit[];
}

/**
 * Bounds the objective by the relaxation of the tableau as it stands, with the cuts that its columns are, and
 * drops each column in which a single step would take that bound below `target`. The tableau changes only in
 * the last slice. Returns null if no bound was found.
 */
export function* review(tableau: Tableau, target: Int): Generator<number, Findings | null> {
  const costs = tableau.rowAt(0);
  const row = yield* roundedDualRow(tableau, costs);
  if (row === null) return null;
  // `scale · x0 = d_0 − Σ d_j t_j − Σ weight · slack`, and no term of either sum is negative.
  const reduced = row.entries.map((entry, column) => add(entry, multiply(row.scale, costs[column])));
  if (reduced.some((cost, column) => column > 0 && cost < 0)) return null;
  const room = subtract(reduced[0], multiply(row.scale, target));
  const limits = row.combination.flatMap(({ side, weight }): SlackLimit[] =>
    weight > 0 ? [[side, floorDivide(room, weight)]] : [],
  );
  for (let column = tableau.width - 1; column > 0; column--) {
    const label = tableau.labels[column];
    if (label > 0 && reduced[column] > 0) limits.push([label, floorDivide(room, reduced[column])]);
    if (reduced[column] > room) tableau.dropColumn(column);
  }
  return { reach: floorDivide(reduced[0], row.scale), limits };
}

import { exact, type Int } from '@primalq/problems';
import type { IntegerModel } from '../integer';
import { isUpperSide, rowOf, type Side } from './cells';
import { firstVariableRow } from './layout';

const { add, max, min, subtract } = exact;

/** No solution that beats the best one leaves this side more slack than `most`. */
export type SlackLimit = readonly [side: Side, most: Int];

/**
 * The model with its variables' bounds drawn in by what a round's reviews have shown. They stop at the best
 * solution, so that a later round can begin there. Constraints stay as they are: narrowing them costs more than it saves.
 */
export function narrowed(
  model: IntegerModel,
  limits: readonly SlackLimit[],
  best: readonly Int[],
): IntegerModel {
  const columns = [...model.columns];
  for (const [side, most] of limits) {
    const variable = rowOf(side) - firstVariableRow(model);
    if (variable < 0 || variable >= columns.length) continue;
    const { lower, upper } = model.columns[variable];
    const column = columns[variable];
    if (lower !== null && !isUpperSide(side)) {
      const reach = max(add(lower, most), best[variable]);
      if (column.upper === null || reach < column.upper) columns[variable] = { ...column, upper: reach };
    } else if (upper !== null) {
      const reach = min(subtract(upper, most), best[variable]);
      if (column.lower === null || reach > column.lower) columns[variable] = { ...column, lower: reach };
    }
  }
  return { ...model, columns };
}

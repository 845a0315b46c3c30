import { exact, type Int } from '@primalq/problems';
import { floorDivide, type IntegerModel } from '../integer';
import { ExtremeActivity } from '../presolve/activity';
import { rowOf, type Side } from './cells';
import type { Cone } from './layout';
import type { Tableau } from './tableau';

const { add, multiply, negate, subtract } = exact;

/**
 * A value that the slack `t_s` of a cut just made from `side` never passes, or null. The side now reads
 * `x_v = r_0 + |a_vs| t_s − Σ r_j t_j`, and its remainders `r` are not negative.
 */
export function limitOfCut(
  model: IntegerModel,
  { tableau, limits }: Cone,
  side: Side,
  column: number,
): Int | null {
  const most = mostSlack(model, tableau, rowOf(side));
  if (most === null) return null;
  let sum = subtract(most, tableau.atSide(side, 0));
  for (let other = 1; other < tableau.width; other++) {
    const remainder = tableau.atSide(side, other);
    if (remainder <= 0) continue;
    const limit = limits[other];
    if (limit === null) return null;
    sum = add(sum, multiply(remainder, limit));
  }
  return exact.max(0, floorDivide(sum, negate(tableau.atSide(side, column))));
}

/** Of either side of a row, within the variables' bounds. */
function mostSlack(model: IntegerModel, tableau: Tableau, row: number): Int | null {
  if (tableau.hasUpperSide(row)) return tableau.ranges[row];
  if (row > model.rows.length) return null;
  const constraint = model.rows[row - 1];
  const { lower, upper } = constraint;
  const activity = new ExtremeActivity(constraint, model.columns, upper === null ? 'greatest' : 'least')
    .value;
  if (activity === null) return null;
  return upper === null ? subtract(activity, lower ?? 0) : subtract(upper, activity);
}

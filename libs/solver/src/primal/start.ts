import { exact, type Int } from '@primalq/problems';
import { magnitude } from '../integer';
import { FREE, sideOf } from './cells';
import type { Cone } from './layout';
import type { Tableau } from './tableau';

const { add, negate, subtract } = exact;

/**
 * Makes a known point the tableau's solution (Ben-Israel and Charnes). A new variable between 0 and 1
 * leads from that point back to the corner, from where the other columns reach every point as before.
 */
export function* startingFrom(cone: Cone, values: readonly Int[]): Generator<number, Cone> {
  if (values.every((value, row) => value === cone.tableau.at(row, 0))) return cone;
  const { referenceRow: newRow, width: newColumn } = cone.tableau;
  const tableau = yield* cone.tableau.enlarged([1], [sideOf(newRow, false)]);
  values.forEach((value, row) => {
    tableau.set(row, newColumn, subtract(value, tableau.at(row, 0)));
    tableau.set(row, 0, value);
  });
  tableau.set(newRow, newColumn, -1);
  return { tableau, limits: [...cone.limits, 1] };
}

/** The rows that the tableau's solution breaks, each with what it would take to mend it. */
export function breachesOf(tableau: Tableau): { row: number; shortfall: Int }[] {
  const breaches: { row: number; shortfall: Int }[] = [];
  for (let row = 1; row < tableau.referenceRow; row++) {
    const value = tableau.at(row, 0);
    const range = tableau.ranges[row];
    if (range === FREE) continue;
    if (value < 0) breaches.push({ row, shortfall: negate(value) });
    else if (value > range) breaches.push({ row, shortfall: subtract(range, value) });
  }
  return breaches;
}

/**
 * Phase 1. Each broken row is lent its shortfall, and a new column pays the loan back. The objective
 * becomes minus what is still owed, so the solution is feasible when it reaches 0.
 */
export function* withLoans(cone: Cone, breaches: ReturnType<typeof breachesOf>): Generator<number, Cone> {
  const { referenceRow: firstRow, width: firstColumn } = cone.tableau;
  const loans = breaches.map(({ shortfall }) => magnitude(shortfall));
  const labels = breaches.map((_, at) => sideOf(firstRow + at, false));
  const tableau = yield* cone.tableau.enlarged(loans, labels);
  for (let column = 0; column < firstColumn; column++) tableau.set(0, column, 0);
  breaches.forEach(({ row, shortfall }, at) => {
    tableau.set(row, 0, add(tableau.at(row, 0), shortfall));
    tableau.set(row, firstColumn + at, shortfall > 0 ? 1 : -1);
    tableau.set(firstRow + at, firstColumn + at, -1);
    tableau.set(0, firstColumn + at, -1);
    tableau.set(0, 0, subtract(tableau.at(0, 0), loans[at]));
  });
  return { tableau, limits: cone.limits.concat(loans) };
}

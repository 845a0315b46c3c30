import { exact, type Int } from '@primalq/problems';
import { ceilDivide, floorDivide, type IntegerColumn, type IntegerModel } from '../integer';
import { ExtremeActivity } from './activity';
import { clamp } from './bounds';
import { DOWN, type Locks, UP } from './locks';

/**
 * Where moving a variable one way breaks no row and saves no cost, it need go no further than the value at
 * which it satisfies each of its rows by itself. Returns the columns with those bounds. A feasible point that
 * is clamped to them stays feasible and costs no more.
 */
export function withUsefulBounds({ columns, rows }: IntegerModel, locks: Locks): IntegerColumn[] {
  const directions = columns.map((column, at) => harmlessDirection(column, locks[at]));
  /** Undefined until a row asks for something, and null once a row may ask for any amount. */
  const needs: (Int | null | undefined)[] = columns.map(({ lower, upper }, at) =>
    directions[at] === 0 ? null : ((directions[at] > 0 ? lower : upper) ?? undefined),
  );

  for (const row of rows) {
    const limit = row.lower ?? row.upper;
    if (limit === null || row.columns.every((column) => needs[column] === null)) continue;
    const worst = new ExtremeActivity(row, columns, row.lower === null ? 'greatest' : 'least');
    row.columns.forEach((column, term) => {
      const soFar = needs[column];
      if (soFar === null) return;
      const others = worst.without(row.coefficients[term], columns[column]);
      const [divide, further] = directions[column] > 0 ? [ceilDivide, exact.max] : [floorDivide, exact.min];
      const need = others === null ? null : divide(exact.subtract(limit, others), row.coefficients[term]);
      needs[column] = need === null ? null : further(need, soFar ?? need);
    });
  }

  return columns.map((column, at) => {
    const need = needs[at] ?? null;
    if (need === null) return column;
    const bound = clamp(need, column);
    return directions[at] > 0 ? { ...column, upper: bound } : { ...column, lower: bound };
  });
}

/** 1 if rows only push the variable up and its cost does not, −1 for the reverse, and otherwise 0. */
function harmlessDirection({ cost }: IntegerColumn, lock: number): number {
  if ((lock & UP) === 0 && cost >= 0) return 1;
  return (lock & DOWN) === 0 && cost <= 0 ? -1 : 0;
}

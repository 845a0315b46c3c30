import type { IntegerModel } from '../integer';

/** Some row may break when the variable goes down. */
export const DOWN = 1;
/** Some row may break when the variable goes up. */
export const UP = 2;

/** For each column, `DOWN`, `UP`, both or neither. */
export type Locks = readonly number[];

export function locksOf({ columns, rows }: IntegerModel): Locks {
  const locks = columns.map(() => 0);
  for (const { columns: variables, coefficients, lower, upper } of rows) {
    const ifPositive = (lower === null ? 0 : DOWN) | (upper === null ? 0 : UP);
    const ifNegative = (lower === null ? 0 : UP) | (upper === null ? 0 : DOWN);
    for (let term = 0; term < variables.length; term++) {
      locks[variables[term]] |= coefficients[term] > 0 ? ifPositive : ifNegative;
    }
  }
  return locks;
}

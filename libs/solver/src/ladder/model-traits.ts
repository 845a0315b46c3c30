import { type Exact, type LinearModel, toDouble } from '@primalq/problems';
import type { IntegerModel } from '../integer';

/** HiGHS lets an integer be off by 10^-6, which a coefficient this many times its neighbour's turns into a whole unit. */
const WIDEST_ROW = 1e6;
const LARGEST_NUMBER = 1e9;
const SMALLEST_NUMBER = 1e-6;
/** Beyond these, a sparse factorisation beats the branch rung's dense inverse from the first pivot on. */
const MOST_INVERSE_ENTRIES = 2_000_000;
const MOST_TERMS = 500_000;
/** Setting up a larger tableau takes longer than the other rungs need for most such models. */
const MOST_TABLEAU_ENTRIES = 4_000_000;
const SET_UP_WORK_PER_ENTRY = 4;
const PRIMAL_WORK = 2_000_000;
const PRIMAL_WORK_PER_TERM = 500;

/** Whether floating-point tolerances could change the answer. */
export function isBadlyScaled({ columns, rows }: LinearModel): boolean {
  const isFarOut = ({ lower, upper }: { lower: Exact | null; upper: Exact | null }): boolean =>
    toDouble(lower ?? 0) > LARGEST_NUMBER || toDouble(upper ?? 0) < -LARGEST_NUMBER;
  const isHuge = (value: Exact | null): boolean => Math.abs(toDouble(value ?? 0)) > LARGEST_NUMBER;
  return (
    isUneven(
      columns.map(({ cost }) => cost),
      LARGEST_NUMBER,
    ) ||
    columns.some(isFarOut) ||
    rows.some((row) => isHuge(row.lower) || isHuge(row.upper) || isUneven(row.coefficients, WIDEST_ROW))
  );
}

/** Whether the primal algorithm would have any of its allowance left once its tableau is set up. */
export function suitsPrimal(model: IntegerModel): boolean {
  const entries = (model.rows.length + model.columns.length) * model.columns.length;
  return entries <= MOST_TABLEAU_ENTRIES && SET_UP_WORK_PER_ENTRY * entries <= primalAllowance(model);
}

/** The work that the primal algorithm is given: about what the branch rung needs for its first relaxation. */
export function primalAllowance(model: IntegerModel): number {
  return PRIMAL_WORK + PRIMAL_WORK_PER_TERM * termsOf(model);
}

function termsOf({ rows }: IntegerModel): number {
  return rows.reduce((sum, row) => sum + row.columns.length, 0);
}

export function isLarge(model: IntegerModel): boolean {
  const { columns, rows } = model;
  return (
    termsOf(model) > MOST_TERMS || rows.length * Math.min(rows.length, columns.length) > MOST_INVERSE_ENTRIES
  );
}

function isUneven(numbers: readonly Exact[], widestRatio: number): boolean {
  let least = Infinity;
  let most = 0;
  for (const number of numbers) {
    if (number === 0) continue;
    const size = Math.abs(toDouble(number));
    least = Math.min(least, size);
    most = Math.max(most, size);
  }
  return most > LARGEST_NUMBER || least < SMALLEST_NUMBER || most >= widestRatio * least;
}

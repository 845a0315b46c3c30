import { exact, type Int } from '@primalq/problems';
import { ceilDivide, floorDivide, gcdOfAll, type IntegerRow, magnitude } from '../integer';
import { ExtremeActivity } from './activity';
import { type Bounds, exceeds, isFixed } from './bounds';

const { multiply, negate, subtract } = exact;

/** The strongest row with the same integer points within the bounds, or what makes a row needless. */
export function reduceRow(
  original: IntegerRow,
  bounds: readonly Bounds[],
): IntegerRow | 'redundant' | 'infeasible' {
  const row = dividedByGcd(withoutFixed(original, bounds));
  const least = new ExtremeActivity(row, bounds, 'least').value;
  const greatest = new ExtremeActivity(row, bounds, 'greatest').value;
  if (exceeds(row.lower, row.upper) || exceeds(least, row.upper) || exceeds(row.lower, greatest))
    return 'infeasible';

  const needsLower = row.lower !== null && (least === null || least < row.lower);
  const needsUpper = row.upper !== null && (greatest === null || greatest > row.upper);
  if (needsLower === needsUpper) return needsLower ? row : 'redundant';
  // An equality stays one, since that says more to whatever solves it.
  if (row.lower === row.upper) return row;
  return needsLower
    ? tightened({ ...row, upper: null }, bounds, least)
    : tightened({ ...row, lower: null }, bounds, greatest);
}

/** Calls `narrow` with the bounds that the row implies for each of its variables. */
export function propagate(
  row: IntegerRow,
  bounds: readonly Bounds[],
  narrow: (column: number, lower: Int | null, upper: Int | null) => void,
): void {
  const least = new ExtremeActivity(row, bounds, 'least');
  const greatest = new ExtremeActivity(row, bounds, 'greatest');
  row.columns.forEach((column, term) => {
    const coefficient = row.coefficients[term];
    const termAtMost = difference(row.upper, least.without(coefficient, bounds[column]));
    const termAtLeast = difference(row.lower, greatest.without(coefficient, bounds[column]));
    const below = coefficient > 0 ? termAtLeast : termAtMost;
    const above = coefficient > 0 ? termAtMost : termAtLeast;
    narrow(
      column,
      below === null ? null : ceilDivide(below, coefficient),
      above === null ? null : floorDivide(above, coefficient),
    );
  });
}

export function withoutFixed(row: IntegerRow, bounds: readonly Bounds[]): IntegerRow {
  if (!row.columns.some((column) => isFixed(bounds[column]))) return row;
  const columns: number[] = [];
  const coefficients: Int[] = [];
  let constant: Int = 0;
  row.columns.forEach((column, term) => {
    if (isFixed(bounds[column])) {
      constant = exact.add(constant, multiply(row.coefficients[term], bounds[column].lower as Int));
    } else {
      columns.push(column);
      coefficients.push(row.coefficients[term]);
    }
  });
  return {
    ...row,
    columns,
    coefficients,
    lower: difference(row.lower, constant),
    upper: difference(row.upper, constant),
  };
}

function dividedByGcd(row: IntegerRow): IntegerRow {
  const divisor = gcdOfAll(row.coefficients);
  if (divisor <= 1) return row;
  return {
    ...row,
    coefficients: row.coefficients.map((coefficient) => floorDivide(coefficient, divisor)),
    lower: row.lower === null ? null : ceilDivide(row.lower, divisor),
    upper: row.upper === null ? null : floorDivide(row.upper, divisor),
  };
}

/**
 * A one-sided row is broken by at most `excess`, at its `worst` corner. One step away from that corner along a
 * coefficient of that size already mends it, so any larger coefficient may shrink to that size.
 */
function tightened(row: IntegerRow, bounds: readonly Bounds[], worst: Int | null): IntegerRow {
  if (worst === null) return row;
  const isCeiling = row.upper !== null;
  let limit = (row.upper ?? row.lower) as Int;
  const excess = magnitude(subtract(worst, limit));
  if (row.coefficients.every((coefficient) => magnitude(coefficient) <= excess)) return row;

  const coefficients = row.coefficients.map((coefficient, term) => {
    if (magnitude(coefficient) <= excess) return coefficient;
    const shrunk = coefficient > 0 ? excess : negate(excess);
    const { lower, upper } = bounds[row.columns[term]];
    const atWorst = (coefficient > 0 === isCeiling ? upper : lower) as Int;
    limit = subtract(limit, multiply(subtract(coefficient, shrunk), atWorst));
    return shrunk;
  });
  return dividedByGcd({
    ...row,
    coefficients,
    lower: isCeiling ? null : limit,
    upper: isCeiling ? limit : null,
  });
}

function difference(value: Int | null, other: Int | null): Int | null {
  return value === null || other === null ? null : subtract(value, other);
}

import { type Exact, exact, type LinearModel, type ModelRow, toDouble, toExact } from '@primalq/problems';
import { withoutNoise } from './double-model';

/** Just inside the checker's tolerance, which is relative to the largest continuous term or 1. */
const TOLERANCE = 0.99e-6;
/** A vertex of the relaxation is within this. A point that is not may owe some of its cost to the tolerance. */
const VERTEX_TOLERANCE = 1e-11;

export interface CheckedPoint {
  readonly point: readonly Exact[];
  readonly objective: Exact;
}

/** HiGHS's values with the integers rounded, if the checker would accept them: tidied where that does no harm. */
export function checkedPoint(model: LinearModel, values: Float64Array): CheckedPoint | null {
  if (!values.every(Number.isFinite)) return null;
  const rounded = roundIntegers(model, values);
  const tidied = rounded.map(withoutNoise);
  for (const candidate of [tidied, rounded]) {
    const point = Array.from(candidate, toExact);
    if (brokenColumns(model, candidate, point) === null)
      return { point, objective: objectiveAt(model, point) };
  }
  return null;
}

export function leansOnTolerance(model: LinearModel, point: readonly Exact[]): boolean {
  return brokenColumns(model, Float64Array.from(point, toDouble), point, VERTEX_TOLERANCE) !== null;
}

export function roundIntegers({ columns }: LinearModel, values: Float64Array): Float64Array {
  return values.map((value, column) => (columns[column].integer ? Math.round(value) + 0 : value));
}

export function objectiveAt({ columns, offset }: LinearModel, point: readonly Exact[]): Exact {
  return columns.reduce(
    (sum, { cost }, column) =>
      cost === 0 || point[column] === 0 ? sum : exact.add(sum, exact.multiply(cost, point[column])),
    offset,
  );
}

/** The columns of the first bound or row that the point breaks, or null. `values` is the point in doubles. */
export function brokenColumns(
  model: LinearModel,
  values: Float64Array,
  point: readonly Exact[],
  tolerance = TOLERANCE,
): readonly number[] | null {
  const bounds = model.columns.map(({ name, lower, upper }, column) => ({
    name,
    lower,
    upper,
    columns: [column],
    coefficients: [1],
  }));
  const isBroken = (row: ModelRow): boolean => !holds(model, row, values, point, tolerance);
  return (bounds.find(isBroken) ?? model.rows.find(isBroken))?.columns ?? null;
}

function holds(
  model: LinearModel,
  row: ModelRow,
  values: Float64Array,
  point: readonly Exact[],
  tolerance: number,
): boolean {
  const { columns, coefficients, lower, upper } = row;
  let sum = 0;
  let size = 0;
  let slack = 0;
  columns.forEach((column, term) => {
    const product = values[column] === 0 ? 0 : toDouble(coefficients[term]) * values[column];
    sum += product;
    size += Math.abs(product);
    if (!model.columns[column].integer) slack = Math.max(slack, tolerance, tolerance * Math.abs(product));
  });
  const sureSlack = slack - (size + slack) * (columns.length + 8) * Number.EPSILON;
  if (
    (lower === null || sum + sureSlack > toDouble(lower)) &&
    (upper === null || sum - sureSlack < toDouble(upper))
  ) {
    return true;
  }
  if (size === Infinity) return false;

  const activity = columns.reduce<Exact>(
    (total, column, term) => exact.add(total, exact.multiply(coefficients[term], point[column])),
    0,
  );
  const isWithinSlack = (excess: Exact): boolean => exact.compare(excess, toExact(slack)) <= 0;
  return (
    (lower === null || isWithinSlack(exact.subtract(lower, activity))) &&
    (upper === null || isWithinSlack(exact.subtract(activity, upper)))
  );
}

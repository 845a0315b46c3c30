import {
  type Exact,
  exact,
  InputError,
  type Int,
  type LinearModel,
  type ModelColumn,
  type ModelRow,
  quote,
} from '@primalq/problems';
import { floorDivide, gcd, gcdOfAll } from './int-math';
import type { IntegerColumn, IntegerModel, IntegerRow } from './integer-model';

/**
 * An all-integer linear model with its fractions, sense and offset folded away. Columns and rows keep
 * their positions, so points are the same in both. The original objective is `offset + unit · cost`.
 */
export interface IntegerForm {
  readonly model: IntegerModel;
  readonly offset: Exact;
  /** Negative where the original maximises. */
  readonly unit: Exact;
}

export function isAllInteger({ columns }: LinearModel): boolean {
  return columns.every(({ integer }) => integer);
}

/** Rounding may leave a `lower` above its `upper`, which makes the model infeasible. */
export function toIntegerForm(model: LinearModel): IntegerForm {
  const continuous = model.columns.find(({ integer }) => !integer);
  if (continuous !== undefined) {
    throw InputError.at(
      'options.method',
      `the primal algorithm needs integer variables, and ${quote(continuous.name)} is continuous; use "auto"`,
    );
  }
  const unit = costUnit(model);
  const columns = model.columns.map((column) => integerColumn(column, unit));
  return { model: { columns, rows: model.rows.map(integerRow) }, offset: model.offset, unit };
}

/** An objective or bound of the integer model, in the original's terms. */
export function originalObjective({ offset, unit }: IntegerForm, cost: Int): Exact {
  return exact.add(offset, exact.multiply(unit, cost));
}

/** The largest step that all costs are multiples of, so that rounding a bound gains the most. */
function costUnit({ columns, sense }: LinearModel): Exact {
  const costs = columns.map(({ cost }) => cost);
  const scale = commonDenominator(costs);
  const unit = exact.divide(gcdOfAll(scaled(costs, scale)) || 1, scale);
  return sense === 'min' ? unit : exact.negate(unit);
}

function integerColumn({ name, lower, upper, cost }: ModelColumn, unit: Exact): IntegerColumn {
  return {
    name,
    lower: lower === null ? null : exact.ceil(lower),
    upper: upper === null ? null : exact.floor(upper),
    cost: (unit === 1 ? cost : exact.divide(cost, unit)) as Int,
  };
}

function integerRow({ name, columns, coefficients, lower, upper }: ModelRow): IntegerRow {
  const scale = commonDenominator(coefficients);
  return {
    name,
    columns,
    coefficients: scaled(coefficients, scale),
    lower: lower === null ? null : exact.ceil(exact.multiply(lower, scale)),
    upper: upper === null ? null : exact.floor(exact.multiply(upper, scale)),
  };
}

function commonDenominator(values: readonly Exact[]): Int {
  let multiple: Int = 1;
  for (const value of values) {
    if (typeof value !== 'object') continue;
    const denominator = exact.fromBigInt(value.denominator);
    multiple = exact.multiply(multiple, floorDivide(denominator, gcd(multiple, denominator)));
  }
  return multiple;
}

function scaled(values: readonly Exact[], scale: Int): readonly Int[] {
  return (scale === 1 ? values : values.map((value) => exact.multiply(value, scale))) as readonly Int[];
}

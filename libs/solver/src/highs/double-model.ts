import { type Exact, exact, type LinearModel, toDouble, toExact } from '@primalq/problems';
import type { ModelData } from 'highs';

/** One column's bounds in a box. */
export interface Restriction {
  readonly column: number;
  readonly lower: number;
  readonly upper: number;
}

export interface Bounds {
  readonly colLower: Float64Array;
  readonly colUpper: Float64Array;
}

/** Digits beyond these are the simplex's rounding noise. */
const SIGNIFICANT_DIGITS = 12;
const TINY_COEFFICIENT = 1e-6;
const NEAR_INTEGER = 1e-10;

export function withoutNoise(value: number): number {
  const whole = Math.round(value) + 0;
  return Math.abs(value - whole) < NEAR_INTEGER ? whole : Number(value.toPrecision(SIGNIFICANT_DIGITS));
}

/** A linear model as HiGHS takes it: minimised, with no offset, and with extreme rows and costs scaled toward 1. */
export class DoubleModel {
  readonly data: Omit<ModelData, keyof Bounds> & Bounds;
  readonly integerColumns: number[];
  readonly hasTinyCoefficients: boolean;
  /** The user's objective is `offset + cost / costFactor`. */
  private readonly costFactor: number;

  constructor(readonly model: LinearModel) {
    const { columns, rows } = model;
    const costs = Float64Array.from(columns, ({ cost }) => toDouble(cost));
    this.costFactor = (model.sense === 'min' ? 1 : -1) * scaleOf(costs);
    this.integerColumns = [...columns.keys()].filter((column) => columns[column].integer);

    const starts = new Int32Array(rows.length + 1);
    for (const [at, row] of rows.entries()) starts[at + 1] = starts[at] + row.columns.length;
    const indices = new Int32Array(starts[rows.length]);
    const values = new Float64Array(indices.length);
    const rowLower = new Float64Array(rows.length);
    const rowUpper = new Float64Array(rows.length);
    rows.forEach((row, at) => {
      const coefficients = row.coefficients.map(toDouble);
      const scale = scaleOf(coefficients);
      indices.set(row.columns, starts[at]);
      for (let term = 0; term < coefficients.length; term++)
        values[starts[at] + term] = coefficients[term] * scale;
      rowLower[at] = row.lower === null ? -Infinity : toDouble(row.lower) * scale;
      rowUpper[at] = row.upper === null ? Infinity : toDouble(row.upper) * scale;
    });

    this.hasTinyCoefficients = values.some((value) => Math.abs(value) < TINY_COEFFICIENT);
    const size = { numCols: columns.length, numRows: rows.length };
    this.data = {
      ...size,
      colCost: costs.map((cost) => cost * this.costFactor),
      colLower: Float64Array.from(columns, ({ lower, integer }) =>
        lower === null ? -Infinity : toDouble(integer ? exact.ceil(lower) : lower),
      ),
      colUpper: Float64Array.from(columns, ({ upper, integer }) =>
        upper === null ? Infinity : toDouble(integer ? exact.floor(upper) : upper),
      ),
      rowLower,
      rowUpper,
      matrix: { format: 'csr', ...size, starts, indices, values },
      integrality: Int32Array.from(columns, ({ integer }) => Number(integer)),
    };
  }

  /** Whether some column's cost falls toward a bound that it lacks, without which nothing is unbounded. */
  get mayBeUnbounded(): boolean {
    const { colCost, colLower, colUpper } = this.data;
    return colCost.some((cost, column) =>
      cost > 0 ? colLower[column] === -Infinity : cost < 0 && colUpper[column] === Infinity,
    );
  }

  boundsWithin(restrictions: readonly Restriction[]): Bounds {
    const colLower = this.data.colLower.slice();
    const colUpper = this.data.colUpper.slice();
    for (const { column, lower, upper } of restrictions) {
      colLower[column] = Math.max(colLower[column], lower);
      colUpper[column] = Math.min(colUpper[column], upper);
    }
    return { colLower, colUpper };
  }

  toCost(objective: Exact): number {
    return toDouble(exact.subtract(objective, this.model.offset)) * this.costFactor;
  }

  toObjective(cost: number): Exact {
    return exact.add(this.model.offset, toExact(withoutNoise(cost) / this.costFactor));
  }
}

/** 1 for ordinary numbers; otherwise a power of two that brings the largest to where HiGHS's tolerances suit it. */
function scaleOf(numbers: Iterable<number>): number {
  let largest = 0;
  for (const number of numbers) largest = Math.max(largest, Math.abs(number));
  if (largest > 2 ** 40) return 2 ** (30 - Math.ceil(Math.log2(largest)));
  return largest > 0 && largest < 2 ** -7 ? 2 ** -Math.ceil(Math.log2(largest)) : 1;
}

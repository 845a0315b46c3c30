import { exact, type Int } from '@primalq/problems';
import type { IntegerModel, IntegerRow } from '../../integer';

export interface Box {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/** Line `i` holds the entries from `starts[i]` up to `starts[i + 1]`. */
export interface SparseMatrix {
  readonly starts: Int32Array;
  readonly indices: Int32Array;
  readonly values: Float64Array;
}

/**
 * A model and its cuts in doubles. Rows and costs are scaled by powers of two, so every number here is
 * exact unless the original is beyond 2^53, and then it is off by one rounding at most.
 */
export class Relaxation {
  readonly columnCount: number;
  readonly rowCount: number;
  /** The columns that were not replaced by their fixed values. No other column has entries. */
  readonly liveColumns: Int32Array;
  readonly byRow: SparseMatrix;
  readonly byColumn: SparseMatrix;
  readonly rowLower: Float64Array;
  readonly rowUpper: Float64Array;
  /** What 1 became in each row. */
  readonly rowScale: Float64Array;
  readonly cost: Float64Array;
  /** The scaled cost of the fixed columns. */
  readonly costOffset: number;
  readonly costScale: number;

  /** `fixed` has a value for each column to leave out, and NaN for the others. */
  constructor(
    model: IntegerModel,
    readonly cuts: readonly IntegerRow[],
    readonly fixed: Float64Array,
  ) {
    const rows = model.rows.concat(cuts);
    this.columnCount = model.columns.length;
    this.rowCount = rows.length;
    this.rowLower = new Float64Array(rows.length);
    this.rowUpper = new Float64Array(rows.length);
    this.rowScale = new Float64Array(rows.length);
    this.byRow = this.readRows(rows);
    this.byColumn = transpose(this.byRow, this.columnCount);

    const costs = model.columns.map(({ cost }) => cost);
    const live: number[] = [];
    let offset: Int = 0;
    this.costScale = scaleOf(costs);
    this.cost = new Float64Array(this.columnCount);
    for (let column = 0; column < this.columnCount; column++) {
      this.cost[column] = Number(costs[column]) * this.costScale;
      if (Number.isNaN(fixed[column])) live.push(column);
      else offset = exact.add(offset, exact.multiply(costs[column], fixed[column]));
    }
    this.costOffset = Number(offset) * this.costScale;
    this.liveColumns = new Int32Array(live);
  }

  private readRows(rows: readonly IntegerRow[]): SparseMatrix {
    const capacity = rows.reduce((total, row) => total + row.columns.length, 0);
    const starts = new Int32Array(rows.length + 1);
    const indices = new Int32Array(capacity);
    const values = new Float64Array(capacity);
    let end = 0;
    for (let row = 0; row < rows.length; row++) {
      const { columns, coefficients, lower, upper } = rows[row];
      const scale = scaleOf(coefficients);
      let constant: Int = 0;
      for (let term = 0; term < columns.length; term++) {
        const value = this.fixed[columns[term]];
        if (Number.isNaN(value)) {
          indices[end] = columns[term];
          values[end++] = Number(coefficients[term]) * scale;
        } else if (value !== 0) {
          constant = exact.add(constant, exact.multiply(coefficients[term], value));
        }
      }
      starts[row + 1] = end;
      this.rowScale[row] = scale;
      this.rowLower[row] = lower === null ? -Infinity : Number(exact.subtract(lower, constant)) * scale;
      this.rowUpper[row] = upper === null ? Infinity : Number(exact.subtract(upper, constant)) * scale;
    }
    return { starts, indices: indices.subarray(0, end), values: values.subarray(0, end) };
  }
}

/** The power of two that brings the largest of the numbers to between a half and 1. */
function scaleOf(numbers: readonly Int[]): number {
  let largest = 0;
  for (const number of numbers) largest = Math.max(largest, Math.abs(Number(number)));
  let scale = 1;
  while (largest * scale > 1) scale /= 2;
  return scale;
}

function transpose(matrix: SparseMatrix, width: number): SparseMatrix {
  const starts = new Int32Array(width + 1);
  const indices = new Int32Array(matrix.indices.length);
  const values = new Float64Array(matrix.indices.length);
  for (let entry = 0; entry < indices.length; entry++) starts[matrix.indices[entry] + 1]++;
  for (let line = 0; line < width; line++) starts[line + 1] += starts[line];
  const next = starts.slice();
  for (let line = 0; line + 1 < matrix.starts.length; line++) {
    for (let entry = matrix.starts[line]; entry < matrix.starts[line + 1]; entry++) {
      const place = next[matrix.indices[entry]]++;
      indices[place] = line;
      values[place] = matrix.values[entry];
    }
  }
  return { starts, indices, values };
}

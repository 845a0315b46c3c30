import type { WorkMeter } from '../work-meter';
import type { Relaxation } from './relaxation';

/** Smaller entries are rounding noise, and skipping them keeps sparse models sparse. */
export const NOISE = 1e-13;

export interface BasisState {
  readonly table: Float64Array;
  readonly weights: Float64Array;
  readonly order: Int32Array;
  tightCount: number;
}

/**
 * A simplex basis with its inverse. Variable `j < n` is a column and variable `n + i` is the activity of row `i`;
 * a row is tight while that variable is nonbasic.
 *
 * Only the tight rows' part of the inverse is stored: `table[position · stride + slot]` is the derivative of the
 * basic variable at `position` by the activity of the tight row in `slot`. That is m × k numbers with
 * k ≤ min(m, n), so a pivot is cheap both on wide models and on tall ones.
 */
export class Basis {
  readonly stride: number;
  readonly table: Float64Array;
  /** The squared length of each row of the inverse, for steepest-edge pricing. */
  readonly weights: Float64Array;
  readonly variableAt: Int32Array;
  /** A basic variable's position, or −1 for a nonbasic one. */
  readonly positionOf: Int32Array;
  readonly tightRows: Int32Array;
  tightCount = 0;
  /** The last result of `respondToRows` or `respondToVariable`, by position. */
  readonly response: Float64Array;
  private readonly slotOf: Int32Array;
  private readonly order: Int32Array;
  private readonly slots: Int32Array;
  private readonly amounts: Float64Array;

  constructor(
    private readonly relaxation: Relaxation,
    private readonly meter: WorkMeter,
  ) {
    const { rowCount, columnCount, liveColumns } = relaxation;
    this.stride = Math.min(rowCount, liveColumns.length);
    this.table = new Float64Array(rowCount * this.stride);
    this.weights = new Float64Array(rowCount);
    this.response = new Float64Array(rowCount);
    this.slots = new Int32Array(this.stride);
    this.amounts = new Float64Array(this.stride);
    this.order = new Int32Array(4 * rowCount + columnCount);
    this.variableAt = this.order.subarray(0, rowCount);
    this.tightRows = this.order.subarray(rowCount, 2 * rowCount);
    this.slotOf = this.order.subarray(2 * rowCount, 3 * rowCount);
    this.positionOf = this.order.subarray(3 * rowCount);
    this.clear();
  }

  /** Makes every row's activity basic. */
  clear(): void {
    const { rowCount, columnCount } = this.relaxation;
    this.tightCount = 0;
    this.weights.fill(1);
    this.positionOf.fill(-1);
    for (let row = 0; row < rowCount; row++) {
      this.variableAt[row] = columnCount + row;
      this.positionOf[columnCount + row] = row;
    }
  }

  /** How the basic variables move when nonbasic columns add `shift` to the rows and tight rows stay put. */
  respondToRows(shift: Float64Array): void {
    const { rowCount, columnCount } = this.relaxation;
    const { positionOf, response, slots, amounts } = this;
    let count = 0;
    response.fill(0);
    for (let row = 0; row < rowCount; row++) {
      if (shift[row] === 0) continue;
      const position = positionOf[columnCount + row];
      if (position >= 0) {
        response[position] = shift[row];
      } else {
        slots[count] = this.slotOf[row];
        amounts[count++] = -shift[row];
      }
    }
    this.addTableColumns(count);
  }

  /** The derivative of each basic variable by a nonbasic one. */
  respondToVariable(variable: number): void {
    const { columnCount, byColumn } = this.relaxation;
    const { positionOf, response, slots, amounts } = this;
    let count = 0;
    response.fill(0);
    if (variable >= columnCount) {
      slots[0] = this.slotOf[variable - columnCount];
      amounts[count++] = 1;
    } else {
      for (let entry = byColumn.starts[variable]; entry < byColumn.starts[variable + 1]; entry++) {
        const row = byColumn.indices[entry];
        const position = positionOf[columnCount + row];
        if (position >= 0) {
          response[position] = byColumn.values[entry];
        } else {
          slots[count] = this.slotOf[row];
          amounts[count++] = -byColumn.values[entry];
        }
      }
    }
    this.addTableColumns(count);
  }

  /** The row multipliers whose combination expresses the basic variable at `position`, times `sign`. */
  multipliersOf(position: number, sign: number, multipliers: Float64Array): void {
    const ownRow = this.variableAt[position] - this.relaxation.columnCount;
    multipliers.fill(0);
    if (ownRow >= 0) multipliers[ownRow] = sign;
    for (let slot = 0; slot < this.tightCount; slot++) {
      const entry = this.table[position * this.stride + slot];
      if (Math.abs(entry) > NOISE) multipliers[this.tightRows[slot]] = -sign * entry;
    }
  }

  /** Puts `entering` at `position`. `response` must be that of `entering`. */
  exchange(position: number, entering: number): void {
    const { rowCount, columnCount } = this.relaxation;
    const { table, stride, response, weights, variableAt } = this;
    const leaving = variableAt[position];
    if (entering >= columnCount) this.releaseRow(entering - columnCount);
    if (leaving >= columnCount) this.holdRow(leaving - columnCount, position);
    variableAt[position] = entering;
    this.positionOf[entering] = position;
    this.positionOf[leaving] = -1;

    const width = this.tightCount;
    const pivotStart = position * stride;
    const pivotFactor = -1 / response[position];
    const { slots, amounts } = this;
    let count = 0;
    let pivotWeight = 0;
    for (let slot = 0; slot < width; slot++) {
      const entry = table[pivotStart + slot] * pivotFactor;
      if (Math.abs(entry) > NOISE) {
        table[pivotStart + slot] = entry;
        pivotWeight += entry * entry;
        slots[count] = slot;
        amounts[count++] = entry;
      } else {
        table[pivotStart + slot] = 0;
      }
    }
    weights[position] = pivotWeight + (entering >= columnCount ? 1 : NOISE);

    // Row r ← row r + response[r] · pivot row, and |r + f · p|² = |r|² + f · (2 r · p + f |p|²).
    let touched = 0;
    for (let other = 0; other < rowCount; other++) {
      const factor = response[other];
      if (other === position || Math.abs(factor) <= NOISE) continue;
      const start = other * stride;
      let product = 0;
      for (let term = 0; term < count; term++) {
        const at = start + slots[term];
        const amount = amounts[term];
        const entry = table[at];
        product += entry * amount;
        table[at] = entry + factor * amount;
      }
      const kept = entering >= columnCount ? weights[other] - factor * factor : weights[other];
      const weight = kept + factor * (2 * product + factor * pivotWeight);
      weights[other] = weight > 1e-4 * weights[other] ? weight : this.measure(other);
      touched++;
    }
    this.meter.spent += 2 * touched * (count + 4) + 4 * (rowCount + width);
  }

  /** Shares this basis's arrays. */
  state(): BasisState {
    return { table: this.table, weights: this.weights, order: this.order, tightCount: this.tightCount };
  }

  load(state: BasisState): void {
    this.table.set(state.table);
    this.weights.set(state.weights);
    this.order.set(state.order);
    this.tightCount = state.tightCount;
  }

  private measure(position: number): number {
    let weight = this.variableAt[position] >= this.relaxation.columnCount ? 1 : NOISE;
    for (let slot = 0; slot < this.tightCount; slot++)
      weight += this.table[position * this.stride + slot] ** 2;
    return weight;
  }

  private addTableColumns(count: number): void {
    const { table, stride, response, slots, amounts } = this;
    for (let position = 0; position < response.length; position++) {
      const start = position * stride;
      let sum = 0;
      for (let term = 0; term < count; term++) sum += table[start + slots[term]] * amounts[term];
      response[position] += sum;
    }
    this.meter.spent += response.length * (3 + 1.5 * count);
  }

  private releaseRow(row: number): void {
    const { table, stride, tightRows, slotOf } = this;
    const slot = slotOf[row];
    const last = --this.tightCount;
    for (let start = 0; start < table.length; start += stride) table[start + slot] = table[start + last];
    tightRows[slot] = tightRows[last];
    slotOf[tightRows[slot]] = slot;
  }

  private holdRow(row: number, position: number): void {
    const { table, stride } = this;
    const slot = this.tightCount++;
    for (let at = slot; at < table.length; at += stride) table[at] = 0;
    table[position * stride + slot] = -1;
    this.tightRows[slot] = row;
    this.slotOf[row] = slot;
  }
}

import type { IntegerModel } from '../../integer';
import type { Box, Relaxation } from '../lp/relaxation';
import type { WorkMeter } from '../work-meter';

/** Bounds stay within this, so that they and their differences are exact doubles. */
export const LARGEST_BOUND = 2 ** 50;
const EXACT_SUMS = 2 ** 52;
const SWEEP_WORK_PER_TERM = 30;

/**
 * The box at hand. Side `j` is the lower bound of column `j`, and side `n + j` its upper bound.
 * It notes which sides moved and which rows are worth another look.
 */
export class Domain implements Box {
  readonly sides: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** A side may be listed more than once. */
  movedSides: number[] = [];
  private readonly queue: Int32Array;
  private readonly isQueued: Uint8Array;
  private queued = 0;

  constructor(
    private readonly relaxation: Relaxation,
    private readonly meter: WorkMeter,
  ) {
    const { columnCount, rowCount } = relaxation;
    this.sides = new Float64Array(2 * columnCount);
    this.lower = this.sides.subarray(0, columnCount);
    this.upper = this.sides.subarray(columnCount);
    this.queue = new Int32Array(rowCount);
    this.isQueued = new Uint8Array(rowCount);
  }

  get isBounded(): boolean {
    return this.sides.every(Number.isFinite);
  }

  load(sides: Float64Array): void {
    this.sides.set(sides);
    this.movedSides.length = 0;
    while (this.queued > 0) this.isQueued[this.queue[--this.queued]] = 0;
  }

  /** False if the box is then empty. */
  raiseLower(column: number, value: number): boolean {
    if (value > this.upper[column]) return false;
    if (value > this.lower[column] && Math.abs(value) <= LARGEST_BOUND) this.move(column, column, value);
    return true;
  }

  /** False if the box is then empty. */
  dropUpper(column: number, value: number): boolean {
    if (value < this.lower[column]) return false;
    if (value < this.upper[column] && Math.abs(value) <= LARGEST_BOUND) {
      this.move(this.lower.length + column, column, value);
    }
    return true;
  }

  /** Cuts off the values at which a column alone would use up more than `room`, by `SafeBound`'s slopes. */
  fixByReducedCost(slopes: Float64Array, room: number): void {
    const { lower, upper } = this;
    const { liveColumns } = this.relaxation;
    const safeRoom = room * (1 + 8 * Number.EPSILON);
    for (let live = 0; live < liveColumns.length; live++) {
      const column = liveColumns[live];
      const slope = Math.abs(slopes[column]);
      if (!(slope * (upper[column] - lower[column]) > safeRoom)) continue;
      const steps = Math.floor(safeRoom / slope);
      if (slopes[column] > 0) this.dropUpper(column, lower[column] + steps);
      else this.raiseLower(column, upper[column] - steps);
    }
  }

  queueAllRows(): void {
    for (let row = 0; row < this.queue.length; row++) this.enqueue(row);
  }

  /** Tightens the box by the queued rows, within the work of a few sweeps. False if it is empty. */
  propagate(): boolean {
    let isFeasible = true;
    const deadline =
      this.meter.spent +
      SWEEP_WORK_PER_TERM * (this.relaxation.byRow.values.length + 4 * this.queue.length + 20);
    while (this.queued > 0) {
      const row = this.queue[--this.queued];
      if (isFeasible && this.meter.spent < deadline) isFeasible = this.propagateRow(row);
      this.isQueued[row] = 0;
    }
    return isFeasible;
  }

  private enqueue(row: number): void {
    if (this.isQueued[row] === 1) return;
    this.isQueued[row] = 1;
    this.queue[this.queued++] = row;
  }

  /** Queues the rows that the move brings closer to one of their limits. */
  private move(side: number, column: number, value: number): void {
    const { byColumn, rowLower, rowUpper } = this.relaxation;
    this.sides[side] = value;
    this.movedSides.push(side);
    for (let entry = byColumn.starts[column]; entry < byColumn.starts[column + 1]; entry++) {
      const row = byColumn.indices[entry];
      const raisesActivity = byColumn.values[entry] > 0 === (side === column);
      if (raisesActivity ? rowUpper[row] < Infinity : rowLower[row] > -Infinity) this.enqueue(row);
    }
  }

  private propagateRow(row: number): boolean {
    const { rowLower, rowUpper } = this.relaxation;
    if (rowUpper[row] < Infinity && !this.propagateSide(row, 1, rowUpper[row])) return false;
    return rowLower[row] === -Infinity || this.propagateSide(row, -1, -rowLower[row]);
  }

  /** Applies `sign · row ≤ limit`. Sums of integers below 2^52 are exact, and larger ones are given a margin. */
  private propagateSide(row: number, sign: number, limit: number): boolean {
    const { lower, upper } = this;
    const { starts, indices, values } = this.relaxation.byRow;
    const start = starts[row];
    const end = starts[row + 1];
    let room = limit;
    let size = Math.abs(limit);
    let widestSwing = 0;
    let openEntry = -1;
    this.meter.spent += 5 * (end - start + 4);
    for (let entry = start; entry < end; entry++) {
      const column = indices[entry];
      const coefficient = sign * values[entry];
      const least = coefficient * (coefficient > 0 ? lower[column] : upper[column]);
      if (least === -Infinity) {
        if (openEntry >= 0) return true;
        openEntry = entry;
        continue;
      }
      room -= least;
      size += Math.abs(least);
      const swing = Math.abs(coefficient) * (upper[column] - lower[column]);
      if (swing > widestSwing) widestSwing = swing;
    }
    if (size >= EXACT_SUMS * this.relaxation.rowScale[row]) room += size * (end - start + 8) * Number.EPSILON;

    if (openEntry >= 0) {
      const coefficient = sign * values[openEntry];
      const most = Math.floor(room / Math.abs(coefficient));
      if (Math.abs(most) > LARGEST_BOUND) return true;
      return coefficient > 0
        ? this.dropUpper(indices[openEntry], most + 0)
        : this.raiseLower(indices[openEntry], 0 - most);
    }
    if (room < 0) return false;
    if (widestSwing <= room) return true;
    for (let entry = start; entry < end; entry++) {
      const column = indices[entry];
      const coefficient = sign * values[entry];
      if (Math.abs(coefficient) * (upper[column] - lower[column]) <= room) continue;
      const steps = Math.floor(room / Math.abs(coefficient));
      if (coefficient > 0) this.dropUpper(column, lower[column] + steps);
      else this.raiseLower(column, upper[column] - steps);
    }
    return true;
  }
}

/** A bound too far out for doubles is left off, which only relaxes the model. */
export function sidesOf({ columns }: IntegerModel): Float64Array {
  const sides = new Float64Array(2 * columns.length);
  columns.forEach(({ lower, upper }, column) => {
    sides[column] = lower === null || lower < -LARGEST_BOUND ? -Infinity : Number(lower);
    sides[columns.length + column] = upper === null || upper > LARGEST_BOUND ? Infinity : Number(upper);
  });
  return sides;
}

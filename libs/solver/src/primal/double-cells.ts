import type { Int } from '@primalq/problems';
import { type Cells, FREE, gainIn, type Side, sideOf } from './cells';

const MAX_SAFE = Number.MAX_SAFE_INTEGER;

/** The entries of one row or column that are not zero. */
class Nonzeros {
  positions = new Int32Array(256);
  values = new Float64Array(256);
  count = 0;

  gather(cells: Float64Array, first: number, stride: number, length: number): void {
    if (length > this.positions.length) {
      this.positions = new Int32Array(2 * length);
      this.values = new Float64Array(2 * length);
    }
    const { positions, values } = this;
    let count = 0;
    // Zeros are written over, not skipped: no processor can predict where they stand.
    for (let position = 0, at = first; position < length; position++, at += stride) {
      const entry = cells[at];
      positions[count] = position;
      values[count] = entry;
      count += Number(entry !== 0);
    }
    this.count = count;
  }

  largest(): number {
    const { values, count } = this;
    let largest = 0;
    for (let at = 0; at < count; at++) if (Math.abs(values[at]) > largest) largest = Math.abs(values[at]);
    return largest;
  }
}

/** Shared by all tableaus, since they hold nothing between two cuts. */
const pivotEntries = new Nonzeros();
const sourceEntries = new Nonzeros();

/**
 * Entries as doubles. Each is a safe integer, and a cut is made only if `largest + |multiple| · |entry|`
 * is safe too, so no sum or product in it is ever rounded.
 */
export class DoubleCells implements Cells {
  largest = 0;
  tieWork = 0;

  constructor(
    readonly values: Float64Array,
    private readonly height: number,
  ) {}

  leastColumn(width: number): number {
    const { values, height } = this;
    let least = 0;
    let leastCost = 0;
    let leastWeight = 1;
    this.tieWork = 0;
    for (let column = 1, top = height; column < width; column++, top += height) {
      const weight = values[top + height - 1];
      const cost = values[top];
      // Rounding keeps order, so products that differ as doubles differ in the same way exactly.
      const own = cost * leastWeight;
      const other = leastCost * weight;
      if (own > other || weight <= 0 || cost >= 0) continue;
      if (own === other && !this.precedes(top, least * height)) continue;
      least = column;
      leastCost = cost;
      leastWeight = weight;
    }
    return least;
  }

  listCandidates(column: number, ranges: readonly Int[], sides: Side[]): number {
    const { values } = this;
    pivotEntries.gather(values, column * this.height, 1, this.height);
    const { positions: rows, values: entries } = pivotEntries;
    let fewestSteps = Infinity;
    let count = 0;
    for (let at = 0; at < pivotEntries.count; at++) {
      const row = rows[at];
      const entry = entries[at];
      const range = ranges[row] as number;
      if (range === FREE) continue;
      const steps = Math.floor((entry > 0 ? values[row] : values[row] - range) / entry);
      if (steps > fewestSteps) continue;
      if (steps < fewestSteps) {
        fewestSteps = steps;
        count = 0;
      }
      sides[count++] = sideOf(row, entry < 0);
    }
    return count;
  }

  gainOfCut(row: number, pivotColumn: number, width: number): number {
    const { values, height } = this;
    const pivot = values[pivotColumn * height + row];
    const pivotCost = values[pivotColumn * height];
    let gain = 0;
    for (let top = height; top < width * height; top += height)
      gain += gainIn(values[top], values[top + row], pivotCost, pivot);
    return gain;
  }

  cut(row: number, pivotColumn: number, steps: Int, width: number): number {
    if (typeof steps !== 'number') return 0;
    const { values, height } = this;
    const pivotTop = pivotColumn * height;
    pivotEntries.gather(values, pivotTop, 1, height);
    sourceEntries.gather(values, height + row, height, width - 1);
    const pivot = values[pivotTop + row];
    const largestMultiple = Math.max(Math.abs(steps), Math.ceil(sourceEntries.largest() / Math.abs(pivot)));
    const growth = largestMultiple * pivotEntries.largest();
    if (this.largest + growth > MAX_SAFE) this.measure(width);
    if (this.largest + growth > MAX_SAFE) return 0;
    this.largest += growth;

    let changed = 0;
    for (let at = 0; at < sourceEntries.count; at++) {
      const column = 1 + sourceEntries.positions[at];
      if (column === pivotColumn) continue;
      const multiple = Math.floor(sourceEntries.values[at] / pivot);
      if (multiple === 0) continue;
      this.subtractPivotColumn(column * height, multiple);
      changed++;
    }
    if (steps !== 0) this.subtractPivotColumn(0, steps);
    const { positions: rows, values: entries, count } = pivotEntries;
    for (let at = 0; at < count; at++) values[pivotTop + rows[at]] = -entries[at];
    return 2 * changed * count + 4 * (width + height);
  }

  private subtractPivotColumn(top: number, multiple: number): void {
    const { values } = this;
    const { positions: rows, values: entries, count } = pivotEntries;
    for (let at = 0; at < count; at++) values[top + rows[at]] -= multiple * entries[at];
  }

  /** Whether the column at `top` is lexicographically less than that at `otherTop`, each over its `a_Lj`. */
  private precedes(top: number, otherTop: number): boolean {
    const { values, height } = this;
    const weight = values[top + height - 1];
    const otherWeight = values[otherTop + height - 1];
    let difference = 0;
    let row = 0;
    for (; difference === 0 && row < height; row++) {
      const own = values[top + row] * otherWeight;
      difference = own - values[otherTop + row] * weight;
      if (difference !== 0 || Math.abs(own) <= MAX_SAFE) continue;
      difference = Number(
        BigInt(values[top + row]) * BigInt(otherWeight) - BigInt(values[otherTop + row]) * BigInt(weight),
      );
    }
    this.tieWork += 2 * row;
    return difference < 0;
  }

  /** Replaces the running bound, which only ever rises, by the true largest entry. */
  private measure(width: number): void {
    const { values, height } = this;
    let largest = 0;
    for (let at = 0; at < width * height; at++) largest = Math.max(largest, Math.abs(values[at]));
    this.largest = largest;
  }
}

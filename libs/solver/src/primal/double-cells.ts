import type { Int } from '@primalq/problems';
import { type Cells, FREE, type Side, sideOf } from './cells';

const MAX_SAFE = Number.MAX_SAFE_INTEGER;

/** Positions and values of a row's or a column's entries that are not zero. */
class Nonzeros {
  offsets = new Int32Array(256);
  values = new Float64Array(256);
  count = 0;
  largest = 0;

  reserve(capacity: number): void {
    if (capacity <= this.offsets.length) return;
    this.offsets = new Int32Array(2 * capacity);
    this.values = new Float64Array(2 * capacity);
  }
}

/** Shared by all tableaus, since they hold nothing between two cuts. */
const pivotEntries = new Nonzeros();
const multiples = new Nonzeros();

/**
 * Entries as doubles. Each is a safe integer, and a cut is made only if `largest + |multiple| · |entry|`
 * is safe too, so no sum or product in it is ever rounded.
 */
export class DoubleCells implements Cells {
  largest = 0;

  constructor(
    readonly values: Float64Array,
    private readonly height: number,
  ) {}

  leastColumn(width: number): number {
    const { values, height } = this;
    let least = 0;
    let leastCost = 0;
    let leastWeight = 0;
    for (let column = 1, top = height; column < width; column++, top += height) {
      const weight = values[top + height - 1];
      if (weight <= 0) continue;
      const cost = values[top];
      if (least !== 0) {
        // Rounding keeps order, so products that differ as doubles differ in the same way exactly.
        const own = cost * leastWeight;
        const other = leastCost * weight;
        if (own > other || (own === other && !this.precedes(top, least * height))) continue;
      }
      least = column;
      leastCost = cost;
      leastWeight = weight;
    }
    return least;
  }

  listCandidates(column: number, ranges: readonly Int[], sides: Side[]): number {
    const { values, height } = this;
    const top = column * height;
    let fewestSteps = Infinity;
    let count = 0;
    for (let row = 1; row < height; row++) {
      const entry = values[top + row];
      if (entry === 0) continue;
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

  cut(row: number, column: number, steps: Int, width: number): number {
    if (typeof steps !== 'number') return 0;
    this.gatherPivotEntries(column);
    this.gatherMultiples(row, column, steps, width);
    const growth = multiples.largest * pivotEntries.largest;
    if (this.largest + growth > MAX_SAFE) this.measure(width);
    if (this.largest + growth > MAX_SAFE) return 0;
    this.largest += growth;

    const { values } = this;
    const { offsets: rows, values: entries, count } = pivotEntries;
    const { offsets: tops, values: factors, count: columns } = multiples;
    for (let changed = 0; changed < columns; changed++) {
      const top = tops[changed];
      const multiple = factors[changed];
      for (let at = 0; at < count; at++) values[top + rows[at]] -= multiple * entries[at];
    }
    const pivotTop = column * this.height;
    for (let at = 0; at < count; at++) values[pivotTop + rows[at]] = -entries[at];
    return columns * count + 4 * (width + this.height);
  }

  /** Whether the column at `top` is lexicographically less than that at `otherTop`, each over its `a_Lj`. */
  private precedes(top: number, otherTop: number): boolean {
    const { values, height } = this;
    const weight = values[top + height - 1];
    const otherWeight = values[otherTop + height - 1];
    for (let row = 0; row < height; row++) {
      const own = values[top + row] * otherWeight;
      const other = values[otherTop + row] * weight;
      if (own !== other) return own < other;
      if (Math.abs(own) <= MAX_SAFE) continue;
      const difference =
        BigInt(values[top + row]) * BigInt(otherWeight) - BigInt(values[otherTop + row]) * BigInt(weight);
      if (difference !== 0n) return difference < 0n;
    }
    return false;
  }

  private gatherPivotEntries(column: number): void {
    const { values, height } = this;
    pivotEntries.reserve(height);
    const { offsets: rows, values: entries } = pivotEntries;
    const top = column * height;
    let count = 0;
    let largest = 0;
    for (let row = 0; row < height; row++) {
      const entry = values[top + row];
      if (entry === 0) continue;
      rows[count] = row;
      entries[count++] = entry;
      if (Math.abs(entry) > largest) largest = Math.abs(entry);
    }
    pivotEntries.count = count;
    pivotEntries.largest = largest;
  }

  private gatherMultiples(row: number, pivotColumn: number, steps: number, width: number): void {
    const { values, height } = this;
    multiples.reserve(width);
    const { offsets: tops, values: factors } = multiples;
    const pivot = values[pivotColumn * height + row];
    tops[0] = 0;
    factors[0] = steps;
    let count = steps === 0 ? 0 : 1;
    let largest = Math.abs(steps);
    for (let column = 1, top = height; column < width; column++, top += height) {
      const entry = values[top + row];
      if (entry === 0 || column === pivotColumn) continue;
      const multiple = Math.floor(entry / pivot);
      if (multiple === 0) continue;
      tops[count] = top;
      factors[count++] = multiple;
      if (Math.abs(multiple) > largest) largest = Math.abs(multiple);
    }
    multiples.count = count;
    multiples.largest = largest;
  }

  /** Replaces the running bound, which only ever rises, by the true largest entry. */
  private measure(width: number): void {
    const { values, height } = this;
    let largest = 0;
    for (let at = 0; at < width * height; at++) largest = Math.max(largest, Math.abs(values[at]));
    this.largest = largest;
  }
}

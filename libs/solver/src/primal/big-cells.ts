import { exact, type Int } from '@primalq/problems';
import { floorDivide, magnitude } from '../integer';
import { type Cells, FREE, gainIn, type Side, sideOf, UNLIMITED } from './cells';

const { multiply, negate, subtract } = exact;

/** An operation on these entries costs about this many on doubles. */
const WORK_PER_ENTRY = 60;

/** Entries of any size: those past 2^53 are BigInts. It makes the same choices as `DoubleCells`. */
export class BigCells implements Cells {
  tieWork = 0;

  constructor(
    readonly values: Int[],
    private readonly height: number,
    public largest: Int,
  ) {}

  leastColumn(width: number): number {
    const { values, height } = this;
    let least = 0;
    this.tieWork = 0;
    for (let column = 1; column < width; column++) {
      if (values[column * height] >= 0 || values[(column + 1) * height - 1] <= 0) continue;
      if (least === 0 || this.precedes(column * height, least * height)) least = column;
    }
    return least;
  }

  listCandidates(column: number, ranges: readonly Int[], sides: Side[]): number {
    const { values, height } = this;
    let fewestSteps: Int = Infinity;
    let count = 0;
    for (let row = 1; row < height; row++) {
      const entry = values[column * height + row];
      if (entry === 0 || ranges[row] === FREE || (entry < 0 && ranges[row] === UNLIMITED)) continue;
      const steps = floorDivide(entry > 0 ? values[row] : subtract(values[row], ranges[row]), entry);
      if (steps > fewestSteps) continue;
      if (steps < fewestSteps) count = 0;
      fewestSteps = steps;
      sides[count++] = sideOf(row, entry < 0);
    }
    return count;
  }

  gainOfCut(row: number, pivotColumn: number, width: number): number {
    const { values, height } = this;
    const pivot = Number(values[pivotColumn * height + row]);
    const pivotCost = Number(values[pivotColumn * height]);
    let gain = 0;
    for (let top = height; top < width * height; top += height)
      gain += gainIn(Number(values[top]), Number(values[top + row]), pivotCost, pivot);
    return gain;
  }

  cut(row: number, pivotColumn: number, steps: Int, width: number): number {
    const { values, height } = this;
    const pivotTop = pivotColumn * height;
    const rows: number[] = [];
    for (let at = 0; at < height; at++) if (values[pivotTop + at] !== 0) rows.push(at);

    let operations = width + height;
    for (let column = 0, top = 0; column < width; column++, top += height) {
      if (column === pivotColumn) continue;
      const multiple = column === 0 ? steps : floorDivide(values[top + row], values[pivotTop + row]);
      if (multiple === 0) continue;
      for (const at of rows) {
        const entry = lessProduct(values[top + at], multiple, values[pivotTop + at]);
        values[top + at] = entry;
        if (magnitude(entry) > this.largest) this.largest = magnitude(entry);
      }
      operations += rows.length;
    }
    for (const at of rows) values[pivotTop + at] = negate(values[pivotTop + at]);
    return operations * WORK_PER_ENTRY;
  }

  private precedes(top: number, otherTop: number): boolean {
    const { values, height } = this;
    for (let row = 0; row < height; row++) {
      const own = multiply(values[top + row], values[otherTop + height - 1]);
      const other = multiply(values[otherTop + row], values[top + height - 1]);
      this.tieWork += WORK_PER_ENTRY;
      if (own !== other) return own < other;
    }
    return false;
  }
}

function lessProduct(entry: Int, multiple: Int, factor: Int): Int {
  return typeof entry === 'number' && typeof multiple === 'number' && typeof factor === 'number'
    ? subtract(entry, multiply(multiple, factor))
    : exact.fromBigInt(BigInt(entry) - BigInt(multiple) * BigInt(factor));
}

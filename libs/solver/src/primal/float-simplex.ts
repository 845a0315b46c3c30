import { giveBack, takeZeros } from './buffer-pool';
import { FREE, rowOf, type Side, sideOf, UNLIMITED } from './cells';
import type { Tableau } from './tableau';

const TOLERANCE = 1e-9;
const NOISE = 1e-13;
const PIVOTS_PER_COLUMN = 6;
const HAIR = 1e-6;
const GOLDEN_RATIO = 0.618034;

export interface Estimate {
  /** The value of each of the tableau's rows. */
  readonly values: readonly number[];
  readonly duals: readonly { readonly side: Side; readonly weight: number }[];
}

/**
 * The optimum of `−Σ costs[j] · t_j` over a tableau's relaxation, from the simplex method in doubles; null if
 * it finds none. It is only a suggestion: no bound or verdict rests on it without an exact check.
 */
export function* estimateOptimum(
  tableau: Tableau,
  costs: readonly number[],
): Generator<number, Estimate | null> {
  const simplex = new FloatSimplex(tableau);
  for (let column = 0; column < tableau.width; column++) yield simplex.load(column, costs[column]);
  let column = simplex.enteringColumn();
  for (let pivots = PIVOTS_PER_COLUMN * (tableau.width + 4); column !== 0 && pivots > 0; pivots--) {
    const side = simplex.blockingSide(column);
    if (side === null) break;
    yield simplex.pivot(side, column);
    column = simplex.enteringColumn();
  }
  const estimate = column === 0 ? simplex.estimate() : null;
  giveBack(simplex.values);
  return estimate;
}

/** Has the tableau's rows, and under them a row for each `t_j ≥ 0`. */
class FloatSimplex {
  private readonly height: number;
  readonly values: Float64Array;
  private readonly ranges: number[];
  private readonly nonbasic: Side[];
  private readonly pivotRows: number[] = [];

  constructor(private readonly tableau: Tableau) {
    this.ranges = tableau.ranges.map(Number).concat(tableau.labels.map(() => UNLIMITED));
    this.height = this.ranges.length;
    this.values = takeZeros(this.height * tableau.width);
    this.nonbasic = tableau.labels.map((_, column) => sideOf(tableau.height + column, false));
  }

  load(column: number, cost: number): number {
    const { tableau, values, height, ranges } = this;
    for (let row = 0; row < tableau.height; row++)
      values[column * height + row] = Number(tableau.at(row, column));
    if (column > 0) {
      values[column * height] = cost;
      values[column * height + tableau.height + column] = -1;
      return 2 * height;
    }
    // Each row is widened by a different hair, so that no pivot is degenerate.
    for (let row = 1; row < height; row++) {
      const hair = HAIR * (1 + ((row * GOLDEN_RATIO) % 1));
      values[row] += hair;
      if (ranges[row] !== FREE) ranges[row] += 2 * hair;
    }
    return 2 * height;
  }

  enteringColumn(): number {
    let best = 0;
    let steepest = -TOLERANCE;
    for (let column = 1; column < this.nonbasic.length; column++) {
      const cost = this.values[column * this.height];
      if (cost >= steepest) continue;
      best = column;
      steepest = cost;
    }
    return best;
  }

  blockingSide(column: number): Side | null {
    const { values, height, ranges } = this;
    let best: Side | null = null;
    let least = Infinity;
    for (let row = 1; row < height; row++) {
      const entry = values[column * height + row];
      if (Math.abs(entry) <= TOLERANCE || ranges[row] === FREE) continue;
      const ratio = (entry > 0 ? values[row] : values[row] - ranges[row]) / entry;
      if (ratio >= least) continue;
      best = sideOf(row, entry < 0);
      least = ratio;
    }
    return best;
  }

  pivot(side: Side, pivotColumn: number): number {
    const { values, height, pivotRows } = this;
    const row = rowOf(side);
    const pivotTop = pivotColumn * height;
    const pivot = values[pivotTop + row];
    let count = 0;
    for (let at = 0; at < height; at++) if (values[pivotTop + at] !== 0) pivotRows[count++] = at;
    let work = 4 * (height + this.nonbasic.length);
    for (let top = 0; top < values.length; top += height) {
      const entry = top === 0 && pivot < 0 ? values[row] - this.ranges[row] : values[top + row];
      if (top === pivotTop || Math.abs(entry) < NOISE) continue;
      const multiple = entry / pivot;
      for (let at = 0; at < count; at++)
        values[top + pivotRows[at]] -= multiple * values[pivotTop + pivotRows[at]];
      work += 2 * count;
    }
    for (let at = 0; at < count; at++) values[pivotTop + pivotRows[at]] /= -Math.abs(pivot);
    this.nonbasic[pivotColumn] = side;
    return work;
  }

  estimate(): Estimate {
    const duals = this.nonbasic
      .map((side, column) => ({ side, weight: this.values[column * this.height] }))
      .filter(({ side, weight }) => rowOf(side) < this.tableau.height && weight > 0);
    return { values: this.tableau.ranges.map((_, row) => this.values[row]), duals };
  }
}

import type { WorkMeter } from '../work-meter';
import type { Box, Relaxation } from './relaxation';

/** Smaller multipliers count as zero, so that no product underflows. */
const LEAST_MULTIPLIER = 1e-40;

/**
 * Lower bounds that rounding cannot spoil (Neumaier and Shcherbina).
 *
 * For any multipliers y and r = c − Aᵀy, every point of the box that meets the rows has
 * c·x = y·Ax + r·x ≥ Σ y_i b_i + Σ min(r_j l_j, r_j u_j), where b_i is the side of row i that y_i's sign picks.
 * A sum of k products, of numbers that were each rounded once, is off by less than (k + 2) · 2^-52 times the sum of
 * their sizes. That much is given up on each r_j and on the total.
 */
export class SafeBound {
  /** The caller fills this in. Any values give a valid bound; good ones give a tight bound. */
  readonly multipliers: Float64Array;
  /**
   * After `lowerBound`, in the model's units: where positive, the cost rises by at least this for each step of the
   * column above its lower bound; where negative, for each step below its upper bound.
   */
  readonly slopes: Float64Array;
  private readonly sizes: Float64Array;
  private readonly roundoff: number;

  constructor(
    private readonly relaxation: Relaxation,
    private readonly meter: WorkMeter,
  ) {
    const { rowCount, columnCount } = relaxation;
    this.multipliers = new Float64Array(rowCount);
    this.slopes = new Float64Array(columnCount);
    this.sizes = new Float64Array(columnCount);
    this.roundoff = (rowCount + columnCount + 8) * Number.EPSILON;
  }

  /** In the model's units; −Infinity where the multipliers prove nothing. */
  lowerBound(box: Box): number {
    return this.evaluate(box, 1) / this.relaxation.costScale;
  }

  /** With no costs, a positive bound is a contradiction. */
  provesEmpty(box: Box): boolean {
    return this.evaluate(box, 0) > 0;
  }

  private evaluate({ lower, upper }: Box, costWeight: number): number {
    const { multipliers, slopes, sizes, roundoff } = this;
    const { rowCount, rowLower, rowUpper, liveColumns, cost, costOffset, costScale } = this.relaxation;
    const { starts, indices, values } = this.relaxation.byRow;
    let total = costWeight * costOffset;
    let totalSize = Math.abs(total);
    let work = 10 * liveColumns.length + 3 * rowCount;
    for (let live = 0; live < liveColumns.length; live++) {
      const column = liveColumns[live];
      slopes[column] = costWeight * cost[column];
      sizes[column] = Math.abs(slopes[column]);
    }

    for (let row = 0; row < rowCount; row++) {
      const multiplier = multipliers[row];
      if (!(Math.abs(multiplier) > LEAST_MULTIPLIER)) continue;
      const term = multiplier * (multiplier > 0 ? rowLower[row] : rowUpper[row]);
      if (term === -Infinity) continue;
      total += term;
      totalSize += Math.abs(term);
      const end = starts[row + 1];
      for (let entry = starts[row]; entry < end; entry++) {
        const column = indices[entry];
        const product = multiplier * values[entry];
        slopes[column] -= product;
        sizes[column] += Math.abs(product);
      }
      work += 3 * (end - starts[row]);
    }

    const unscale = 1 / costScale;
    for (let live = 0; live < liveColumns.length; live++) {
      const column = liveColumns[live];
      const slope = slopes[column];
      const error = roundoff * sizes[column];
      let term = 0;
      if (slope > error) {
        term = slope * lower[column] - error * Math.abs(lower[column]);
        slopes[column] = (slope - error) * unscale;
      } else if (slope < -error) {
        term = slope * upper[column] - error * Math.abs(upper[column]);
        slopes[column] = (slope + error) * unscale;
      } else {
        if (error !== 0) term = -2 * error * Math.max(-lower[column], upper[column]);
        slopes[column] = 0;
      }
      total += term;
      totalSize += Math.abs(term);
    }
    this.meter.spent += work;
    const bound = total - roundoff * totalSize;
    return Number.isFinite(bound) ? bound : -Infinity;
  }
}

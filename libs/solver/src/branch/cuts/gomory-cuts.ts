import type { DualSimplex } from '../lp/dual-simplex';
import type { Box } from '../lp/relaxation';
import type { WorkMeter } from '../work-meter';
import { type Cut, cutOf } from './cut';

/** Multipliers are rounded to multiples of one over this. */
const MODULUS = 2 ** 30;
/** The cut's right side before its terms are moved back to the columns. */
const UNIT = 2 ** 20;
const LEAST_FRACTION = 0.02;
/** A term that can add less than this is replaced by its worst case. */
const NEGLIGIBLE = UNIT / 2000;

/**
 * Gomory's mixed-integer cuts, derived in integers so that they hold whatever errors the tableau has.
 *
 * With integer multipliers Y, the identity Σ Y_i s_i − Σ (YᵀA)_j x_j = 0 holds exactly for the rows' activities s.
 * Measure each variable from a bound, as an integer t ≥ 0, and reduce modulo M: Σ f_v t_v ≡ f_0. Then
 * Σ min(f_v / f_0, (M − f_v) / (M − f_0)) · t_v ≥ 1, and rounding those coefficients up keeps it true.
 */
export class GomoryCuts {
  private readonly multipliers: Float64Array;
  /** For columns, then for the rows' activities. */
  private readonly residues: Float64Array;
  private readonly origins: Float64Array;
  private readonly directions: Int8Array;
  private readonly ranges: Float64Array;
  private readonly coefficients: Float64Array;
  /** The sum of the sizes of all that was computed for this cut. While it is below 2^53, nothing was rounded. */
  private size = 0;

  constructor(
    private readonly simplex: DualSimplex,
    private readonly root: Box,
    private readonly meter: WorkMeter,
  ) {
    const { columnCount, rowCount, rowLower, rowUpper, rowScale, liveColumns } = simplex.relaxation;
    this.multipliers = new Float64Array(rowCount);
    this.coefficients = new Float64Array(columnCount);
    this.residues = new Float64Array(columnCount + rowCount);
    this.origins = new Float64Array(columnCount + rowCount);
    this.ranges = new Float64Array(columnCount + rowCount);
    this.directions = new Int8Array(columnCount + rowCount);
    for (const column of liveColumns) this.measure(column, root.lower[column], root.upper[column], 1);
    for (let row = 0; row < rowCount; row++) {
      this.measure(columnCount + row, rowLower[row], rowUpper[row], rowScale[row]);
    }
  }

  /** The cut from the tableau row of a basic column. */
  cutFrom(column: number): Cut | null {
    const { residues, origins, directions, ranges, coefficients } = this;
    const { columnCount } = this.simplex.relaxation;
    this.meter.spent += 30 * residues.length;
    const target = this.combineRows(column);
    if (!(target > LEAST_FRACTION * MODULUS && target < (1 - LEAST_FRACTION) * MODULUS)) return null;

    let least = UNIT;
    this.size = 0;
    coefficients.fill(0);
    for (let variable = 0; variable < residues.length; variable++) {
      if (residues[variable] === 0 || ranges[variable] === 0) continue;
      const residue = directions[variable] > 0 ? residues[variable] : MODULUS - residues[variable];
      const share = Math.min(residue / target, (MODULUS - residue) / (MODULUS - target));
      const weight = Math.floor(UNIT * share + 1e-6) + 1;
      if (weight * ranges[variable] <= NEGLIGIBLE / 20) {
        least -= weight * ranges[variable];
        continue;
      }
      const factor = weight * directions[variable];
      least += factor * origins[variable];
      this.size += Math.abs(factor * origins[variable]) + weight;
      if (variable < columnCount) coefficients[variable] += factor;
      else this.size += this.addRow(coefficients, variable - columnCount, factor);
    }
    return this.collect(least);
  }

  private measure(variable: number, lower: number, upper: number, scale: number): void {
    const value = this.simplex.values[variable];
    const isFromLower = value - lower <= upper - value;
    this.origins[variable] = (isFromLower ? lower : upper) / scale;
    this.directions[variable] = isFromLower ? 1 : -1;
    this.ranges[variable] = (upper - lower) / scale;
  }

  /** Fills in the residues and gives f_0, or NaN if that cannot be done exactly. */
  private combineRows(column: number): number {
    const { multipliers, residues, origins } = this;
    const { basis, relaxation } = this.simplex;
    const { columnCount, rowScale } = relaxation;
    let size = 0;
    basis.multipliersOf(basis.positionOf[column], 1, multipliers);
    residues.fill(0);
    for (let row = 0; row < multipliers.length; row++) {
      const multiplier = multipliers[row] * rowScale[row];
      const rounded = Math.round((multiplier - Math.round(multiplier)) * MODULUS);
      if (rounded === 0) continue;
      residues[columnCount + row] = rounded;
      size += this.addRow(residues, row, -rounded);
    }
    if (!(size <= Number.MAX_SAFE_INTEGER)) return Number.NaN;

    let target = 0;
    for (let variable = 0; variable < residues.length; variable++) {
      if (residues[variable] === 0) continue;
      // Bitwise operators work modulo 2^32, exactly, on any safe integer.
      residues[variable] &= MODULUS - 1;
      if (residues[variable] === 0) continue;
      if (!Number.isSafeInteger(origins[variable])) return Number.NaN;
      target = (target - Math.imul(residues[variable], origins[variable])) & (MODULUS - 1);
    }
    return target;
  }

  /** Adds `factor` times the row's integer coefficients, and gives the sum of the sizes of those products. */
  private addRow(sums: Float64Array, row: number, factor: number): number {
    const { byRow, rowScale } = this.simplex.relaxation;
    const unscaled = factor / rowScale[row];
    let size = 0;
    for (let entry = byRow.starts[row]; entry < byRow.starts[row + 1]; entry++) {
      const product = unscaled * byRow.values[entry];
      sums[byRow.indices[entry]] += product;
      size += Math.abs(product);
    }
    this.meter.spent += 3 * (byRow.starts[row + 1] - byRow.starts[row]);
    return size;
  }

  /** Turns `coefficients · x ≥ least` into a cut, without its negligible terms. */
  private collect(least: number): Cut | null {
    const { lower, upper } = this.root;
    const columns: number[] = [];
    const kept: number[] = [];
    let limit = -least;
    for (const column of this.simplex.relaxation.liveColumns) {
      const coefficient = -this.coefficients[column];
      if (coefficient === 0) continue;
      if (Math.abs(coefficient) * this.ranges[column] > NEGLIGIBLE) {
        columns.push(column);
        kept.push(coefficient);
      } else {
        const lightest = coefficient * (coefficient > 0 ? lower[column] : upper[column]);
        limit -= lightest;
        this.size += Math.abs(lightest);
      }
    }
    return columns.length > 0 && this.size <= Number.MAX_SAFE_INTEGER / 2
      ? cutOf(columns, kept, limit)
      : null;
  }
}

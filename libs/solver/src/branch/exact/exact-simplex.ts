import type { Int } from '@primalq/problems';
import type { IntegerModel } from '../../integer';
import type { WorkMeter } from '../work-meter';

/** Null is no bound. */
export type Limits = (bigint | null)[];

export type ExactStatus = 'moved' | 'feasible' | 'optimal' | 'infeasible' | 'unbounded';

/** `denominator · basic[i] = Σ_j rows[i][j] · nonbasic[j]`. The last row is the cost. */
export interface Dictionary {
  readonly rows: bigint[][];
  denominator: bigint;
  /** Variable `j < n` is a column, and `n + i` is the activity of row `i`. */
  readonly basic: number[];
  readonly nonbasic: number[];
  /** Of the nonbasic variables, each within its bounds. */
  readonly values: bigint[];
  isDegenerate: boolean;
}

export function toLimit(value: Int | null): bigint | null {
  return value === null ? null : BigInt(value);
}

export function firstDictionary({ columns, rows }: IntegerModel): Dictionary {
  const dense = rows.map((row) => {
    const entries = new Array<bigint>(columns.length).fill(0n);
    for (let term = 0; term < row.columns.length; term++)
      entries[row.columns[term]] = BigInt(row.coefficients[term]);
    return entries;
  });
  return {
    rows: [...dense, columns.map(({ cost }) => BigInt(cost))],
    denominator: 1n,
    basic: rows.map((_, row) => columns.length + row),
    nonbasic: columns.map((_, column) => column),
    values: columns.map(() => 0n),
    isDegenerate: false,
  };
}

/**
 * A bounded simplex in integers of any size, for what doubles cannot decide. Pivots are fraction-free, so every
 * entry is a subdeterminant of the model. Bland's rule keeps both phases from cycling.
 */
export class ExactSimplex {
  private lower: Limits = [];
  private upper: Limits = [];

  constructor(
    private readonly model: IntegerModel,
    readonly dictionary: Dictionary,
    private readonly meter: WorkMeter,
  ) {}

  setBox(lower: Limits, upper: Limits): void {
    const { nonbasic, values } = this.dictionary;
    this.lower = lower.concat(this.model.rows.map((row) => toLimit(row.lower)));
    this.upper = upper.concat(this.model.rows.map((row) => toLimit(row.upper)));
    nonbasic.forEach((variable, at) => {
      values[at] = this.brokenBound(variable, values[at], 1n) ?? values[at];
    });
  }

  /** Makes one move toward feasibility, and then toward the optimum if `shouldOptimise`. */
  iterate(shouldOptimise: boolean): ExactStatus {
    const { basic, nonbasic, denominator } = this.dictionary;
    const numerators = basic.map((_, row) => this.numeratorOf(row));
    const words = 1 + denominator.toString(16).length / 16;
    this.meter.spent += 1000 + (basic.length + 1) * nonbasic.length * (150 + 30 * words + 3 * words * words);

    let broken = -1;
    let target = 0n;
    basic.forEach((variable, row) => {
      const bound = this.brokenBound(variable, numerators[row], denominator);
      if (bound === null || (broken >= 0 && basic[broken] < variable)) return;
      broken = row;
      target = bound;
    });
    if (broken < 0) return shouldOptimise ? this.improve(numerators) : 'feasible';

    const entering = this.chooseEntering(broken, numerators[broken] < target * denominator, true);
    if (entering < 0) return 'infeasible';
    this.pivot(broken, entering, target);
    return 'moved';
  }

  /** The columns' values and then the cost, each times the denominator. */
  scaledPoint(): bigint[] {
    const { basic, nonbasic, values, denominator } = this.dictionary;
    const all: bigint[] = new Array(basic.length + nonbasic.length);
    for (const [at, variable] of nonbasic.entries()) all[variable] = values[at] * denominator;
    for (const [row, variable] of basic.entries()) all[variable] = this.numeratorOf(row);
    return [...all.slice(0, nonbasic.length), this.numeratorOf(basic.length)];
  }

  private numeratorOf(row: number): bigint {
    const { rows, values } = this.dictionary;
    return values.reduce((sum, value, at) => (value === 0n ? sum : sum + value * rows[row][at]), 0n);
  }

  private brokenBound(variable: number, numerator: bigint, denominator: bigint): bigint | null {
    const [lower, upper] = [this.lower[variable], this.upper[variable]];
    if (lower !== null && numerator < lower * denominator) return lower;
    return upper !== null && numerator > upper * denominator ? upper : null;
  }

  /** A nonbasic position that can move the row as asked: of the lowest variable, or of the steepest entry. */
  private chooseEntering(row: number, shouldRise: boolean, isLowestFirst: boolean): number {
    const { rows, nonbasic, values } = this.dictionary;
    let best = -1;
    rows[row].forEach((entry, at) => {
      const bound = (entry > 0n === shouldRise ? this.upper : this.lower)[nonbasic[at]];
      if (entry === 0n || bound === values[at]) return;
      const isBetter =
        best < 0 || (isLowestFirst ? nonbasic[at] < nonbasic[best] : abs(entry) > abs(rows[row][best]));
      if (isBetter) best = at;
    });
    return best;
  }

  private improve(numerators: readonly bigint[]): ExactStatus {
    const { dictionary } = this;
    const { rows, basic, nonbasic, values, denominator } = dictionary;
    const entering = this.chooseEntering(basic.length, false, dictionary.isDegenerate);
    if (entering < 0) return 'optimal';
    const isRising = rows[basic.length][entering] < 0n;

    // The longest step is room / rate; a rate of 0 stands for no limit.
    let target = (isRising ? this.upper : this.lower)[nonbasic[entering]];
    let room = target === null ? 1n : abs(target - values[entering]);
    let rate = target === null ? 0n : 1n;
    let leaving = -1;
    for (let row = 0; row < basic.length; row++) {
      const entry = rows[row][entering];
      const bound = (entry > 0n === isRising ? this.upper : this.lower)[basic[row]];
      if (entry === 0n || bound === null) continue;
      const ownRoom = abs(bound * denominator - numerators[row]);
      const lead = room * abs(entry) - ownRoom * rate;
      if (lead > 0n || (lead === 0n && leaving >= 0 && basic[row] < basic[leaving])) {
        [target, room, rate, leaving] = [bound, ownRoom, abs(entry), row];
      }
    }
    if (target === null) return 'unbounded';
    dictionary.isDegenerate = room === 0n;
    if (leaving < 0) values[entering] = target;
    else this.pivot(leaving, entering, target);
    return 'moved';
  }

  private pivot(row: number, column: number, leavingValue: bigint): void {
    const { rows, basic, nonbasic, values, denominator } = this.dictionary;
    const source = rows[row];
    const sign = source[column] > 0n ? 1n : -1n;
    const pivot = sign * source[column];
    for (const entries of rows) {
      if (entries === source) continue;
      const factor = sign * entries[column];
      for (let at = 0; at < entries.length; at++) {
        entries[at] = (entries[at] * pivot - factor * source[at]) / denominator;
      }
      entries[column] = factor;
    }
    for (let at = 0; at < source.length; at++) source[at] *= -sign;
    source[column] = sign * denominator;
    this.dictionary.denominator = pivot;
    [basic[row], nonbasic[column]] = [nonbasic[column], basic[row]];
    values[column] = leavingValue;
  }
}

export function abs(value: bigint): bigint {
  return value < 0n ? -value : value;
}

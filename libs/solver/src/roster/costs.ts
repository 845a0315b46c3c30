import {
  DAY_OFF,
  type Exact,
  exact,
  type ResolvedEmployee,
  type ResolvedRoster,
  toDouble,
} from '@primalq/problems';

/** One employee's duty on each day. */
export type Row = Uint16Array;

/**
 * Costs are whole numbers and prices are multiples of 1 / PRICE_GRID. No sum that a bound needs passes
 * a few times LARGEST_TOTAL, so each is exact in a double, and so is every proof.
 */
const PRICE_GRID = 2 ** 10;
export const LARGEST_TOTAL = 2 ** 38;
/** The price of a fair load may reach this many times its weight. */
export const FAIRNESS_PRICE_RANGE = 8;

export function toPriceGrid(price: number): number {
  return Math.trunc(price * PRICE_GRID) / PRICE_GRID;
}

export interface CoverCost {
  readonly day: number;
  /** `day × dutyCount + duty`. */
  readonly cell: number;
  /** By employee, 1 for those who count. */
  readonly counts: Uint8Array;
  readonly required: number;
  readonly under: number;
  readonly over: number;
}

export interface FairnessCost {
  readonly members: readonly number[];
  /** Loads are counted in their greatest common divisor, so that their spread is any whole number. */
  readonly loadByDuty: readonly number[];
  readonly loadByWeekend: number;
  readonly largestLoad: number;
  readonly weight: number;
}

export function greatestCommonDivisor(values: readonly number[]): number {
  return Number(values.reduce((divisor, value) => exact.gcd(divisor, BigInt(value)), 0n)) || 1;
}

/**
 * A roster's objective times `scale`, in whole numbers. Weights too far apart for that are rounded down,
 * which keeps every lower bound true.
 */
export class RosterCosts {
  readonly dayCount: number;
  readonly dutyCount: number;
  readonly scale: Exact;
  readonly isRounded: boolean;
  readonly cover: readonly CoverCost[];
  readonly coverByCell: number[][];
  readonly fairness: readonly FairnessCost[];
  /** An employee's wishes cost `base` plus the entry of each cell in the row. */
  readonly wishes: readonly { readonly base: number; readonly byCell: Float64Array }[];
  /** One of the lesser weights: the size of the differences that the search must tell apart. */
  readonly smallWeight: number;
  readonly largestWeight: number;

  constructor(readonly roster: ResolvedRoster) {
    const { problem, duties, employees } = roster;
    this.dayCount = problem.days;
    this.dutyCount = duties.length;
    const loads = roster.fairness.map(({ loadByDuty, loadByWeekend, members, weight }) => {
      const unit = greatestCommonDivisor(loadByDuty);
      const largestLoad = problem.days * Math.max(loadByWeekend, Math.max(...loadByDuty) / unit);
      const scaled = {
        loadByDuty: loadByDuty.map((load) => load / unit),
        weight: exact.multiply(weight, unit),
      };
      return { members, loadByWeekend, largestLoad, ...scaled };
    });
    const weights = new WeightScale();
    for (const { required, underCost, overCost } of roster.cover) {
      weights.add(underCost, required + employees.length);
      weights.add(overCost, required + employees.length);
    }
    for (const { wishes } of employees) for (const { weight } of wishes) weights.add(weight, 2);
    for (const { weight, members, largestLoad } of loads) {
      weights.add(weight, 4 * FAIRNESS_PRICE_RANGE * members.length * (largestLoad + 1));
    }
    ({
      scale: this.scale,
      isRounded: this.isRounded,
      small: this.smallWeight,
      largest: this.largestWeight,
    } = weights.choose());

    const scaled = (weight: Exact): number => Number(exact.floor(exact.multiply(weight, this.scale)));
    this.fairness = loads.map((load) => ({ ...load, weight: scaled(load.weight) }));
    this.wishes = employees.map((employee) => this.tabulateWishes(employee, scaled));
    const holders = new Map<string | undefined, Uint8Array>();
    this.coverByCell = new Array<number[]>(this.dayCount * this.dutyCount).fill([]);
    this.cover = roster.cover.map(({ day, duty, skill, required, underCost, overCost }, index) => {
      const counts =
        holders.get(skill) ??
        Uint8Array.from(employees, ({ skills }) => Number(skill === undefined || skills.includes(skill)));
      holders.set(skill, counts);
      const cell = day * this.dutyCount + duty;
      this.coverByCell[cell] = [...this.coverByCell[cell], index];
      return { day, cell, counts, required, under: scaled(underCost), over: scaled(overCost) };
    });
  }

  total(rows: readonly Row[]): number {
    let total = 0;
    const present = new Int32Array(this.cover.length);
    rows.forEach((row, employee) => {
      this.addPresence(employee, row, present);
      const { base, byCell } = this.wishes[employee];
      total += base;
      for (let day = 0; day < row.length; day++) total += byCell[day * this.dutyCount + row[day]];
    });
    this.cover.forEach(({ required, under, over }, index) => {
      total += Math.max(under * (required - present[index]), over * (present[index] - required));
    });
    for (const fairness of this.fairness) {
      const loads = fairness.members.map((member) => this.load(fairness, rows[member]));
      const [least, most] = [Math.min, Math.max].map((pick) =>
        loads.reduce((one, other) => pick(one, other)),
      );
      total += fairness.weight * (most - least);
    }
    return total;
  }

  /** Counts the employee towards each cover entry that the row serves. */
  addPresence(employee: number, row: Row, present: Int32Array): void {
    for (let day = 0; day < row.length; day++) {
      if (row[day] === DAY_OFF) continue;
      for (const index of this.coverByCell[day * this.dutyCount + row[day]]) {
        present[index] += this.cover[index].counts[employee];
      }
    }
  }

  load({ loadByDuty, loadByWeekend }: Pick<FairnessCost, 'loadByDuty' | 'loadByWeekend'>, row: Row): number {
    let load = 0;
    for (let day = 0; day < row.length; day++) load += loadByDuty[row[day]];
    if (loadByWeekend === 0) return load;
    return load + this.roster.weekends.filter((days) => days.some((day) => row[day] !== DAY_OFF)).length;
  }

  private tabulateWishes(
    { wishes }: ResolvedEmployee,
    scaled: (weight: Exact) => number,
  ): RosterCosts['wishes'][number] {
    const byCell = new Float64Array(this.dayCount * this.dutyCount);
    let base = 0;
    for (const { day, duty, isWanted, weight } of wishes) {
      const cost = scaled(weight);
      if (isWanted) base += cost;
      byCell[day * this.dutyCount + duty] += isWanted ? -cost : cost;
    }
    return { base, byCell };
  }
}

/** Finds the factor that makes all weights whole and as small as they can be. */
class WeightScale {
  private readonly weights = new Set<Exact>();
  private largestTotal: Exact = 0;

  /** `times` is the most that the weight can be multiplied by in a cost or a bound. */
  add(weight: Exact, times: number): void {
    if (weight === 0) return;
    this.weights.add(weight);
    this.largestTotal = exact.add(this.largestTotal, exact.multiply(weight, times));
  }

  choose(): { scale: Exact; isRounded: boolean; small: number; largest: number } {
    if (this.largestTotal === 0) return { scale: 1, isRounded: false, small: 1, largest: 1 };
    let [numerator, denominator] = [0n, 1n];
    for (const weight of this.weights) {
      const below = exact.denominatorOf(weight);
      numerator = exact.gcd(numerator, exact.numeratorOf(weight));
      denominator *= below / exact.gcd(denominator, below);
    }
    const whole = exact.ratio(denominator, numerator);
    const scale = exact.min(whole, exact.divide(LARGEST_TOTAL, this.largestTotal));
    const sizes = [...this.weights].map((weight) => Math.max(1, toDouble(exact.multiply(weight, scale))));
    const sorted = Float64Array.from(new Set(sizes)).sort();
    const [small, largest] = [sorted[Math.floor(sorted.length / 3)], sorted[sorted.length - 1]];
    return { scale, isRounded: scale !== whole, small, largest };
  }
}

import type { Box, Relaxation } from '../lp/relaxation';
import type { WorkMeter } from '../work-meter';
import { type Cut, cutOf } from './cut';

const NEAR = 1e-6;
const MOST_LEVELS = 2000;

/** A column of two values, turned so that its weight is positive: it is 1 at the bound that loads the row. */
interface Item {
  readonly column: number;
  readonly isComplemented: boolean;
  readonly weight: number;
  readonly share: number;
}

/**
 * Lifted cover inequalities for `sign · row ≤ limit`, in the order of Gu, Nemhauser and Savelsbergh.
 * All weights are integers whose sum is below 2^53, so the lifting is exact.
 */
export function coverCut(
  relaxation: Relaxation,
  row: number,
  sign: number,
  values: Float64Array,
  root: Box,
  meter: WorkMeter,
): Cut | null {
  const knapsack = knapsackOf(relaxation, row, sign, values, root);
  if (knapsack === null) return null;
  const { items, capacity } = knapsack;
  meter.spent += 150 * items.length;
  items.sort((first, second) => second.share - first.share || second.weight - first.weight);

  let load = 0;
  let taken = 0;
  while (taken < items.length && load <= capacity) load += items[taken++].weight;
  if (load <= capacity) return null;
  const full: Item[] = [];
  const cover: Item[] = [];
  const others = items.slice(taken);
  for (let at = taken - 1; at >= 0; at--) {
    const item = items[at];
    if (item.share > 1 - NEAR) {
      full.push(item);
    } else if (load - item.weight > capacity) {
      load -= item.weight;
      others.unshift(item);
    } else {
      cover.push(item);
    }
  }
  if (cover.length === 0) return null;

  const lifting = new Lifting(capacity - full.reduce((sum, item) => sum + item.weight, 0), cover);
  const later: Item[] = [];
  for (const item of others) {
    if (item.share > NEAR) {
      while (item.weight > lifting.capacity && full.length > 0) lifting.liftDown(full.shift() as Item);
      lifting.liftUp(item);
    } else {
      later.push(item);
    }
  }
  if (lifting.violation() < 0.01) return null;
  for (const item of full) lifting.liftDown(item);
  for (const item of later) lifting.liftUp(item);
  meter.spent += 3 * items.length * lifting.limit;
  return lifting.toCut(root);
}

/** Columns with more than two values are put at the bound that loads the row least. */
function knapsackOf(
  { byRow, rowScale, rowLower, rowUpper }: Relaxation,
  row: number,
  sign: number,
  values: Float64Array,
  { lower, upper }: Box,
): { items: Item[]; capacity: number } | null {
  const items: Item[] = [];
  let capacity = (sign > 0 ? rowUpper[row] : -rowLower[row]) / rowScale[row];
  let size = Math.abs(capacity);
  let hasFraction = false;
  let hasWeights = false;
  if (size === Infinity) return null;
  for (let entry = byRow.starts[row]; entry < byRow.starts[row + 1]; entry++) {
    const column = byRow.indices[entry];
    const coefficient = (sign * byRow.values[entry]) / rowScale[row];
    const isComplemented = coefficient < 0;
    const light = isComplemented ? upper[column] : lower[column];
    capacity -= coefficient * light;
    size += Math.abs(coefficient) * (Math.abs(light) + 1);
    if (upper[column] - lower[column] !== 1) continue;
    const share = Math.abs(values[column] - light);
    hasFraction ||= share > NEAR && share < 1 - NEAR;
    hasWeights ||= Math.abs(coefficient) > 1;
    items.push({ column, isComplemented, weight: Math.abs(coefficient), share });
  }
  return hasFraction && hasWeights && capacity >= 0 && size <= Number.MAX_SAFE_INTEGER
    ? { items, capacity }
    : null;
}

/** `Σ gain · item ≤ limit`, which holds whenever the items lifted so far weigh at most `capacity`. */
class Lifting {
  limit: number;
  private readonly items: Item[] = [];
  private readonly gains: number[] = [];
  /** The least weight at which the left side reaches each level. */
  private readonly leastWeight = [0];
  private isTooLarge = false;

  constructor(
    public capacity: number,
    cover: readonly Item[],
  ) {
    this.limit = cover.length - 1;
    for (const item of cover) this.add(item, 1);
  }

  /** Frees an item that was held at 0. */
  liftUp(item: Item): void {
    this.add(item, this.limit - Math.max(0, this.levelWithin(this.capacity - item.weight)));
  }

  /** Frees an item that was held at 1. */
  liftDown(item: Item): void {
    this.capacity += item.weight;
    const gain = Math.max(0, this.levelWithin(this.capacity) - this.limit);
    this.limit += gain;
    this.add(item, gain);
  }

  violation(): number {
    return this.items.reduce((sum, item, at) => sum + item.share * this.gains[at], -this.limit);
  }

  toCut({ lower, upper }: Box): Cut | null {
    if (this.isTooLarge) return null;
    let limit = this.limit;
    let size = limit;
    const coefficients = this.items.map(({ column, isComplemented }, at) => {
      const coefficient = isComplemented ? -this.gains[at] : this.gains[at];
      const shift = coefficient * (isComplemented ? upper[column] : lower[column]);
      limit += shift;
      size += Math.abs(shift);
      return coefficient;
    });
    const columns = this.items.map(({ column }) => column);
    return size <= Number.MAX_SAFE_INTEGER ? cutOf(columns, coefficients, limit) : null;
  }

  private levelWithin(weight: number): number {
    let level = this.leastWeight.length - 1;
    while (level >= 0 && this.leastWeight[level] > weight) level--;
    return level;
  }

  private add(item: Item, gain: number): void {
    const { leastWeight } = this;
    this.isTooLarge ||= leastWeight.length + gain > MOST_LEVELS;
    if (gain <= 0 || this.isTooLarge) return;
    this.items.push(item);
    this.gains.push(gain);
    for (let added = 0; added < gain; added++) leastWeight.push(Infinity);
    for (let level = leastWeight.length - 1; level > 0; level--) {
      const weight = leastWeight[Math.max(0, level - gain)] + item.weight;
      if (weight < leastWeight[level]) leastWeight[level] = weight;
    }
  }
}

import type { Meter } from '../../searcher';
import type { Formula, Integers, View } from '../formula';
import type { Propagator } from '../solver';
import type { Trail } from '../trail';
import { type Interval, Intervals, triggersOf } from './intervals';

export interface Demand extends Interval {
  readonly amount: number;
}

const SHELL_GAPS = [701, 301, 132, 57, 23, 10, 4, 1];
/** Below this count plain insertion is the fastest sort. */
const FEW_CHANGES = 40;

/**
 * Time-table propagation for a pooled resource. An interval surely runs from its latest start to its earliest end;
 * those compulsory parts add up to a profile, and no other interval may cross a step that leaves it no room.
 */
export class Timetable implements Propagator {
  readonly triggers: readonly View[];
  readonly isRedundant = false;
  private readonly intervals: Intervals;
  private readonly mirror: Intervals;
  private readonly amount: Integers;
  /** By item; an item without a compulsory part has an empty one. */
  private readonly partStart: Integers;
  private readonly partEnd: Integers;
  private readonly itemsWithParts: Int32Array;
  private partCount = 0;
  /** The load is `heights[k]` from `times[k]` to `times[k + 1]`. */
  private readonly times: Integers;
  private readonly heights: Integers;
  private stepCount = 0;
  /** The steps on which the largest demand would not fit. */
  private readonly crowded: Int32Array;
  private crowdedCount = 0;

  constructor(
    demands: readonly Demand[],
    private readonly capacity: number,
    formula: Formula,
    private readonly trail: Trail,
    private readonly meter: Meter,
  ) {
    // With the largest first, a reason needs the fewest intervals.
    const sorted = demands.toSorted((a, b) => b.amount - a.amount);
    this.triggers = triggersOf(sorted);
    this.intervals = new Intervals(sorted, false, formula, trail);
    this.mirror = new Intervals(sorted, true, formula, trail);
    this.amount = formula.newIntegers(sorted.length);
    this.amount.set(sorted.map(({ amount }) => amount));
    this.partStart = formula.newIntegers(sorted.length);
    this.partEnd = formula.newIntegers(sorted.length);
    this.itemsWithParts = new Int32Array(sorted.length);
    this.times = formula.newIntegers(2 * sorted.length);
    this.heights = formula.newIntegers(2 * sorted.length);
    this.crowded = new Int32Array(2 * sorted.length);
  }

  propagate(): boolean {
    const { intervals, amount, heights, times, capacity } = this;
    this.buildProfile();
    this.meter.work += 100 + 20 * intervals.count + 50 * this.partCount;
    let peak = 0;
    this.crowdedCount = 0;
    for (let step = 0; step < this.stepCount; step++) {
      if (heights[step] + amount[0] <= capacity) continue;
      if (heights[step] > capacity) {
        const middle = times[step] + Math.floor((times[step + 1] - times[step] - 1) / 2);
        return this.trail.fail(this.explainLoad(middle, middle + 1, capacity, -1));
      }
      peak = Math.max(peak, heights[step]);
      this.crowded[this.crowdedCount++] = step;
    }
    for (let item = 0; item < intervals.count && amount[item] + peak > capacity; item++) {
      const isFixed = this.partEnd[item] - this.partStart[item] === intervals.duration[item];
      if (isFixed || intervals.isAbsent(item)) continue;
      if (!this.sweepForward(item)) return false;
      if (intervals.isPresent(item) && !this.sweepBackward(item)) return false;
    }
    return true;
  }

  private buildProfile(): void {
    const { intervals, partStart, partEnd, times, heights, amount } = this;
    let changes = 0;
    this.partCount = 0;
    for (let item = 0; item < intervals.count; item++) {
      const start = intervals.latestStart(item);
      const end = intervals.earliestStart(item) + intervals.duration[item];
      const hasPart = start < end && intervals.isPresent(item);
      partStart[item] = start;
      partEnd[item] = hasPart ? end : start;
      if (!hasPart) continue;
      this.itemsWithParts[this.partCount++] = item;
      times[changes] = start;
      heights[changes++] = amount[item];
      times[changes] = end;
      heights[changes++] = 0 - amount[item];
    }
    sortPairs(times, heights, changes);
    let steps = 0;
    let height = 0;
    for (let change = 0; change < changes; change++) {
      height += heights[change];
      if (change + 1 < changes && times[change + 1] === times[change]) continue;
      times[steps] = times[change];
      heights[steps++] = height;
    }
    this.stepCount = steps;
  }

  /** Whether the step leaves the item no room. Within the item's own part, it is in the load already. */
  private blocks(step: number, item: number): boolean {
    const time = this.times[step];
    const isOwn = time >= this.partStart[item] && time < this.partEnd[item];
    return !isOwn && this.heights[step] + this.amount[item] > this.capacity;
  }

  private sweepForward(item: number): boolean {
    const { intervals, times, crowded } = this;
    const duration = intervals.duration[item];
    let start = intervals.earliestStart(item);
    this.meter.work += 10 + 3 * this.crowdedCount;
    for (let at = 0; at < this.crowdedCount && times[crowded[at]] < start + duration; at++) {
      const to = times[crowded[at] + 1];
      if (to <= start || !this.blocks(crowded[at], item)) continue;
      if (!intervals.isPresent(item) && to <= intervals.latestStart(item)) break;
      const from = Math.min(start + duration, to) - 1;
      const reason = this.explainLoad(from, to, this.capacity - this.amount[item], item);
      intervals.becauseStartsFrom(item, from - duration + 1);
      if (!intervals.delay(item, to, reason)) return false;
      if (!intervals.isPresent(item)) break;
      start = to;
    }
    return true;
  }

  private sweepBackward(item: number): boolean {
    const { intervals, mirror, times, crowded } = this;
    const duration = intervals.duration[item];
    let end = intervals.latestStart(item) + duration;
    for (let at = this.crowdedCount - 1; at >= 0 && times[crowded[at] + 1] > end - duration; at--) {
      const from = times[crowded[at]];
      if (from >= end || !this.blocks(crowded[at], item)) continue;
      const to = Math.max(end - duration, from) + 1;
      const reason = this.explainLoad(from, to, this.capacity - this.amount[item], item);
      intervals.becauseStartsBy(item, to - 1);
      if (!mirror.delay(item, 0 - from, reason)) return false;
      end = from;
    }
    return true;
  }

  /** Opens a reason with other items that together hold more than `room` all through `[from, to)`. */
  private explainLoad(from: number, to: number, room: number, except: number): number {
    const { intervals, partStart, partEnd } = this;
    const reason = this.trail.note();
    for (let at = 0, load = 0; load <= room; at++) {
      const item = this.itemsWithParts[at];
      if (item === except || partStart[item] > from || partEnd[item] < to) continue;
      load += this.amount[item];
      intervals.becausePresent(item);
      intervals.becauseStartsBy(item, from);
      intervals.becauseStartsFrom(item, to - intervals.duration[item]);
    }
    this.meter.work += 100 + 3 * this.partCount;
    return reason;
  }
}

/** Shell's sort of the first `count` keys, with their values. */
function sortPairs(keys: Integers, values: Integers, count: number): void {
  for (let pass = count < FEW_CHANGES ? SHELL_GAPS.length - 1 : 0; pass < SHELL_GAPS.length; pass++) {
    const gap = SHELL_GAPS[pass];
    for (let next = gap; next < count; next++) {
      const key = keys[next];
      const value = values[next];
      let place = next;
      for (; place >= gap && keys[place - gap] > key; place -= gap) {
        keys[place] = keys[place - gap];
        values[place] = values[place - gap];
      }
      keys[place] = key;
      values[place] = value;
    }
  }
}

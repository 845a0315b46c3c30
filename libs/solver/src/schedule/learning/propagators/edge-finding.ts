import { sequence } from '../../groups';
import type { Meter } from '../../searcher';
import type { Formula, Integers, View } from '../formula';
import type { Propagator } from '../solver';
import type { Trail } from '../trail';
import { type Interval, Intervals, triggersOf } from './intervals';

/**
 * Reasons about sets of tasks on a machine, in one direction of time, which pairwise orders cannot.
 * A set must fit between its earliest start and its latest end. A task that cannot be fitted in as well
 * comes after the whole set. And a task starts only when all that are ordered before it can have ended.
 */
export class EdgeFinding implements Propagator {
  readonly triggers: readonly View[];
  readonly isRedundant = true;
  private readonly intervals: Intervals;
  private readonly byStart: Int32Array;
  /** These are by rank: the items that are not absent, from the earliest start to the latest. */
  private readonly items: Int32Array;
  private readonly starts: Integers;
  private readonly ends: Integers;
  /** 0 for an item that may be absent. */
  private readonly work: Integers;
  private readonly longest: number;
  private count = 0;

  /** `precedes[i · count + j]` holds if `i` comes before `j`, in this direction of time. */
  constructor(
    intervals: readonly Interval[],
    private readonly precedes: Int32Array,
    isMirrored: boolean,
    formula: Formula,
    private readonly trail: Trail,
    private readonly meter: Meter,
  ) {
    this.triggers = triggersOf(intervals);
    this.intervals = new Intervals(intervals, isMirrored, formula, trail);
    this.longest = Math.max(...intervals.map(({ duration }) => duration));
    this.byStart = sequence(intervals.length);
    this.items = new Int32Array(intervals.length);
    this.starts = formula.newIntegers(intervals.length);
    this.ends = formula.newIntegers(intervals.length);
    this.work = formula.newIntegers(intervals.length);
  }

  propagate(): boolean {
    this.rankItems();
    const { count, work } = this;
    this.meter.work += 50 + 15 * this.byStart.length + 5 * count * count;
    for (let rank = 1; rank < count; rank++)
      if (work[rank] > 0 && !this.followPredecessors(rank)) return false;
    for (let rank = 0; rank < count; rank++)
      if (work[rank] > 0 && !this.findEdges(this.ends[rank])) return false;
    return true;
  }

  private rankItems(): void {
    const { intervals, byStart } = this;
    for (let next = 1; next < byStart.length; next++) {
      const item = byStart[next];
      const start = intervals.earliestStart(item);
      let place = next;
      for (; place > 0 && intervals.earliestStart(byStart[place - 1]) > start; place--)
        byStart[place] = byStart[place - 1];
      byStart[place] = item;
    }
    let count = 0;
    for (let place = 0; place < byStart.length; place++) {
      const item = byStart[place];
      if (intervals.isAbsent(item)) continue;
      this.items[count] = item;
      this.starts[count] = intervals.earliestStart(item);
      this.ends[count] = intervals.latestStart(item) + intervals.duration[item];
      this.work[count++] = intervals.isPresent(item) ? intervals.duration[item] : 0;
    }
    this.count = count;
  }

  private followPredecessors(rank: number): boolean {
    const { intervals, items, starts, work, precedes, trail } = this;
    const item = items[rank];
    let total = 0;
    let ready = starts[rank];
    let first = -1;
    for (let other = rank - 1; other >= 0; other--) {
      if (work[other] === 0 || !trail.holds(precedes[items[other] * intervals.count + item])) continue;
      total += work[other];
      if (starts[other] + total <= ready) continue;
      ready = starts[other] + total;
      first = other;
    }
    if (first === -1) return true;
    const reason = trail.note();
    for (let other = first; other < rank; other++) {
      const order = precedes[items[other] * intervals.count + item];
      if (work[other] === 0 || !trail.holds(order)) continue;
      trail.becauseHolds(order);
      intervals.becausePresent(items[other]);
      intervals.becauseStartsFrom(items[other], starts[first]);
    }
    return intervals.delay(item, ready, reason);
  }

  /** Looks at the sets of present items that end by `limit`, one for each earliest start. */
  private findEdges(limit: number): boolean {
    const { intervals, items, starts, ends, work, count } = this;
    let total = 0;
    /** The set from rank `latest` on ends no sooner than `completion`, and no set ends later. */
    let latest = -1;
    let completion = 0;
    for (let rank = count - 1; rank >= 0; rank--) {
      if (work[rank] === 0 || ends[rank] > limit) continue;
      total += work[rank];
      if (latest !== -1 && starts[rank] + total <= completion) continue;
      latest = rank;
      completion = starts[rank] + total;
      if (completion > limit)
        return this.trail.fail(this.explainSet(rank, starts[rank], completion - 1, limit, -1));
    }

    if (completion + this.longest <= limit) return true;

    /** As above, among the sets that open before the rank at hand. */
    let earlier = -1;
    let earlierCompletion = 0;
    for (let rank = 0; rank < count && starts[rank] < completion; rank++) {
      if (work[rank] > 0 && ends[rank] <= limit) {
        if (earlier === -1 || starts[rank] + total > earlierCompletion) {
          earlier = rank;
          earlierCompletion = starts[rank] + total;
        }
        total -= work[rank];
        continue;
      }
      const item = items[rank];
      const opensItself = earlier === -1 || starts[rank] + total > earlierCompletion;
      const first = opensItself ? rank : earlier;
      const withItem = (opensItself ? starts[rank] + total : earlierCompletion) + intervals.duration[item];
      if (withItem <= limit || first > latest || completion <= intervals.earliestStart(item)) continue;
      if (work[rank] === 0 && completion <= intervals.latestStart(item)) continue;
      const reason = this.explainSet(first, starts[first], withItem - 1, limit, latest);
      intervals.becauseStartsFrom(item, starts[first]);
      if (!intervals.delay(item, completion, reason)) return false;
    }
    return true;
  }

  /** Opens a reason: the set from rank `first` lies in `[from, to]`, and its part from rank `inner` starts later still. */
  private explainSet(first: number, from: number, to: number, limit: number, inner: number): number {
    const { intervals, items, ends, work } = this;
    const reason = this.trail.note();
    for (let rank = first; rank < this.count; rank++) {
      if (work[rank] === 0 || ends[rank] > limit) continue;
      intervals.becausePresent(items[rank]);
      intervals.becauseStartsFrom(items[rank], inner !== -1 && rank >= inner ? this.starts[inner] : from);
      intervals.becauseStartsBy(items[rank], to - work[rank]);
    }
    this.meter.work += 20 * (this.count - first);
    return reason;
  }
}

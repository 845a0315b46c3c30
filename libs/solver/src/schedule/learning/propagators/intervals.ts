import type { Formula, Integers, View } from '../formula';
import type { Trail } from '../trail';

/** A stretch of fixed duration that a task holds on a resource if `presence` holds. */
export interface Interval {
  readonly start: View;
  readonly duration: number;
  readonly presence: View;
}

/**
 * Intervals seen forward or in mirrored time, where one starts at minus its end.
 * A rule that raises earliest starts lowers latest ends when it is run on the mirror.
 */
export class Intervals {
  readonly count: number;
  readonly duration: Integers;
  readonly presence: Int32Array;
  /** The interval starts at `view − shift`. */
  private readonly view: Int32Array;
  private readonly shift: Integers;

  constructor(
    intervals: readonly Interval[],
    isMirrored: boolean,
    formula: Formula,
    private readonly trail: Trail,
  ) {
    this.count = intervals.length;
    this.duration = formula.newIntegers(this.count);
    this.duration.set(intervals.map(({ duration }) => duration));
    this.presence = new Int32Array(intervals.map(({ presence }) => presence));
    this.view = new Int32Array(intervals.map(({ start }) => (isMirrored ? start ^ 1 : start)));
    this.shift = isMirrored ? this.duration : formula.newIntegers(this.count);
  }

  earliestStart(item: number): number {
    return this.trail.lower[this.view[item]] - this.shift[item];
  }

  latestStart(item: number): number {
    return 0 - this.trail.lower[this.view[item] ^ 1] - this.shift[item];
  }

  isPresent(item: number): boolean {
    return this.trail.holds(this.presence[item]);
  }

  isAbsent(item: number): boolean {
    return this.trail.holds(this.presence[item] ^ 1);
  }

  becauseStartsFrom(item: number, time: number): void {
    this.trail.because(this.view[item], time + this.shift[item]);
  }

  becauseStartsBy(item: number, time: number): void {
    this.trail.because(this.view[item] ^ 1, 0 - time - this.shift[item]);
  }

  becausePresent(item: number): void {
    this.trail.becauseHolds(this.presence[item]);
  }

  /**
   * Completes the open reason, which shows that the interval starts from `time` if it is present.
   * For one that may be absent, call it only where `time` is past its latest start.
   */
  delay(item: number, time: number, reason: number): boolean {
    if (this.isPresent(item)) {
      this.becausePresent(item);
      return this.trail.raise(this.view[item], time + this.shift[item], reason);
    }
    this.becauseStartsBy(item, time - 1);
    return this.trail.assign(this.presence[item] ^ 1, reason);
  }
}

export function triggersOf(intervals: readonly Interval[]): View[] {
  return [...new Set(intervals.flatMap(({ start, presence }) => [start, start ^ 1, presence]))];
}

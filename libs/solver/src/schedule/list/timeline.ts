import type { Meter } from '../searcher';

/** The bookings of one renewable resource. Its size depends on their number, never on the length of time. */
export interface Timeline {
  clear(): void;
  /** The first start from `from` on at which the task fits. */
  earliestFit(from: number, duration: number, amount: number, family: number): number;
  book(start: number, end: number, amount: number, family: number): void;
  /** Takes back the latest booking that still stands. */
  cancel(start: number, end: number, amount: number): void;
}

/** Gaps further back than this many bookings are given up, which keeps a long schedule linear in time. */
const LOOK_BACK = 400;

/** The last position below `count` whose time is at most `time`, given that the first is. */
function lastUpTo(times: Float64Array, count: number, time: number): number {
  let low = 0;
  for (let size = count; size > 1; size -= size >> 1) {
    if (times[low + (size >> 1)] <= time) low += size >> 1;
  }
  return low;
}

/** Free capacity as a step function: `free[k]` holds from `times[k]` to `times[k + 1]`. */
export class Profile implements Timeline {
  private readonly times: Float64Array;
  private readonly free: Float64Array;
  private count = 0;

  constructor(
    private readonly capacity: number,
    mostBookings: number,
    private readonly meter: Meter,
  ) {
    this.times = new Float64Array(2 * mostBookings + 4);
    this.free = new Float64Array(2 * mostBookings + 4);
  }

  clear(): void {
    this.count = 1;
    this.times[0] = -Infinity;
    this.times[1] = Infinity;
    this.free[0] = this.capacity;
  }

  earliestFit(from: number, duration: number, amount: number): number {
    const { times, free, count } = this;
    let start = count > LOOK_BACK ? Math.max(from, times[count - LOOK_BACK]) : from;
    const first = lastUpTo(times, count, start);
    let step = first;
    for (; times[step] < start + duration; step++) if (free[step] < amount) start = times[step + 1];
    this.meter.work += 25 + 3 * (step - first);
    return start;
  }

  book(start: number, end: number, amount: number): void {
    const { times, free } = this;
    const first = this.split(lastUpTo(times, this.count, start), start);
    let last = first;
    for (; times[last + 1] < end; last++) free[last] -= amount;
    const after = this.split(last, end);
    free[last] -= amount;
    if (free[after] === free[last]) this.remove(after);
    if (free[first] === free[first - 1]) this.remove(first);
    this.meter.work += 60 + 2 * (this.count - first);
  }

  cancel(start: number, end: number, amount: number): void {
    this.book(start, end, -amount);
  }

  /** Makes a step begin at `time`, which lies within or at the end of `step`, and returns its position. */
  private split(step: number, time: number): number {
    const { times, free } = this;
    if (times[step] === time) return step;
    if (times[step + 1] === time) return step + 1;
    for (let moved = this.count++; moved > step; moved--) {
      times[moved + 1] = times[moved];
      free[moved] = free[moved - 1];
    }
    times[step + 1] = time;
    return step + 1;
  }

  private remove(step: number): void {
    const { times, free } = this;
    for (let moved = step; moved < this.count; moved++) {
      times[moved] = times[moved + 1];
      free[moved] = free[moved + 1];
    }
    this.count--;
  }
}

/** The tasks of a machine with setups, in order, after an empty one at −∞. */
export class SetupSequence implements Timeline {
  private readonly starts: Float64Array;
  private readonly ends: Float64Array;
  private readonly families: Int32Array;
  private count = 0;

  constructor(
    private readonly setup: (from: number, to: number) => number,
    mostBookings: number,
    private readonly meter: Meter,
  ) {
    this.starts = new Float64Array(mostBookings + 1).fill(-Infinity);
    this.ends = new Float64Array(mostBookings + 1).fill(-Infinity);
    this.families = new Int32Array(mostBookings + 1).fill(-1);
  }

  clear(): void {
    this.count = 1;
  }

  earliestFit(from: number, duration: number, _amount: number, family: number): number {
    const { starts, ends, families, count } = this;
    const first = Math.max(count - LOOK_BACK, lastUpTo(starts, count, from));
    for (let before = first; ; before++) {
      const next = before + 1 < count ? starts[before + 1] : Infinity;
      if (ends[before] + duration > next) continue;
      const start = Math.max(from, ends[before] + this.setup(families[before], family));
      if (next !== Infinity && start + duration + this.setup(family, families[before + 1]) > next) continue;
      this.meter.work += 50 + 8 * (before - first);
      return start;
    }
  }

  book(start: number, end: number, _amount: number, family: number): void {
    const { starts, ends, families } = this;
    let place = this.count++;
    for (; starts[place - 1] > start; place--) {
      starts[place] = starts[place - 1];
      ends[place] = ends[place - 1];
      families[place] = families[place - 1];
    }
    starts[place] = start;
    ends[place] = end;
    families[place] = family;
    this.meter.work += 20 + 3 * (this.count - place);
  }

  cancel(start: number): void {
    const place = lastUpTo(this.starts, this.count, start);
    for (const column of [this.starts, this.ends, this.families])
      column.copyWithin(place, place + 1, this.count);
    this.count--;
  }
}

/** The first start from `from` on at which a task of this duration meets none of the rising windows. */
export function avoidWindows(
  windows: readonly (readonly [number, number])[],
  from: number,
  duration: number,
): number {
  let next = 0;
  for (let high = windows.length; next < high; ) {
    const middle = (next + high) >> 1;
    if (windows[middle][1] <= from) next = middle + 1;
    else high = middle;
  }
  let start = from;
  for (; next < windows.length && windows[next][0] < start + duration; next++) start = windows[next][1];
  return start;
}

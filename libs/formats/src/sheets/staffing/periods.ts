import { exact, MINUTES_PER_DAY, quote } from '@primalq/problems';
import { clockText, parseTimeOfDay, splitRange, WEEKDAY_NAMES } from '../dates';
import { Names } from '../names';
import type { Value } from '../value';
import { MINUTES_PER_UNIT } from '../words';

export interface PeriodLabel {
  readonly name: Value;
  /** Where the periods run over several days. */
  readonly day?: Value;
}

/** The first period of a shift and how many it covers. They may run past the last period. */
export interface Run {
  readonly start: number;
  readonly length: number;
}

interface ShiftCells {
  readonly start: Value;
  readonly end?: Value;
  readonly last?: Value;
  readonly length?: Value;
}

/** The periods of the demand, as the sheet names them. */
export interface Periods {
  /** Whether the period after the last is plainly the first, as in a whole day or week. */
  readonly isCycle: boolean;
  /** Empty unless there are several days, on each of which a shift with a time of day is offered. */
  readonly days: readonly string[];
  has(name: string): boolean;
  positionOf(name: Value, day: number): number;
  runOf(cells: ShiftCells, day: number): Run;
  /** The periods from one name to another: up to a time, but through a name or a number. */
  between(from: Value, to: Value, day: number): Run;
}

export function periodsOf(labels: readonly PeriodLabel[], isHours: boolean): Periods {
  const isClock = ({ name }: PeriodLabel): boolean =>
    (isHours || !/^\d{1,3}(\.0)?$/.test(name.text)) && clockRange(name.text) !== null;
  const hasDays = labels.some(({ day }) => day !== undefined);
  if (labels.every(isClock)) return new ClockPeriods(labels);
  if (hasDays)
    labels.find((label) => !isClock(label))?.name.expected('a time of day, since the periods have days');
  return new NamedPeriods(labels.map(({ name }) => name));
}

/** The start of `08:00`, or both ends of `08:00-12:00`. */
function clockRange(text: string): number[] | null {
  const ends = splitRange(text, (end) => parseTimeOfDay(end) !== null) ?? [text];
  return parseTimeOfDay(ends[0]) === null ? null : ends.map((end) => parseTimeOfDay(end) as number);
}

function minutesUntil(from: number, to: number): number {
  return ((to - from + 2 * MINUTES_PER_DAY - 1) % MINUTES_PER_DAY) + 1;
}

class NamedPeriods implements Periods {
  readonly days = [];
  readonly isCycle: boolean;
  private readonly positions = new Names<number>('period');
  private readonly isNumbered: boolean;
  private stopsBeforeEnd: boolean | undefined;

  constructor(private readonly names: readonly Value[]) {
    for (const [position, name] of names.entries()) this.positions.declare(name, position);
    const weekdays = names.map(({ text }) => WEEKDAY_NAMES.meaningOf(text));
    for (const [position, weekday] of weekdays.entries()) if (weekday) this.positions.set(weekday, position);
    this.isCycle = names.length === 7 && !weekdays.includes(undefined);
    this.isNumbered = names.every(({ text }) => /^\d+(\.0)?$/.test(text));
  }

  has(name: string): boolean {
    return this.positions.has(name) || this.positions.has(WEEKDAY_NAMES.meaningOf(name) ?? name);
  }

  positionOf(name: Value): number {
    return this.positions.find(WEEKDAY_NAMES.meaningOf(name.text) ?? name.text) ?? this.positions.need(name);
  }

  between(from: Value, to: Value): Run {
    const start = this.positionOf(from);
    return { start, length: ((this.positionOf(to) - start + this.names.length) % this.names.length) + 1 };
  }

  runOf({ start, end, last, length }: ShiftCells): Run {
    if (length !== undefined) return { start: this.positionOf(start), length: length.count() };
    if (last !== undefined || end === undefined)
      return this.between(start, last ?? start.fail('the shift needs a length or an end'));
    if (!this.isNumbered) return this.between(start, end);
    const [first, afterLast] = [
      Number(this.names[0].text),
      Number(this.names[this.names.length - 1].text) + 1,
    ];
    if (this.stopsBeforeEnd === undefined) {
      // A shift that ends after the last period shows that an end is not worked.
      this.stopsBeforeEnd = end.table.entries.some((entry) => Number(entry.get('end')?.text) === afterLast);
      const reading = this.stopsBeforeEnd ? 'stop before' : 'work through';
      end.table
        .heading(end.column)
        .warn(
          `a shift is taken to ${reading} its end period; a column "Length" or "Last" would leave no doubt`,
        );
    }
    if (!this.stopsBeforeEnd) return this.between(start, end);
    return this.between(start, end.part(String((end.count() === first ? afterLast : end.count()) - 1)));
  }
}

class ClockPeriods implements Periods {
  readonly days: string[];
  readonly isCycle: boolean;
  /** Minutes from the first day's midnight. */
  private readonly starts: number[] = [];
  private readonly ends: number[];

  constructor(labels: readonly PeriodLabel[]) {
    const days = new Names<number>('day');
    const names: string[] = [];
    const ranges = labels.map(({ name }) => clockRange(name.text) as number[]);
    labels.forEach(({ name, day }, at) => {
      const previous = this.starts[at - 1] ?? -1;
      let start = ranges[at][0] + (day ? days.mention(day, (id) => names.push(id) - 1) : 0) * MINUTES_PER_DAY;
      if (start <= previous) start += MINUTES_PER_DAY;
      if (start <= previous || (!day && start >= (this.starts[0] ?? start) + MINUTES_PER_DAY)) {
        name.fail(
          `${quote(name.text)} is not after the period before it; for several days add a column "Day"`,
        );
      }
      this.starts.push(start);
    });
    const { starts } = this;
    const step = starts
      .slice(1)
      .reduce((least, start, at) => Math.min(least, start - starts[at]), starts.length > 1 ? Infinity : 60);
    this.ends = starts.map((start, at) => {
      if (ranges[at].length === 2) return start + minutesUntil(ranges[at][0], ranges[at][1]);
      const isSameDay = at + 1 < starts.length && labels[at + 1].day?.text === labels[at].day?.text;
      return isSameDay ? starts[at + 1] : start + step;
    });
    this.days = names.length > 1 ? names : [];
    const length = this.ends[starts.length - 1] - starts[0];
    this.isCycle = length === this.cycle && (this.days.length === 0 || this.days.length === 7);
  }

  private get cycle(): number {
    return Math.max(1, this.days.length) * MINUTES_PER_DAY;
  }

  has(name: string): boolean {
    return parseTimeOfDay(name) !== null;
  }

  positionOf(name: Value, day: number): number {
    const from = this.minuteOf(name, day);
    const position = this.starts.findIndex((start) => start % this.cycle === from % this.cycle);
    return position === -1 ? name.fail(`no period starts at ${clockText(from % MINUTES_PER_DAY)}`) : position;
  }

  between(from: Value, to: Value, day: number): Run {
    return this.runOf({ start: from, end: to }, day);
  }

  /** A shift covers the periods that lie wholly within it. */
  runOf(cells: ShiftCells, day: number): Run {
    const { starts, ends, cycle } = this;
    let from = this.minuteOf(cells.start, day);
    const minutes = this.minutesOf(cells, from % MINUTES_PER_DAY);
    if (from < starts[0] && (this.isCycle || from + minutes <= starts[0])) from += cycle;
    let run = { start: 0, length: 0 };
    for (let at = 0; at < starts.length * (this.isCycle ? 2 : 1); at++) {
      const [position, lap] = [at % starts.length, at < starts.length ? 0 : cycle];
      const [start, end] = [starts[position] + lap, ends[position] + lap];
      if (start >= from && end <= from + minutes)
        run = { start: run.length === 0 ? position : run.start, length: run.length + 1 };
      else if (start < from + minutes && end > from)
        cells.start.warn(
          `the shift covers only part of the period at ${clockText(start % MINUTES_PER_DAY)}, and does not count in it`,
        );
    }
    return run;
  }

  private minuteOf(time: Value, day: number): number {
    return (clockRange(time.text)?.[0] ?? time.timeOfDay()) + day * MINUTES_PER_DAY;
  }

  private minutesOf({ start, end, last, length }: ShiftCells, from: number): number {
    if (end !== undefined) return minutesUntil(from, end.timeOfDay());
    if (last !== undefined) return minutesUntil(from, this.ends[this.positionOf(last, 0)] % MINUTES_PER_DAY);
    if (length === undefined) return start.fail('the shift needs a length or an end');
    const { amount, unit } = length.span();
    const step = this.ends[0] - this.starts[0];
    if (unit === undefined && step !== MINUTES_PER_UNIT.hour) {
      length.fail(
        `${quote(length.text)} could be hours or periods of ${step} minutes; name the column "Hours", or give an "End"`,
      );
    }
    return Number(exact.floor(exact.multiply(amount, MINUTES_PER_UNIT[unit ?? 'hour'])));
  }
}

import {
  InputError,
  MAX_ROSTER_DAYS,
  quote,
  type RosterDay,
  type RosterProblem,
  WEEKDAYS,
} from '@primalq/problems';
import { isDateSerial, isoDate, splitRange, WEEKDAY_NAMES } from '../dates';
import { compact, type Reading } from '../reading';
import { looksLikeDate, type Value } from '../value';
import { Vocabulary } from '../words';

const GROUPS = new Vocabulary({
  weekdays: 'weekdays, weekday',
  weekend: 'weekend, weekends',
  all: 'all, every day, daily, any',
});
const NUMBERED = /^(?:day ?)?(\d{1,4})(?:\.0)?$/i;

function isDate(text: string): boolean {
  return looksLikeDate(text) || isDateSerial(text);
}

function isOneDay(text: string): boolean {
  return NUMBERED.test(text) || WEEKDAY_NAMES.find(text) !== undefined || isDate(text);
}

/** A date, a day's number, a weekday, a range of one of those, or a word such as `weekends`. */
export function isDay(text: string): boolean {
  return isOneDay(text) || GROUPS.find(text) !== undefined || splitRange(text, isOneDay) !== null;
}

/** The days of a roster: those of its settings, or else those that its cover and its grids name. */
export class Days {
  readonly calendar: Pick<RosterProblem, 'days' | 'startDate' | 'startWeekday' | 'timeZone' | 'weekend'>;
  private readonly firstDate: number | undefined;
  /** Planners count days from 1, unless they name a day 0. */
  private readonly firstNumber: number;

  constructor(reading: Reading, named: readonly Value[], columnCount: number) {
    const ends = named.flatMap((day) =>
      isOneDay(day.text) ? [day] : (splitRange(day.text, isOneDay) ?? []).map((end) => day.part(end)),
    );
    const start = reading.get('startDate');
    const firstWeekday = start && WEEKDAY_NAMES.meaningOf(start.text);
    const stated = firstWeekday === undefined ? start?.moment().day : undefined;
    const dates = ends
      .filter(({ text }) => isDate(text))
      .map((day) => dateOf(day, stated))
      .sort((a, b) => a - b);
    const numbers = ends
      .flatMap(({ text }) => NUMBERED.exec(text)?.[1] ?? [])
      .map(Number)
      .sort((a, b) => a - b);
    const weekdays = ends.flatMap(({ text }) => WEEKDAY_NAMES.meaningOf(text) ?? []);
    this.firstDate = stated ?? dates[0];
    this.firstNumber = numbers[0] === 0 ? 0 : 1;

    const end = reading.get('endDate');
    const weeks = reading.get('weeks')?.count();
    const lastDate = end === undefined ? dates.at(-1) : dateOf(end, this.firstDate);
    const spanned =
      lastDate === undefined
        ? 0
        : lastDate - (this.firstDate ?? (end?.fail('an end needs a start') as never)) + 1;
    const shown =
      end !== undefined
        ? spanned
        : Math.max(
            spanned,
            (numbers.at(-1) ?? -1) - this.firstNumber + 1,
            weekdays.length > 0 ? Math.max(7, columnCount) : 0,
          );
    const days = reading.get('days')?.count() ?? (weeks === undefined ? shown : weeks * 7);
    if (days < 1 || days > MAX_ROSTER_DAYS) {
      const cause =
        days < 1
          ? 'nothing tells how long the roster is; add a row "Days" with their number above the tables'
          : `the roster would have ${days} days, more than the limit of ${MAX_ROSTER_DAYS}`;
      throw InputError.at(reading.get('days')?.place ?? '', cause);
    }
    const startWeekday = firstWeekday ?? (columnCount > 0 ? weekdays[0] : undefined);
    this.calendar = compact({
      days,
      startDate: this.firstDate === undefined ? undefined : isoDate(this.firstDate),
      startWeekday: this.firstDate === undefined && startWeekday !== 'monday' ? startWeekday : undefined,
      timeZone: reading.get('timeZone')?.text,
      weekend: reading
        .get('weekend')
        ?.items(isDay)
        .flatMap((item) =>
          (splitRange(item.text, isOneDay) ?? [item.text]).map((day) => item.part(day).oneOf(WEEKDAY_NAMES)),
        ),
    });
  }

  /** What a cell names. Undefined stands for every day. */
  read(value: Value): (RosterDay | undefined)[] {
    const group = GROUPS.meaningOf(value.text);
    if (group === 'all') return [undefined];
    const { weekend = ['saturday', 'sunday'] } = this.calendar;
    if (group !== undefined) return WEEKDAYS.filter((day) => weekend.includes(day) === (group === 'weekend'));
    const range = isOneDay(value.text) ? [value.text, value.text] : splitRange(value.text, isOneDay);
    const [from, to] = range ?? value.expected('a date, a weekday or the number of a day');
    return this.between(value.part(from), value.part(to));
  }

  between(from: Value, to: Value): RosterDay[] {
    const [first, last] = [from, to].map(({ text }) =>
      WEEKDAYS.indexOf(WEEKDAY_NAMES.meaningOf(text) as never),
    );
    if (first !== -1 && last !== -1) {
      return Array.from({ length: ((last - first + 7) % 7) + 1 }, (_, step) => WEEKDAYS[(first + step) % 7]);
    }
    const [start, end] = [this.indexOf(from), this.indexOf(to)];
    if (end < start) to.fail(`${quote(to.text)} is before ${quote(from.text)}`);
    const [inFrom, inTo] = [Math.max(0, start), Math.min(this.calendar.days - 1, end)];
    if (inFrom > inTo) from.warn(`${quote(from.text)} is outside the roster, and is left out`);
    return Array.from({ length: Math.max(0, inTo - inFrom + 1) }, (_, step) => this.dayAt(inFrom + step));
  }

  /** The days that a grid's headings stand for. Weekdays that repeat are the roster's days in order. */
  ofHeadings(headings: readonly Value[]): (RosterDay | undefined)[][] {
    const weekdays = headings.flatMap(({ text }) => WEEKDAY_NAMES.meaningOf(text) ?? []);
    const isInOrder = weekdays.length === headings.length && new Set(weekdays).size < weekdays.length;
    return headings.map((heading, at) => (isInOrder ? [this.dayAt(at)] : this.read(heading)));
  }

  private dayAt(index: number): RosterDay {
    return this.firstDate === undefined ? index : isoDate(this.firstDate + index);
  }

  private indexOf(day: Value): number {
    const number = NUMBERED.exec(day.text)?.[1];
    if (number !== undefined) return Number(number) - this.firstNumber;
    return (
      dateOf(day, this.firstDate) -
      (this.firstDate ??
        day.fail('a date needs the start of the roster; add a row "Start" with its date above the tables'))
    );
  }
}

function dateOf(day: Value, start: number | undefined): number {
  // Half a year back, so that leave which began before the roster is not taken for next year's.
  return day.moment(start === undefined ? undefined : start - 183).day;
}

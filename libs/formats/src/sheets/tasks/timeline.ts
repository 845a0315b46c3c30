import { type Exact, exact, MINUTES_PER_DAY, quote, type TaskCalendar } from '@primalq/problems';
import { DateTime, FixedOffsetZone, IANAZone, type Zone } from 'luxon';
import { isDateSerial, type Moment, MS_PER_MINUTE, parseTimeOfDay } from '../dates';
import { compact, type Reading } from '../reading';
import type { Entry } from '../table';
import { looksLikeDate, type Value } from '../value';
import { MINUTES_PER_UNIT, TIME_UNITS, type TimeUnit } from '../words';
import { TASK_LIST } from './layouts';

const FINER_UNITS = { week: 'day', day: 'hour', hour: 'minute', minute: undefined } as const;
const POINT_FIELDS = ['release', 'due', 'deadline'];

/** Builds a problem in the sheet's own unit or, if some time is no whole number of that, in a finer one. */
export function withTimeline<Built>(reading: Reading, build: (timeline: Timeline) => Built): Built {
  const entries = reading.entries(TASK_LIST);
  const origin = reading.get('origin') ?? earliestRelease(entries);
  const written = writtenUnit(reading, entries, origin);
  let unit: TimeUnit | undefined = written === 'week' && origin !== undefined ? 'day' : written;
  for (;;) {
    const timeline = new Timeline(written, unit, origin, reading.get('timeZone'));
    const built = build(timeline);
    const { fraction } = timeline;
    if (fraction === undefined) return built;
    if (unit === undefined) {
      return fraction.fail(
        `${quote(fraction.text)} is not a whole number; name the unit, as in "Duration (hours)", or use a smaller one`,
      );
    }
    const finer: TimeUnit = FINER_UNITS[unit] ?? fraction.expected('a whole number of minutes');
    fraction.warn(`is no whole number of ${unit}s, so the answer counts time in ${finer}s`);
    unit = finer;
  }
}

function isDate(value: Value): boolean {
  return looksLikeDate(value.text) || (isDateSerial(value.text) && /date/i.test(value.column.heading));
}

function earliestRelease(entries: readonly Entry[]): Value | undefined {
  const dates = entries.flatMap((entry) => entry.get('release') ?? []).filter(isDate);
  const minutes = dates.map((date) => {
    const { day, minute = 0, offset = 0 } = date.moment();
    return day * MINUTES_PER_DAY + minute - offset;
  });
  return dates[minutes.indexOf(minutes.reduce((least, other) => Math.min(least, other), Infinity))];
}

/** The unit of a bare number: that of the settings, of the duration's heading, or of the durations that name one. */
function writtenUnit(
  reading: Reading,
  entries: readonly Entry[],
  origin: Value | undefined,
): TimeUnit | undefined {
  const stated = reading.get('unit')?.oneOf(TIME_UNITS) ?? entries[0].table.columnsFor('duration')[0].unit;
  if (stated !== undefined) return stated;
  const durations = entries.flatMap((entry) => entry.get('duration') ?? []);
  const named = durations.filter(({ text }) => /\d\s?(:|[a-df-z])/i.test(text));
  const units = new Set(named.map((duration) => duration.span().unit));
  if (units.size > 0) {
    const bare = durations.find(
      (duration) => duration.span().unit === undefined && duration.span().amount !== 0,
    );
    if (bare !== undefined && (units.size > 1 || named[0].text.includes(':'))) {
      bare.fail(`${quote(bare.text)} has no unit, and the other durations do not settle it; add one`);
    }
    return (['minute', 'hour', 'day', 'week'] as const).find((unit) => units.has(unit));
  }
  if (origin === undefined) return undefined;
  const hasTimes = [
    origin,
    ...entries.flatMap((entry) => POINT_FIELDS.flatMap((field) => entry.get(field) ?? [])),
  ].some((value) => isDate(value) && (value.moment(0).minute ?? 0) !== 0);
  const heading = entries[0].table.heading(entries[0].table.columnsFor('duration')[0]);
  if (hasTimes) heading.fail('beside real times, durations need a unit, as in "Duration (hours)"');
  heading.warn('the durations have no unit, and are taken as days');
  return 'day';
}

/** Turns a sheet's lengths, dates and times into whole numbers of one unit. */
export class Timeline {
  /** The first value that was no whole number of the unit. */
  fraction: Value | undefined;
  private readonly zone: Zone;
  private readonly start: Moment | undefined;
  private readonly origin: DateTime | undefined;

  constructor(
    readonly written: TimeUnit | undefined,
    readonly unit: TimeUnit | undefined,
    origin: Value | undefined,
    private readonly timeZone: Value | undefined,
  ) {
    if (timeZone !== undefined && !IANAZone.isValidZone(timeZone.text))
      timeZone.expected('a time zone such as Europe/Paris');
    this.start = origin?.moment();
    this.zone =
      timeZone === undefined
        ? FixedOffsetZone.instance(this.start?.offset ?? 0)
        : IANAZone.create(timeZone.text);
    this.origin = this.start && this.dateTimeOf(this.start);
  }

  get calendar(): TaskCalendar | undefined {
    const { origin, unit, start, timeZone } = this;
    if (origin === undefined) return undefined;
    const includeOffset = start?.offset !== undefined;
    return compact({
      origin: origin.toISO({ suppressMilliseconds: true, suppressSeconds: true, includeOffset }) as string,
      unit: unit as TaskCalendar['unit'],
      timeZone: timeZone?.text,
    });
  }

  length(value: Value): number {
    const { amount, unit = this.written } = value.span();
    if (unit === undefined) return this.whole(amount, value);
    if (this.unit === undefined)
      value.fail(`is in ${unit}s, and the durations have no unit; name it, as in "Duration (${unit}s)"`);
    return this.whole(
      exact.divide(exact.multiply(amount, MINUTES_PER_UNIT[unit]), MINUTES_PER_UNIT[this.unit]),
      value,
    );
  }

  /** A number, a date, or a time on the first day. As an `end`, a date without a time includes its whole day. */
  point(value: Value, side: 'start' | 'end'): number {
    const { origin, start } = this;
    const isSerial =
      start !== undefined && isDateSerial(value.text) && Math.abs(value.moment().day - start.day) < 3660;
    const isClock =
      start !== undefined && /:|[ap]m$/i.test(value.text) && parseTimeOfDay(value.text) !== null;
    if (!isDate(value) && !isClock && !(isSerial && this.written !== 'minute')) {
      if (isSerial) value.warn(`${value.text} is taken as minutes; if it is a date, format it as one`);
      return this.length(value);
    }
    if (origin === undefined || start === undefined)
      value.fail('a date needs the start of the plan; add a row "Start" with its date above the table');
    const moment = isClock ? { day: start.day, minute: value.timeOfDay() } : value.moment(start.day);
    const time = this.dateTimeOf({
      ...moment,
      minute: moment.minute ?? (side === 'end' ? MINUTES_PER_DAY : 0),
    });
    const unit = this.unit as TimeUnit;
    // Days keep the time of day when the clocks change.
    const minutes =
      (time.toMillis() - origin.toMillis()) / MS_PER_MINUTE +
      (unit === 'day' ? time.offset - origin.offset : 0);
    return this.whole(exact.divide(Math.round(minutes), MINUTES_PER_UNIT[unit]), value);
  }

  private dateTimeOf({ day, minute = 0, offset }: Moment): DateTime {
    const wall = (day * MINUTES_PER_DAY + minute - (offset ?? 0)) * MS_PER_MINUTE;
    return DateTime.fromMillis(wall, { zone: 'utc', locale: 'en-US' }).setZone(this.zone, {
      keepLocalTime: offset === undefined,
    });
  }

  private whole(units: Exact, value: Value): number {
    if (typeof units === 'bigint') value.fail('is too large a time');
    if (typeof units === 'object') this.fraction ??= value;
    return Number(exact.floor(units));
  }
}

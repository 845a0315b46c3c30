import type * as Luxon from 'luxon';
import { type FaultList, quote } from '../input/faults';
import type { TaskCalendar } from './schema';

/** A time of the schedule in ISO 8601; undefined if it falls after the year 9999. */
export type Clock = (time: number) => string | undefined;

const MS_PER_UNIT = { minute: 60_000, hour: 3_600_000, day: 86_400_000 };
const LAST_INSTANT = Date.UTC(9999, 11, 30);
const STARTS_WITH_DATE = /^\d{4}-\d\d-\d\d([T ]|$)/i;
const ENDS_WITH_OFFSET = /[T ].*(Z|[+-]\d\d(:?\d\d)?)$/i;

/** Loaded on demand, since few problems have a calendar. */
function luxon(): typeof Luxon {
  return require('luxon');
}

function originOf({ origin, timeZone }: TaskCalendar): Luxon.DateTime {
  // Naming a locale spares luxon a slow look-up of the system's.
  const options = { zone: timeZone ?? 'utc', setZone: timeZone === undefined, locale: 'en-US' };
  return luxon().DateTime.fromISO(origin.replace(' ', 'T'), options);
}

export function inspectCalendar(calendar: TaskCalendar, faults: FaultList): void {
  const { origin, timeZone } = calendar;
  if (timeZone !== undefined && !luxon().IANAZone.isValidZone(timeZone)) {
    faults.add('calendar.timeZone', `no time zone ${quote(timeZone)}; give a name such as "Europe/Paris"`);
  } else if (!STARTS_WITH_DATE.test(origin) || !originOf(calendar).isValid) {
    faults.add('calendar.origin', `must be a time such as "2027-03-01T08:00:00Z", not ${quote(origin)}`);
  }
}

/**
 * Minutes and hours are elapsed time; days are calendar days, which keep the origin's time of day.
 * Times carry the zone's offset, or else the origin's, or none if the origin has none.
 */
export function clockOf(calendar: TaskCalendar): Clock {
  const { unit, timeZone } = calendar;
  const origin = originOf(calendar);
  const originMs = origin.toMillis();
  const offsetAt = cachedOffsets(origin.zone);
  const hasOffset = timeZone !== undefined || ENDS_WITH_OFFSET.test(calendar.origin);
  const dateOf = memoised((day) => new Date(day * MS_PER_UNIT.day).toISOString().slice(0, 10));
  const timeOfDay = memoised((ms) =>
    new Date(ms)
      .toISOString()
      .slice(10)
      .replace(/(\.000)?Z$/, ''),
  );
  const suffixOf = memoised((offset) => {
    if (!hasOffset) return '';
    return offset === 0 ? 'Z' : luxon().FixedOffsetZone.instance(offset).formatOffset(0, 'short');
  });

  return (time) => {
    let instant = originMs + time * MS_PER_UNIT[unit];
    if (time < 0 || instant > LAST_INSTANT) return undefined;
    if (unit === 'day' && offsetAt(instant) !== origin.offset) {
      const sameTimeOfDay = instant + (origin.offset - offsetAt(instant)) * MS_PER_UNIT.minute;
      if (offsetAt(sameTimeOfDay) === offsetAt(instant)) instant = sameTimeOfDay;
    }
    const offset = offsetAt(instant);
    const wall = instant + offset * MS_PER_UNIT.minute;
    const day = Math.floor(wall / MS_PER_UNIT.day);
    return dateOf(day) + timeOfDay(wall - day * MS_PER_UNIT.day) + suffixOf(offset);
  };
}

/** A zone's look-up is slow, so it is asked about an instant only on a day when its offset changes. */
function cachedOffsets(zone: Luxon.Zone): (instant: number) => number {
  const atMidnight = memoised((day) => zone.offset(day * MS_PER_UNIT.day));
  return (instant) => {
    const day = Math.floor(instant / MS_PER_UNIT.day);
    const offset = atMidnight(day);
    return offset === atMidnight(day + 1) ? offset : zone.offset(instant);
  };
}

function memoised<Value>(compute: (key: number) => Value): (key: number) => Value {
  const known = new Map<number, Value>();
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key) as Value;
  };
}

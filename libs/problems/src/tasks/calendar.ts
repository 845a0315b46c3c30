import type * as Luxon from 'luxon';
import { type FaultList, quote } from '../input/faults';
import type { TaskCalendar } from './schema';

/** A time of the schedule in ISO 8601; undefined if it falls after the year 9999. */
export type Clock = (time: number) => string | undefined;

const MS_PER_UNIT = { minute: 60_000, hour: 3_600_000, day: 86_400_000 };
const LAST_INSTANT = Date.UTC(9999, 11, 30);
const STARTS_WITH_DATE = /^\d{4}-\d\d-\d\d(T|$)/;
const ENDS_WITH_OFFSET = /T.*(Z|[+-]\d\d(:?\d\d)?)$/i;

/** Loaded on demand, since few problems have a calendar. */
function luxon(): typeof Luxon {
  return require('luxon');
}

function originOf({ origin, timeZone }: TaskCalendar): Luxon.DateTime {
  // Naming a locale spares luxon a slow look-up of the system's.
  const options = { zone: timeZone ?? 'utc', setZone: timeZone === undefined, locale: 'en-US' };
  return luxon().DateTime.fromISO(origin, options);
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
  const { FixedOffsetZone } = luxon();

  return (time) => {
    let instant = originMs + time * MS_PER_UNIT[unit];
    if (time < 0 || instant > LAST_INSTANT) return undefined;
    if (unit === 'day' && offsetAt(instant) !== origin.offset) {
      const sameTimeOfDay = instant + (origin.offset - offsetAt(instant)) * MS_PER_UNIT.minute;
      if (offsetAt(sameTimeOfDay) === offsetAt(instant)) instant = sameTimeOfDay;
    }
    const offset = offsetAt(instant);
    const wall = new Date(instant + offset * MS_PER_UNIT.minute).toISOString().replace(/(\.000)?Z$/, '');
    if (!hasOffset) return wall;
    return wall + (offset === 0 ? 'Z' : FixedOffsetZone.instance(offset).formatOffset(0, 'short'));
  };
}

/** A zone's look-up is slow, so it is asked about an instant only on a day when its offset changes. */
function cachedOffsets(zone: Luxon.Zone): (instant: number) => number {
  const byDay = new Map<number, number>();
  const atMidnight = (day: number): number => {
    const offset = byDay.get(day) ?? zone.offset(day * MS_PER_UNIT.day);
    byDay.set(day, offset);
    return offset;
  };
  return (instant) => {
    const day = Math.floor(instant / MS_PER_UNIT.day);
    const offset = atMidnight(day);
    return offset === atMidnight(day + 1) ? offset : zone.offset(instant);
  };
}

import {
  MINUTES_PER_DAY,
  type RosterDay,
  type RosterProblem,
  type RosterShift,
  WEEKDAYS,
  type Weekday,
} from './schema';

const MS_PER_DAY = 86_400_000;
/** 1970-01-01 was a Thursday. */
const WEEKDAY_OF_EPOCH = 3;

type Calendar = Pick<RosterProblem, 'days' | 'startDate' | 'startWeekday' | 'weekend'>;

/** Days since 1970-01-01; null unless `text` is a real date, written YYYY-MM-DD. */
export function epochDayOf(text: string): number | null {
  const time = /^\d{4}-\d\d-\d\d$/.test(text) ? Date.parse(text) : Number.NaN;
  // Date.parse takes 30 February for a day in March.
  return new Date(time).getUTCDate() === Number(text.slice(8)) ? time / MS_PER_DAY : null;
}

/** Minutes since midnight; null unless `text` is HH:MM, from 00:00 to 24:00. */
export function minuteOf(text: string): number | null {
  const match = /^(\d\d?):([0-5]\d)$/.exec(text);
  const minute = match === null ? Infinity : Number(match[1]) * 60 + Number(match[2]);
  return minute <= MINUTES_PER_DAY ? minute : null;
}

/** A day's date as YYYY-MM-DD; null where the roster has no dates. */
export function rosterDate({ startDate }: Calendar, day: number): string | null {
  if (startDate === undefined) return null;
  return new Date(Date.parse(startDate) + day * MS_PER_DAY).toISOString().slice(0, 10);
}

/** `2027-03-22`, or `day 3` where the roster has no dates. */
export function rosterDayLabel(calendar: Calendar, day: number): string {
  return rosterDate(calendar, day) ?? `day ${day}`;
}

export function rosterWeekday({ startDate, startWeekday = 'monday' }: Calendar, day: number): Weekday {
  const first =
    startDate === undefined
      ? WEEKDAYS.indexOf(startWeekday)
      : Date.parse(startDate) / MS_PER_DAY + WEEKDAY_OF_EPOCH;
  return WEEKDAYS[(((first + day) % 7) + 7) % 7];
}

/** The days of each weekend. One that the first or the last day cuts short is still a weekend. */
export function rosterWeekends(calendar: Calendar): number[][] {
  const { days, weekend = ['saturday', 'sunday'] } = calendar;
  const weekends: number[][] = [];
  for (let day = 0; day < days; day++) {
    if (!weekend.includes(rosterWeekday(calendar, day))) continue;
    const last = weekends.at(-1);
    if (last?.at(-1) === day - 1) last.push(day);
    else weekends.push([day]);
  }
  return weekends;
}

export function isWeekday(day: RosterDay): day is Weekday {
  return WEEKDAYS.includes(day as Weekday);
}

/** The index that a number or a date stands for, which may lie outside the roster; null if it is neither. */
export function indexOfDay({ startDate }: Calendar, day: RosterDay): number | null {
  if (typeof day === 'number' || /^\d+$/.test(day)) return Number(day);
  const epochDay = epochDayOf(day);
  return epochDay === null || startDate === undefined ? null : epochDay - Date.parse(startDate) / MS_PER_DAY;
}

/** The indexes that a valid `day` field stands for; all of them where it is left out. */
export function rosterDaysOf(calendar: Calendar, day: RosterDay | undefined): number[] {
  if (day !== undefined && !isWeekday(day)) return [indexOfDay(calendar, day) as number];
  const first = day ? (WEEKDAYS.indexOf(day) - WEEKDAYS.indexOf(rosterWeekday(calendar, 0)) + 7) % 7 : 0;
  const days: number[] = [];
  for (let index = first; index < calendar.days; index += day ? 7 : 1) days.push(index);
  return days;
}

/** A shift's start and end in minutes on the clock from its day's midnight; null if it has no times. */
export function shiftClock({ start, end, minutes = 0 }: RosterShift): { start: number; end: number } | null {
  if (start === undefined) return null;
  const from = minuteOf(start) as number;
  if (end === undefined) return { start: from, end: from + minutes };
  const until = minuteOf(end) as number;
  return { start: from, end: until > from ? until : until + MINUTES_PER_DAY };
}

/** The minutes that a shift counts for. */
export function shiftMinutes(shift: RosterShift): number {
  const clock = shiftClock(shift);
  return shift.minutes ?? (clock === null ? 0 : clock.end - clock.start);
}

/** ISO 8601 times: with an offset where the roster has a time zone, otherwise local times with none. */
export type ShiftTimes = (day: number, shift: RosterShift) => { start: string; end: string } | null;

/** Gives a shift's real start and end on a day, or null where the roster has no dates or the shift no times. */
export async function loadShiftTimes(problem: RosterProblem): Promise<ShiftTimes> {
  const { DateTime } = await import('luxon');
  const { startDate, timeZone } = problem;
  const timeAt = (day: number, minute: number): string =>
    DateTime.fromISO(startDate as string, { zone: 'utc' })
      .plus({ days: day, minutes: minute })
      .setZone(timeZone ?? 'utc', { keepLocalTime: true })
      .toISO({ suppressMilliseconds: true, includeOffset: timeZone !== undefined }) as string;
  return (day, shift) => {
    const clock = shiftClock(shift);
    if (clock === null || startDate === undefined) return null;
    return { start: timeAt(day, clock.start), end: timeAt(day, clock.end) };
  };
}

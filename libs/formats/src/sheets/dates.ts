import { MINUTES_PER_DAY, WEEKDAYS, type Weekday } from '@primalq/problems';
import { Vocabulary } from './words';

export const MS_PER_MINUTE = 60_000;
export const MS_PER_DAY = MINUTES_PER_DAY * MS_PER_MINUTE;
/** Spreadsheets count days from 30 December 1899. */
const SERIAL_OF_1970 = 25_569;

export type DateOrder = 'dmy' | 'mdy';

/** A date as it was written. */
export interface Moment {
  /** Days since 1 January 1970. */
  readonly day: number;
  readonly minute?: number;
  /** Minutes ahead of UTC. */
  readonly offset?: number;
}

export const WEEKDAY_NAMES = new Vocabulary(
  Object.fromEntries(
    WEEKDAYS.map((day) => [
      day,
      [day, `${day}s`, ...[2, 3, 4, 5].map((length) => day.slice(0, length))].join(', '),
    ]),
  ) as Record<Weekday, string>,
);

const MONTHS = 'january february march april may june july august september october november december'.split(
  ' ',
);
const LEADING_WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /i;
const TRAILING_TIME =
  /(?:T|,? (?:at )?)(\d\d?(?::[\d:.]+(?: ?[ap]\.?m\.?)?| ?[ap]\.?m\.?)) ?(Z|UTC|GMT|[+-]\d\d(?::?\d\d)?)?$/i;
const DAY_AND_MONTH = /^(\d\d?)([/.-]) ?(\d\d?)(?:\2 ?(\d{4}|\d\d)|\.)?$/;
const LONGEST_DATE = 60;

export function clockText(minute: number): string {
  return [Math.floor(minute / 60), minute % 60].map((part) => String(part).padStart(2, '0')).join(':');
}

export function isoDate(day: number): string {
  return new Date(day * MS_PER_DAY).toISOString().slice(0, 10);
}

export function isoOfSerial(serial: number): string {
  const minutes = Math.round(serial * MINUTES_PER_DAY);
  const date = isoDate(Math.floor(minutes / MINUTES_PER_DAY) - SERIAL_OF_1970);
  return minutes % MINUTES_PER_DAY === 0 ? date : `${date}T${clockText(minutes % MINUTES_PER_DAY)}`;
}

/** Whether a number could be a spreadsheet's way to store a date from 2000 to 2099. */
export function isDateSerial(text: string): boolean {
  return /^\d{5}(\.\d+)?$/.test(text) && Number(text) >= 36_526 && Number(text) < 73_051;
}

/** Minutes since midnight of `7:30`, `07:30:00`, `7.30`, `7h30`, `0730`, `7:30 pm`, `7` or a fraction of a day. */
export function parseTimeOfDay(written: string): number | null {
  const text = written.normalize('NFKC').toLowerCase();
  if (text === 'noon' || text === 'midnight') return text === 'noon' ? 720 : 0;
  if (/^0[.,](\d{3,}|5|25|75)$/.test(text))
    return Math.round(Number(text.replace(',', '.')) * MINUTES_PER_DAY);
  const match = /^(\d\d?)(?:[:.h]?([0-5]\d)(?::00(?:\.0+)?)?|\.0)? ?(?:([ap])\.?(?:m\.?)?|h|hrs|uhr)?$/.exec(
    text,
  );
  if (match === null) return null;
  const [, hours, minutes = 0, half] = match;
  if (half !== undefined && Number(hours) > 12) return null;
  const hour = half === undefined ? Number(hours) : (Number(hours) % 12) + (half === 'p' ? 12 : 0);
  const minute = hour * 60 + Number(minutes);
  return minute <= MINUTES_PER_DAY ? minute : null;
}

/** Both ends of `06:00-14:00`, `Mon to Fri`, `8..12` or `2027-03-01 – 2027-03-05`, where `isEnd` takes both. */
export function splitRange(text: string, isEnd: (end: string) => boolean): [string, string] | null {
  if (text.length > 2 * LONGEST_DATE) return null;
  for (const { index, 0: dash } of text.matchAll(/ (?:to|until) |\.\.+|[-–—]/gi)) {
    const ends: [string, string] = [text.slice(0, index).trim(), text.slice(index + dash.length).trim()];
    if (ends.every(isEnd)) return ends;
  }
  return null;
}

/** Null unless the text is a real date. One without a year is the first such date from the day `notBefore` on. */
export function parseMoment(written: string, order: DateOrder, notBefore?: number): Moment | null {
  if (written.length > LONGEST_DATE) return null;
  const text = written.normalize('NFKC').replace(/\s+/g, ' ').replace(LEADING_WEEKDAY, '');
  const time = TRAILING_TIME.exec(text);
  const day = parseDay(text.slice(0, time?.index), order, notBefore);
  if (day === null || time === null) return day === null ? null : { day };
  const minute = parseTimeOfDay(time[1]);
  if (minute === null) return null;
  if (time[2] === undefined) return { day, minute };
  const [, sign = '+', hours = 0, minutes = 0] = /([+-])(\d\d):?(\d\d)?/.exec(time[2]) ?? [];
  return { day, minute, offset: Number(`${sign}1`) * (Number(hours) * 60 + Number(minutes)) + 0 };
}

function parseDay(text: string, order: DateOrder, notBefore: number | undefined): number | null {
  const parts = partsOf(text, order);
  if (parts === null) return null;
  const [year, month, day] = parts;
  if (year !== undefined) return dayOf(Number(year) + (year.length === 2 ? 2000 : 0), month, day);
  if (notBefore === undefined) return null;
  const firstYear = new Date(notBefore * MS_PER_DAY).getUTCFullYear();
  const candidates = [dayOf(firstYear, month, day), dayOf(firstYear + 1, month, day)];
  return candidates.find((candidate) => candidate !== null && candidate >= notBefore) ?? null;
}

function partsOf(
  text: string,
  order: DateOrder,
): [year: string | undefined, month: number, day: number] | null {
  const iso = /^(\d{4})[-/.年] ?(\d\d?)[-/.月] ?(\d\d?)[.日]?$/.exec(text);
  if (iso !== null) return [iso[1], Number(iso[2]), Number(iso[3])];
  const numbers = DAY_AND_MONTH.exec(text);
  if (numbers !== null) {
    const [, first, mark, second, year] = numbers;
    if (year === undefined && mark !== '/' && !text.endsWith('.')) return null;
    const isDayFirst = order === 'dmy' || mark === '.';
    return [year, Number(isDayFirst ? second : first), Number(isDayFirst ? first : second)];
  }
  const named =
    /^(?<day>\d\d?)(?:st|nd|rd|th|\.)?[ /-]?(?<month>[a-z]{3,9})\.?(?:,?[ /-]?(?<year>\d{4}|\d\d))?$/i.exec(
      text,
    ) ?? /^(?<month>[a-z]{3,9})\.? (?<day>\d\d?)(?:st|nd|rd|th)?(?:,? (?<year>\d{4}))?$/i.exec(text);
  if (named?.groups === undefined) return null;
  const { year, month, day } = named.groups;
  return [year, MONTHS.findIndex((name) => name.startsWith(month.toLowerCase())) + 1, Number(day)];
}

function dayOf(year: number, month: number, day: number): number | null {
  const date = new Date(Date.UTC(year, month - 1, day));
  const isReal =
    date.getUTCFullYear() === year && date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  return isReal ? date.getTime() / MS_PER_DAY : null;
}

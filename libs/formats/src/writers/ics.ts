import { createHash } from 'node:crypto';
import {
  clockOf,
  loadShiftTimes,
  lookUp,
  type RosterProblem,
  type RosterSolution,
  rosterDate,
  type TaskCalendar,
  type TasksProblem,
  type TasksSolution,
} from '@primalq/problems';
import { ICalCalendar } from 'ical-generator';
import { describeUses, scheduleOf } from './tables/tasks';

interface CalendarEntry {
  /** The same for the same task or person's day in a later answer, so that importing that one updates this. */
  readonly key: unknown;
  readonly summary: string;
  readonly description?: string;
  /** ISO 8601: a date, a time with an offset, or a local time without one. */
  readonly start: string;
  readonly end: string;
}

export function tasksCalendar(problem: TasksProblem, solution: TasksSolution, title?: string): string {
  const calendar = problem.calendar as TaskCalendar;
  const clock = clockOf(calendar);
  const isWholeDays = calendar.unit === 'day' && clock(0)?.slice(11, 19) === '00:00:00';
  const entries = scheduleOf(problem, solution).flatMap(({ task, start, end, uses }): CalendarEntry[] => {
    // A day's entry ends on the next day, also for a milestone.
    const times = isWholeDays
      ? [start, Math.max(end, start + 1)].map((day) => clock(day)?.slice(0, 10))
      : [clock(start), clock(end)];
    if (times[0] === undefined || times[1] === undefined) return [];
    const description = describeUses(uses);
    return [
      { key: [calendar.origin, task.id], summary: task.id, description, start: times[0], end: times[1] },
    ];
  });
  return writeCalendar(entries, title);
}

/** A shift without times of day takes its whole day. */
export async function rosterCalendar(
  problem: RosterProblem,
  { roster }: RosterSolution,
  title?: string,
): Promise<string> {
  const timesOf = await loadShiftTimes(problem);
  const shifts = new Map(problem.shifts.map((shift) => [shift.id, shift]));
  const entries = problem.employees.flatMap(({ id }) =>
    (lookUp(roster, id) ?? []).flatMap((worked, day): CalendarEntry[] => {
      const shift = worked === null ? undefined : shifts.get(worked);
      if (shift === undefined) return [];
      const [start, end] = [day, day + 1].map((index) => rosterDate(problem, index) as string);
      return [
        { key: [id, start], summary: `${id}: ${shift.id}`, ...(timesOf(day, shift) ?? { start, end }) },
      ];
    }),
  );
  return writeCalendar(entries, title);
}

/** Times with an offset are written in UTC, which needs no rules for daylight saving. */
function writeCalendar(entries: readonly CalendarEntry[], title: string | undefined): string {
  const calendar = new ICalCalendar({ prodId: '//primalq//primalq//EN' });
  const printable = (text: string): string => text.replace(/[\p{Cc}\p{Cs}]/gu, ' ');
  const hasOffset = (time: string): boolean => /T.*[Z+-]/.test(time);
  const dateOf = (time: string): Date => new Date(time.includes('T') && !hasOffset(time) ? `${time}Z` : time);
  for (const { key, summary, description, start, end } of entries) {
    calendar.createEvent({
      id: `${createHash('sha256')
        .update(JSON.stringify([title, key]))
        .digest('hex')
        .slice(0, 32)}@primalq`,
      summary: printable(summary),
      description: description ? printable(description) : null,
      start: dateOf(start),
      end: start === end ? null : dateOf(end),
      allDay: !start.includes('T'),
      floating: start.includes('T') && !hasOffset(start),
    });
  }
  // The library writes a calendar's name as it is given.
  if (title) calendar.name(printable(title).replace(/[\\;,]/g, '\\$&'));
  return `${calendar.toString()}\r\n`;
}

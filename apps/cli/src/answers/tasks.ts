import type { ScheduledTask, TasksProblem, TasksSolution } from '@primalq/problems';
import { paint } from '../terminal/output';
import { type Cell, type Column, figures, screenWidth, table, words } from '../terminal/table';
import { padEnd, widthOf } from '../terminal/text';

const NARROWEST_CHART = 12;
const WIDEST_CHART = 50;

/** The tasks in the order of their starts, beside a Gantt chart where there is room for one. */
export function describeTasks({ tasks }: TasksProblem, { schedule }: TasksSolution): string[] {
  const taskOf = new Map(tasks.map((task) => [task.id, task]));
  const entries = schedule.toSorted((a, b) => a.start - b.start);
  const endOf = ({ start, end }: ScheduledTask): number => end ?? start;
  const lateness = (entry: ScheduledTask): number => endOf(entry) - (taskOf.get(entry.task)?.due ?? Infinity);

  const candidates: [Column, (entry: ScheduledTask) => Cell][] = [
    [words('task'), ({ task }) => task],
    [figures('start'), ({ start, startTime }) => wallClock(startTime) ?? start],
    [figures('end'), (entry) => wallClock(entry.endTime) ?? endOf(entry)],
    [figures('late by'), (entry) => (lateness(entry) > 0 ? lateness(entry) : null)],
    [figures('mode'), ({ task, mode = 0 }) => ((taskOf.get(task)?.modes?.length ?? 1) > 1 ? mode : null)],
    [words('uses'), ({ uses = {} }) => describeUses(uses) || null],
  ];
  const shown = candidates.filter(([, cell]) => entries.some((entry) => cell(entry) !== null));
  const lines = table(
    shown.map(([column]) => column),
    entries.map((entry) => shown.map(([, cell]) => cell(entry))),
  );

  const tableWidth = lines.reduce((widest, line) => Math.max(widest, widthOf(line)), 0) + 2;
  const room = Math.min(WIDEST_CHART, screenWidth() - tableWidth);
  const first = entries[0]?.start ?? 0;
  const span = entries.reduce((last, entry) => Math.max(last, endOf(entry)), first) - first;
  if (room < NARROWEST_CHART || span === 0) return lines;
  const scale = span <= room ? Math.floor(room / span) : room / span;
  const barOf = (entry: ScheduledTask): string => {
    const from = Math.min(room - 1, Math.round((entry.start - first) * scale));
    const length = Math.max(1, Math.round((endOf(entry) - first) * scale) - from);
    return (
      ' '.repeat(from) +
      paint(lateness(entry) > 0 ? 'red' : 'cyan', endOf(entry) === entry.start ? '◆' : '█'.repeat(length))
    );
  };
  return lines.map((line, row) => (row === 0 ? line : padEnd(line, tableWidth) + barOf(entries[row - 1])));
}

/** `2027-03-01 08:30`, in the calendar's own zone. */
function wallClock(iso: string | undefined): string | undefined {
  return iso?.slice(0, 16).replace('T', ' ');
}

function describeUses(uses: Readonly<Record<string, number>>): string {
  return Object.entries(uses)
    .filter(([, amount]) => amount > 0)
    .map(([id, amount]) => (amount === 1 ? id : `${id} x${amount}`))
    .join(', ');
}

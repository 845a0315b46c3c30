import type { KindName, Numeric, Solution, SolutionOf } from '@primalq/problems';
import { formatNumber } from '../ui/figures';

export interface AnswerTable {
  readonly title: string;
  readonly headings: readonly string[];
  /** The headings of the columns that hold figures. */
  readonly figures: readonly string[];
  readonly rows: readonly (readonly string[])[];
}

function tableOfFigures(
  title: string,
  headings: readonly [string, string],
  figures: Readonly<Record<string, Numeric>>,
): AnswerTable {
  const rows = Object.entries(figures).map(([id, figure]) => [id, formatNumber(figure)]);
  return { title, headings, figures: [headings[1]], rows };
}

function scheduleTable({ schedule }: SolutionOf<'tasks'>): AnswerTable {
  const hasTimes = schedule.some(({ startTime }) => startTime !== undefined);
  return {
    title: 'Tasks',
    headings: ['Task', 'Uses', 'Start', 'End', ...(hasTimes ? ['Start time', 'End time'] : [])],
    figures: ['Start', 'End'],
    rows: schedule
      .toSorted((a, b) => a.start - b.start)
      .map(({ task, uses = {}, start, end, startTime = '', endTime = '' }) => [
        task,
        Object.entries(uses)
          .map(([resource, amount]) => (amount === 1 ? resource : `${resource} × ${amount}`))
          .join(', '),
        formatNumber(start),
        formatNumber(end),
        ...(hasTimes ? [startTime, endTime].map((time) => time.replace('T', ' ')) : []),
      ]),
  };
}

const TABLES: { [Kind in KindName]: (solution: SolutionOf<Kind>) => AnswerTable[] } = {
  linear: ({ values }) => [tableOfFigures('Values', ['Variable', 'Value'], values)],
  staffing: ({ counts }) => [tableOfFigures('People on each shift', ['Shift', 'People'], counts)],
  assignment: ({ assignments }) => [
    {
      title: 'Assignments',
      headings: ['Task', 'Agent'],
      figures: [],
      rows: Object.entries(assignments).map(([task, agent]) => [task, agent ?? '(left out)']),
    },
  ],
  tasks: (solution) => [scheduleTable(solution)],
  roster: ({ roster, penalties = [] }) => [
    {
      title: 'Penalties',
      headings: ['Penalty', 'Cost'],
      figures: ['Cost'],
      rows: penalties.map(({ description, cost }) => [description, formatNumber(cost)]),
    },
    {
      title: 'Shifts by day',
      headings: ['Employee', ...(Object.values(roster)[0] ?? []).map((_, day) => `Day ${day}`)],
      figures: [],
      rows: Object.entries(roster).map(([employee, shifts]) => [
        employee,
        ...shifts.map((shift) => shift ?? ''),
      ]),
    },
  ],
};

/** A solution as text: what its chart shows, in a form that can be searched, copied and read aloud. */
export function answerTables(kind: KindName, solution: Solution): AnswerTable[] {
  const tablesOf = TABLES[kind] as (solution: Solution) => AnswerTable[];
  return tablesOf(solution).filter(({ rows }) => rows.length > 0);
}

import {
  itemisePenalties,
  lookUp,
  type RosterProblem,
  type RosterSolution,
  rosterDayLabel,
  rosterWeekday,
  rosterWeekends,
  shiftMinutes,
} from '@primalq/problems';
import { fillOf } from '../palette';
import { type OutputTable, tableOf } from '../table';

/** `Mon`. */
export function shortWeekday(problem: RosterProblem, day: number): string {
  const weekday = rosterWeekday(problem, day);
  return weekday[0].toUpperCase() + weekday.slice(1, 3);
}

/** For each employee, the position of each day's shift, or −1 for a day off. */
export function shiftPositions(problem: RosterProblem, { roster }: RosterSolution): number[][] {
  const positions = new Map<string | null, number>(problem.shifts.map(({ id }, position) => [id, position]));
  return problem.employees.map(({ id }) =>
    (lookUp(roster, id) ?? []).map((shift) => positions.get(shift) ?? -1),
  );
}

export function hoursOf({ shifts }: RosterProblem, worked: readonly number[]): number {
  const minutes = worked.reduce((sum, shift) => sum + (shift === -1 ? 0 : shiftMinutes(shifts[shift])), 0);
  return Math.round((minutes / 60) * 100) / 100;
}

export function rosterTables(problem: RosterProblem, solution: RosterSolution): OutputTable[] {
  const { employees, shifts, days } = problem;
  const worked = shiftPositions(problem, solution);
  const weekends = rosterWeekends(problem);
  const headings = Array.from({ length: days }, (_, day) => rosterDayLabel(problem, day));
  return [
    {
      name: 'Roster',
      header: ['Employee', ...headings],
      rows: employees.map(({ id }, row) => [
        id,
        ...worked[row].map((shift) =>
          shift === -1 ? null : { text: shifts[shift].id, fill: fillOf(shift) },
        ),
      ]),
    },
    tableOf('Totals', worked, {
      Employee: (_, row) => employees[row].id,
      Shifts: (own) => own.filter((shift) => shift !== -1).length,
      Hours: (own) => hoursOf(problem, own),
      Weekends: (own) => weekends.filter((weekend) => weekend.some((day) => own[day] !== -1)).length,
    }),
    tableOf('Penalties', solution.penalties ?? itemisePenalties(problem, solution.roster).penalties, {
      Penalty: ({ description }) => description,
      Cost: ({ cost }) => cost,
      Rule: ({ rule }) => rule,
      Employee: ({ employee }) => employee,
      Day: ({ date, day }) => date ?? day,
      Shift: ({ shift }) => shift,
    }),
  ];
}

import {
  exact,
  lookUp,
  periodsOf,
  type StaffingProblem,
  type StaffingSolution,
  toExact,
  toNumeric,
} from '@primalq/problems';
import { type OutputTable, tableOf } from '../table';

export function coverageOf({ demand, shifts }: StaffingProblem, { counts }: StaffingSolution): number[] {
  const coverage = demand.map(() => 0);
  for (const shift of shifts) {
    for (const period of periodsOf(shift, demand.length))
      coverage[period] += Number(lookUp(counts, shift.id) ?? 0);
  }
  return coverage;
}

export function staffingTables(problem: StaffingProblem, solution: StaffingSolution): OutputTable[] {
  const coverage = coverageOf(problem, solution);
  const people = (id: string): number | string => lookUp(solution.counts, id) ?? 0;
  return [
    tableOf('Shifts', problem.shifts, {
      Shift: ({ id }) => id,
      People: ({ id }) => people(id),
      'Cost each': ({ cost = 1 }) => cost,
      Cost: ({ id, cost = 1 }) => toNumeric(exact.multiply(toExact(cost), toExact(people(id)))),
    }),
    tableOf('Cover', problem.demand, {
      Period: (_, period) => period,
      Demand: (needed) => needed,
      Cover: (_, period) => solution.coverage?.[period] ?? coverage[period],
      Surplus: (needed, period) => coverage[period] - needed,
    }),
  ];
}

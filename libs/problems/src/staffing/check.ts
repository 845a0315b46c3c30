import { quote } from '../input/faults';
import { lookUp } from '../model/ids';
import type { Assessment } from '../model/problem-kind';
import { toDecimalText, toExact } from '../numbers/decimal';
import { add, compare, type Exact, isInteger, multiply, subtract } from '../numbers/exact';
import type { StaffingProblem, StaffingSolution } from './schema';

export function checkStaffing(problem: StaffingProblem, solution: StaffingSolution): Assessment {
  const { demand, shifts, shortageCost } = problem;
  const violations: string[] = [];
  const present: Exact[] = demand.map(() => 0);
  let objective: Exact = 0;
  let listed = 0;

  for (const { id, start = 0, length = 0, periods = [], cost = 1, min = 0, max = null } of shifts) {
    const given = lookUp(solution.counts, id);
    if (given !== undefined) listed++;
    const people = toExact(given ?? 0);
    if (!isInteger(people) || people < min || (max !== null && people > max)) {
      const allowed = max === null ? `${min} or more` : `${min} to ${max}`;
      violations.push(`shift ${quote(id)} has ${given ?? 0} people, and takes a whole number: ${allowed}`);
    }
    if (people === 0) continue;
    objective = add(objective, multiply(people, toExact(cost)));
    for (const period of periods) present[period] = add(present[period], people);
    for (let worked = 0; worked < length; worked++) {
      const period = (start + worked) % demand.length;
      present[period] = add(present[period], people);
    }
  }

  const named = Object.keys(solution.counts);
  if (named.length > listed) {
    const ids = new Set(shifts.map(({ id }) => id));
    for (const id of named) if (!ids.has(id)) violations.push(`the problem has no shift ${quote(id)}`);
  }

  demand.forEach((needed, period) => {
    const missing = subtract(needed, present[period]);
    if (compare(missing, 0) <= 0) return;
    if (shortageCost !== undefined) objective = add(objective, multiply(missing, toExact(shortageCost)));
    else violations.push(`period ${period} has ${toDecimalText(present[period])} people and needs ${needed}`);
  });

  const { coverage } = solution;
  const isMisstated =
    coverage !== undefined &&
    (coverage.length !== present.length ||
      coverage.some((stated, at) => compare(toExact(stated), present[at]) !== 0));
  if (isMisstated) violations.push('the coverage is not what the counts give');

  return { violations, objective };
}

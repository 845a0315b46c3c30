import { quote } from '../input/faults';
import { lookUp } from '../model/ids';
import type { Assessment } from '../model/problem-kind';
import { toDecimalText, toExact } from '../numbers/decimal';
import { add, compare, type Exact } from '../numbers/exact';
import type { AssignmentProblem, AssignmentSolution } from './schema';

export function checkAssignment(problem: AssignmentProblem, solution: AssignmentSolution): Assessment {
  const violations: string[] = [];
  const loads = new Map<string, Exact>();
  let objective: Exact = 0;

  for (const { id, options, unassignedCost } of problem.tasks) {
    const agent = lookUp(solution.assignments, id) ?? null;
    const option = options.find((candidate) => candidate.agent === agent);
    if (option !== undefined) {
      objective = add(objective, toExact(option.cost));
      loads.set(option.agent, add(loads.get(option.agent) ?? 0, toExact(option.load ?? 1)));
    } else if (agent !== null) {
      violations.push(`task ${quote(id)} has no option for agent ${quote(agent)}`);
    } else if (unassignedCost === undefined) {
      violations.push(`task ${quote(id)} is left out and has no unassignedCost`);
    } else {
      objective = add(objective, toExact(unassignedCost));
    }
  }

  for (const { id, capacity = 1 } of problem.agents) {
    const load = loads.get(id) ?? 0;
    if (compare(load, toExact(capacity)) > 0) {
      violations.push(`agent ${quote(id)} carries ${toDecimalText(load)}, above its capacity of ${capacity}`);
    }
  }

  const taskIds = new Set(problem.tasks.map(({ id }) => id));
  for (const id of Object.keys(solution.assignments)) {
    if (!taskIds.has(id)) violations.push(`the problem has no task ${quote(id)}`);
  }
  return { violations, objective };
}

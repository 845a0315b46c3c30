import { type FaultList, quote } from '../input/faults';
import type { InputLimits } from '../input/limits';
import { type Numeric, toExact } from '../numbers/decimal';
import { compare } from '../numbers/exact';
import type { AssignmentProblem } from './schema';

function isNegative(value: Numeric | undefined): boolean {
  return value !== undefined && compare(toExact(value), 0) < 0;
}

export function inspectAssignment(problem: AssignmentProblem, faults: FaultList, limits: InputLimits): void {
  const agents = faults.indexIds('agents', problem.agents);
  faults.indexIds('tasks', problem.tasks);
  problem.agents.forEach(({ capacity }, index) => {
    if (isNegative(capacity)) faults.add(`agents[${index}].capacity`, `must be at least 0, not ${capacity}`);
  });

  const lastTaskOffered = problem.agents.map(() => -1);
  let optionCount = 0;
  problem.tasks.forEach(({ options }, task) => {
    optionCount += options.length;
    options.forEach(({ agent, load }, index) => {
      const pathOf = (field: string): string => `tasks[${task}].options[${index}].${field}`;
      const position = agents.get(agent);
      if (isNegative(load)) faults.add(pathOf('load'), `must be at least 0, not ${load}`);
      if (position === undefined) faults.addUnknown(pathOf('agent'), 'agent', agent, agents.keys());
      else if (lastTaskOffered[position] === task)
        faults.add(pathOf('agent'), `${quote(agent)} is given twice`);
      else lastTaskOffered[position] = task;
    });
  });

  faults.addIfOver('tasks', problem.tasks.length, 'tasks', limits.tasks);
  faults.addIfOver('tasks', optionCount, 'options', limits.variables);
}

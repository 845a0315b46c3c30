import {
  type AssignmentProblem,
  type AssignmentSolution,
  type Exact,
  exact,
  lookUp,
  type Numeric,
  toExact,
  toNumeric,
} from '@primalq/problems';
import { type OutputTable, tableOf } from '../table';

export interface Choice {
  readonly task: string;
  readonly agent: string | null;
  readonly cost: Numeric | null;
  readonly load: Numeric | null;
}

export interface Workload {
  readonly agent: string;
  readonly capacity: Numeric;
  readonly choices: Choice[];
  load: Exact;
}

export function choicesOf({ tasks }: AssignmentProblem, { assignments }: AssignmentSolution): Choice[] {
  return tasks.map(({ id, options, unassignedCost = null }) => {
    const option = options.find(({ agent }) => agent === lookUp(assignments, id));
    if (option === undefined) return { task: id, agent: null, cost: unassignedCost, load: null };
    return { task: id, agent: option.agent, cost: option.cost, load: option.load ?? 1 };
  });
}

export function workloadsOf({ agents }: AssignmentProblem, choices: readonly Choice[]): Workload[] {
  const workloads = new Map<string | null, Workload>(
    agents.map(({ id, capacity = 1 }) => [id, { agent: id, capacity, choices: [], load: 0 }]),
  );
  for (const choice of choices) {
    const workload = workloads.get(choice.agent);
    if (workload === undefined) continue;
    workload.choices.push(choice);
    workload.load = exact.add(workload.load, toExact(choice.load ?? 0));
  }
  return [...workloads.values()];
}

export function assignmentTables(problem: AssignmentProblem, solution: AssignmentSolution): OutputTable[] {
  const choices = choicesOf(problem, solution);
  return [
    tableOf('Assignments', choices, {
      Task: ({ task }) => task,
      Agent: ({ agent }) => agent,
      [problem.sense === 'max' ? 'Profit' : 'Cost']: ({ cost }: Choice) => cost,
      Load: ({ load }) => load,
    }),
    tableOf('Agents', workloadsOf(problem, choices), {
      Agent: ({ agent }) => agent,
      Tasks: (workload) => workload.choices.length,
      Load: ({ load }) => toNumeric(load),
      Capacity: ({ capacity }) => capacity,
    }),
  ];
}

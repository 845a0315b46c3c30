import { lookUp, positionsById } from '../model/ids';
import type { ModelColumn, ModelRow, Translation } from '../model/linear-model';
import { type Numeric, toExact } from '../numbers/decimal';
import type { Exact } from '../numbers/exact';
import type { AssignmentProblem, AssignmentSolution } from './schema';

/** A binary column for each choice that a task has; a row for each task, then one for each agent. */
export function translateAssignment(problem: AssignmentProblem): Translation<AssignmentSolution> {
  const agentPositions = positionsById(problem.agents);
  const agentRows = problem.agents.map(({ id, capacity = 1 }) => ({
    name: id,
    columns: [] as number[],
    coefficients: [] as Exact[],
    lower: null,
    upper: toExact(capacity),
  }));

  const columns: ModelColumn[] = [];
  const choices: { task: string; agent: string | null }[] = [];
  const addChoice = (task: string, agent: string | null, cost: Numeric): number => {
    choices.push({ task, agent });
    const name = `${task}_${agent ?? 'unassigned'}`;
    return columns.push({ name, integer: true, lower: 0, upper: 1, cost: toExact(cost) }) - 1;
  };

  const taskRows = problem.tasks.map(({ id, options, unassignedCost }): ModelRow => {
    const own = options.map(({ agent, cost, load = 1 }) => {
      const column = addChoice(id, agent, cost);
      const coefficient = toExact(load);
      if (coefficient !== 0) {
        const row = agentRows[agentPositions.get(agent) as number];
        row.columns.push(column);
        row.coefficients.push(coefficient);
      }
      return column;
    });
    if (unassignedCost !== undefined) own.push(addChoice(id, null, unassignedCost));
    return { name: id, columns: own, coefficients: own.map(() => 1), lower: 1, upper: 1 };
  });

  return {
    model: { sense: problem.sense ?? 'min', offset: 0, columns, rows: [...taskRows, ...agentRows] },
    toSolution: (point) => ({
      assignments: Object.fromEntries(
        choices.filter((_, column) => point[column] === 1).map(({ task, agent }) => [task, agent]),
      ),
    }),
    toPoint: ({ assignments }) =>
      choices.map(({ task, agent }) => ((lookUp(assignments, task) ?? null) === agent ? 1 : 0)),
  };
}

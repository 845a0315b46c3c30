import {
  type AssignmentProblem,
  type AssignmentSolution,
  type Exact,
  exact,
  toExact,
  toNumeric,
} from '@primalq/problems';
import { figures, table, words } from '../terminal/table';
import { printable } from '../terminal/text';

export function describeAssignment(
  { agents, tasks }: AssignmentProblem,
  { assignments }: AssignmentSolution,
): string[] {
  const work = new Map(agents.map(({ id }) => [id, { load: 0 as Exact, tasks: [] as string[] }]));
  const leftOut: string[] = [];
  for (const { id, options } of tasks) {
    const option = options.find(({ agent }) => agent === assignments[id]);
    const share = option && work.get(option.agent);
    (share?.tasks ?? leftOut).push(id);
    if (share !== undefined) share.load = exact.add(share.load, toExact(option?.load ?? 1));
  }
  const rows = [...work].map(([id, share], index) => [
    id,
    toNumeric(share.load),
    agents[index].capacity ?? 1,
    share.tasks.join(', '),
  ]);
  const lines = table([words('agent'), figures('load'), figures('capacity'), words('tasks')], rows);
  return leftOut.length === 0 ? lines : [...lines, '', `Left out: ${printable(leftOut.join(', '))}`];
}

import type { LinearProblem, LinearSolution } from '@primalq/problems';
import { counted } from '../terminal/figures';
import { figures, table, words } from '../terminal/table';

const MOST_LISTED_WITH_ZEROS = 20;

export function describeLinear({ variables }: LinearProblem, { values }: LinearSolution): string[] {
  const rows = variables
    .map(({ id }) => [id, values[id]])
    .filter(([, value]) => value !== 0 || variables.length <= MOST_LISTED_WITH_ZEROS);
  const zeros = variables.length - rows.length;
  return [
    ...table([words('variable'), figures('value')], rows),
    ...(zeros > 0 ? [`and ${counted(zeros, 'variable')} at 0`] : []),
  ];
}

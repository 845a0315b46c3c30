import { type LinearProblem, type LinearSolution, lookUp, type Result } from '@primalq/problems';
import { mpsName, uniqueNames } from './model-names';

/** The solution format of MIPLIB, with the names that the variables have in MPS. */
export function writeSol({ variables }: LinearProblem, { values }: LinearSolution, result: Result): string {
  const names = uniqueNames(
    variables.map(({ id }) => id),
    mpsName,
  );
  const lines = variables.map(({ id }, position) => `${names[position]} ${lookUp(values, id) ?? 0}\n`);
  return `=obj= ${result.objective}\n${lines.join('')}`;
}

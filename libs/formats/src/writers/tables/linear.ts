import {
  type Exact,
  exact,
  type LinearProblem,
  type LinearSolution,
  lookUp,
  toExact,
  toNumeric,
} from '@primalq/problems';
import { type OutputTable, tableOf } from '../table';

export function linearTables(
  { variables, constraints = [] }: LinearProblem,
  { values }: LinearSolution,
): OutputTable[] {
  const sumOf = (terms: LinearSolution['values']): Exact =>
    Object.entries(terms).reduce<Exact>(
      (sum, [id, coefficient]) =>
        exact.add(sum, exact.multiply(toExact(coefficient), toExact(lookUp(values, id) ?? 0))),
      0,
    );
  return [
    tableOf('Variables', variables, { Variable: ({ id }) => id, Value: ({ id }) => lookUp(values, id) ?? 0 }),
    tableOf('Constraints', constraints, {
      Constraint: ({ id }, position) => id ?? `constraints[${position}]`,
      Value: ({ terms }) => toNumeric(sumOf(terms)),
      Min: ({ min, equal }) => equal ?? min,
      Max: ({ max, equal }) => equal ?? max,
    }),
  ];
}

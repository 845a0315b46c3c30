import type { ProblemKind } from '../model/problem-kind';
import { checkLinear } from './check';
import { inspectLinear } from './inspect';
import { type LinearProblem, type LinearSolution, linearSchema, linearSolutionSchema } from './schema';
import { translateLinear } from './translate';

export type * from './schema';

export const linearKind: ProblemKind<LinearProblem, LinearSolution> = {
  schema: linearSchema,
  solutionSchema: linearSolutionSchema,
  inspect: inspectLinear,
  sense: (problem) => problem.sense ?? 'min',
  check: checkLinear,
  translate: translateLinear,
};

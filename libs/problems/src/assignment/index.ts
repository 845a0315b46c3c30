import type { ProblemKind } from '../model/problem-kind';
import { checkAssignment } from './check';
import { inspectAssignment } from './inspect';
import {
  type AssignmentProblem,
  type AssignmentSolution,
  assignmentSchema,
  assignmentSolutionSchema,
} from './schema';
import { translateAssignment } from './translate';

export type * from './schema';

export const assignmentKind: ProblemKind<AssignmentProblem, AssignmentSolution> = {
  schema: assignmentSchema,
  solutionSchema: assignmentSolutionSchema,
  inspect: inspectAssignment,
  sense: (problem) => problem.sense ?? 'min',
  check: checkAssignment,
  translate: translateAssignment,
};

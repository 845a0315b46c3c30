export type {
  AssignmentProblem,
  AssignmentSolution,
  Fault,
  KindName,
  LinearProblem,
  LinearSolution,
  Numeric,
  Problem,
  ProblemOf,
  Result,
  RosterProblem,
  RosterSolution,
  Solution,
  SolutionOf,
  StaffingProblem,
  StaffingSolution,
  TableauView,
  TasksProblem,
  TasksSolution,
  Verification,
} from '@primalq/problems';
export { InputError } from '@primalq/problems';
export { type FileContents, readProblems, writeResult } from './files';
export { type SolveOptions, solve, verify } from './solve';
export type { SolveProgress } from './watch-run';

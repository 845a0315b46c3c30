import { assignmentKind } from './assignment';
import { linearKind } from './linear';
import type { ProblemKind } from './model/problem-kind';
import { rosterKind } from './roster';
import { staffingKind } from './staffing';
import { tasksKind } from './tasks';

export const KINDS = {
  linear: linearKind,
  staffing: staffingKind,
  assignment: assignmentKind,
  tasks: tasksKind,
  roster: rosterKind,
};

export type KindName = keyof typeof KINDS;
export const KIND_NAMES = Object.keys(KINDS) as KindName[];

export type ProblemOf<Name extends KindName> = Parameters<(typeof KINDS)[Name]['check']>[0];
export type SolutionOf<Name extends KindName> = Parameters<(typeof KINDS)[Name]['check']>[1];
export type Problem = ProblemOf<KindName>;
export type Solution = SolutionOf<KindName>;

export function kindOf(problem: Problem): ProblemKind<Problem, Solution> {
  return KINDS[problem.kind];
}

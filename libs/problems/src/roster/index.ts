import { Type } from '@sinclair/typebox';
import type { ProblemKind } from '../model/problem-kind';

export type RosterProblem = { kind: 'roster' };
export type RosterSolution = Record<string, unknown>;

function unsupported(): never {
  throw new Error('the roster kind is not supported yet');
}

export const rosterKind: ProblemKind<RosterProblem, RosterSolution> = {
  schema: Type.Object({}),
  solutionSchema: Type.Object({}),
  inspect: (_problem, faults) => faults.add('kind', 'is not supported yet'),
  sense: () => 'min',
  check: unsupported,
  translate: unsupported,
};

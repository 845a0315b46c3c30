import { Type } from '@sinclair/typebox';
import type { ProblemKind } from '../model/problem-kind';

export type TasksProblem = { kind: 'tasks' };
export type TasksSolution = Record<string, unknown>;

function unsupported(): never {
  throw new Error('the tasks kind is not supported yet');
}

export const tasksKind: ProblemKind<TasksProblem, TasksSolution> = {
  schema: Type.Object({}),
  solutionSchema: Type.Object({}),
  inspect: (_problem, faults) => faults.add('kind', 'is not supported yet'),
  sense: () => 'min',
  check: unsupported,
  translate: unsupported,
};

import type { ProblemKind } from '../model/problem-kind';
import { checkTasks } from './check';
import { inspectTasks } from './inspect';
import { type TasksProblem, type TasksSolution, tasksSchema, tasksSolutionSchema } from './schema';
import { translateTasks } from './translate';

export { type Clock, clockOf } from './calendar';
export * from './indexed';
export type * from './schema';
export { TASK_OBJECTIVES } from './schema';
export { startCountOf } from './start-columns';

export const tasksKind: ProblemKind<TasksProblem, TasksSolution> = {
  schema: tasksSchema,
  solutionSchema: tasksSolutionSchema,
  inspect: inspectTasks,
  sense: () => 'min',
  check: checkTasks,
  translate: translateTasks,
};

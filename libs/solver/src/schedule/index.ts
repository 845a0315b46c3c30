import type { TasksProblem, TasksSolution } from '@primalq/problems';
import type { EngineFactory } from '../engine';
import { ScheduleEngine } from './schedule-engine';

export const createScheduleEngine: EngineFactory<TasksProblem, TasksSolution> = (problem, setup) =>
  new ScheduleEngine(problem, setup);

export { createTasksPrimal } from './tasks-primal';

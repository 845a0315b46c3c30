import type { TasksProblem, TasksSolution } from '@primalq/problems';
import type { EngineFactory } from '../engine';

export const createScheduleEngine: EngineFactory<TasksProblem, TasksSolution> = () => {
  throw new Error('the schedule engine is not built yet');
};

export const createTasksPrimal = createScheduleEngine;

import type { RosterProblem, RosterSolution } from '@primalq/problems';
import type { EngineFactory } from '../engine';

export const createRosterEngine: EngineFactory<RosterProblem, RosterSolution> = () => {
  throw new Error('the roster engine is not built yet');
};

export const createRosterPrimal = createRosterEngine;

import type { RosterProblem, RosterSolution } from '@primalq/problems';
import type { EngineFactory } from '../engine';
import { RosterEngine } from './engine';
import { RosterPrimal } from './primal';

type RosterFactory = EngineFactory<RosterProblem, RosterSolution>;

export const createRosterEngine: RosterFactory = (problem, setup) => new RosterEngine(problem, setup);

export const createRosterPrimal: RosterFactory = (problem, setup) => new RosterPrimal(problem, setup);

import type { KindName, Problem, ProblemOf, ResolvedOptions, Solution, SolutionOf } from '@primalq/problems';
import type { EngineFactory } from './engine';
import { createLadder } from './ladder';
import { createPrimalOnly } from './primal';
import { createRosterEngine, createRosterPrimal } from './roster';
import { createScheduleEngine, createTasksPrimal } from './schedule';
import { throughModel } from './translated-engine';

type Method = ResolvedOptions['method'];

const LINEAR_ENGINES = { auto: throughModel(createLadder), primal: throughModel(createPrimalOnly) };

type AnyFactory = EngineFactory<Problem, Solution>;

const ENGINES: {
  [Name in KindName]: Record<Method, EngineFactory<ProblemOf<Name>, SolutionOf<Name>> | AnyFactory>;
} = {
  linear: LINEAR_ENGINES,
  staffing: LINEAR_ENGINES,
  assignment: LINEAR_ENGINES,
  tasks: { auto: createScheduleEngine, primal: createTasksPrimal },
  roster: { auto: createRosterEngine, primal: createRosterPrimal },
};

export function engineFor(kind: KindName, method: Method): AnyFactory {
  return ENGINES[kind][method] as AnyFactory;
}

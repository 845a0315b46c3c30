import type { LinearProblem, Problem, SolveOptions, TableauView } from '@primalq/problems';
import type { PrimalCut } from '../../engine';
import { solveRequest } from '../../run/solve';

export const WORKED_EXAMPLE: LinearProblem = {
  kind: 'linear',
  sense: 'max',
  variables: [{ id: 'x1' }, { id: 'x2' }, { id: 'x3' }],
  objective: { x1: 1, x2: 1, x3: 1 },
  constraints: [
    { id: 's1', terms: { x1: -4, x2: 5, x3: 2 }, max: 4 },
    { id: 's2', terms: { x1: -2, x2: 5 }, max: 5 },
    { id: 's3', terms: { x1: 3, x2: -2, x3: 2 }, max: 6 },
    { id: 's4', terms: { x1: 2, x2: -5 }, max: 1 },
  ],
};

/** Method `primal` on a clock that stands still, so that only iterations limit it. */
export function solveByPrimal(problem: Problem, options: SolveOptions = {}) {
  return solveRequest(
    { problem, options: { method: 'primal', iterationLimit: 20_000, ...options } },
    { now: () => 0 },
  );
}

export async function traceOf(problem: Problem, options: SolveOptions = {}) {
  const tableaus: TableauView[] = [];
  const cuts: PrimalCut[] = [];
  const result = await solveRequest(
    { problem, options: { method: 'primal', iterationLimit: 300, ...options } },
    {
      now: () => 0,
      onTableau: (tableau) => tableaus.push(tableau),
      onIteration: (_engine, _objective, _bound, cut) => cuts.push({ ...(cut as PrimalCut) }),
    },
  );
  return { result, tableaus, cuts };
}

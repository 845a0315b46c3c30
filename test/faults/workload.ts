import type { LinearProblem, Problem, SolveOptions } from '@primalq/problems';
import { tinyRoster } from '../../libs/solver/src/roster/testing/tiny-rosters';
import { randomProblem as randomTasks } from '../../libs/solver/src/schedule/testing/random-problem';
import { knapsackProblem, randomProblem } from '../../libs/solver/src/testing/random-models';
import { generalisedAssignment } from '../support/model-families';
import { shiftCoverProblem } from '../support/shift-cover';

export interface WorkItem {
  readonly problem: Problem;
  readonly options: SolveOptions;
}

/** A knapsack with one continuous variable, which only HiGHS takes. */
function mixedIntegerProblem(seed: number, columns: number, rows: number): LinearProblem {
  const problem = knapsackProblem(seed, columns, rows);
  const [first, ...others] = problem.variables;
  return { ...problem, variables: [{ ...first, type: 'continuous' }, ...others] };
}

const FAMILIES: readonly ((seed: number) => Problem)[] = [
  shiftCoverProblem,
  randomProblem,
  (seed) => generalisedAssignment(seed, 3, 8),
  (seed) => knapsackProblem(seed, 15, 3),
  (seed) => randomTasks(seed, 5),
  tinyRoster,
  (seed) => mixedIntegerProblem(seed, 5, 2),
];

/** Every kind and engine in turn, with infeasible and unbounded problems among them. Each is proved in milliseconds. */
export function shortJob(seed: number): WorkItem {
  return { problem: FAMILIES[seed % FAMILIES.length](seed), options: {} };
}

/** Runs through several checkpoints to an iteration limit, so its answer is right only if every resume is exact. */
export function longJob(seed: number, iterationLimit = 450): WorkItem {
  return {
    problem: knapsackProblem(seed, 200, 60),
    options: { method: 'primal', iterationLimit, timeLimit: 3600, checkpointInterval: 0.05 },
  };
}

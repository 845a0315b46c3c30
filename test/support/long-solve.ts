import type { LinearProblem } from '@primalq/problems';
import { knapsackProblem } from '../../libs/solver/src/testing/random-models';

/**
 * A knapsack of 60 columns and 10 rows. Method `primal` has a solution from its first iteration, improves it
 * early on, and then iterates at a steady rate, far from a proof, until a limit stops it.
 */
export function longSolveProblem(seed = 1): LinearProblem {
  return knapsackProblem(seed, 60, 10);
}

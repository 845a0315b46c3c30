import type { LinearProblem } from '@primalq/problems';
import { Random } from '@primalq/solver';

/**
 * Market split: fill each of four rows as nearly as possible to half of its weight with the same binary columns.
 * The relaxation says nothing, so the tree doubles with every one or two columns.
 */
function marketSplit(seed: number, columns: number, slackType: 'integer' | 'continuous'): LinearProblem {
  const random = new Random(Math.imul(seed, 0x9e3779b1));
  const ids = Array.from({ length: columns }, (_, position) => `x${position + 1}`);
  const slacks = ['short1', 'short2', 'short3', 'short4'];
  const constraints = slacks.map((slack) => {
    const weights = ids.map(() => random.between(0, 99));
    const terms = { ...Object.fromEntries(ids.map((id, at) => [id, weights[at]])), [slack]: 1 };
    return { terms, equal: Math.floor(weights.reduce((sum, weight) => sum + weight) / 2) };
  });
  return {
    kind: 'linear',
    variables: [
      ...ids.map((id) => ({ id, type: 'binary' as const })),
      ...slacks.map((id) => ({ id, type: slackType })),
    ],
    objective: Object.fromEntries(slacks.map((id) => [id, 1])),
    constraints,
  };
}

/** `auto` proves it on the branch rung. At the default size that takes seconds and several 100,000 iterations. */
export function branchRungProblem(seed: number, columns = 28): LinearProblem {
  return marketSplit(seed, columns, 'integer');
}

/** `auto` proves it on the highs rung, in seconds at the default size. At equal sizes, the two have one optimum. */
export function highsRungProblem(seed: number, columns = 20): LinearProblem {
  return marketSplit(seed, columns, 'continuous');
}

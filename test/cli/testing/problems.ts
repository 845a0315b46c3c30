import type { LinearProblem } from '@primalq/problems';
import { Random } from '@primalq/solver';

/**
 * A market split: choose items so that several sums each come as near to half their total as they can.
 * It has solutions at once, and no engine proves one in a test's time.
 */
export function endlessProblem(slackType: 'integer' | 'continuous' = 'integer'): LinearProblem {
  const random = new Random(7);
  const items = Array.from({ length: 50 }, (_, index) => `x${index}`);
  const slacks = Array.from({ length: 6 }, (_, row) => `short${row}`);
  return {
    kind: 'linear',
    variables: [
      ...items.map((id) => ({ id, type: 'binary' as const })),
      ...slacks.map((id) => ({ id, type: slackType })),
    ],
    objective: Object.fromEntries(slacks.map((id) => [id, 1])),
    constraints: slacks.map((slack) => {
      const weights = items.map(() => random.between(1, 9999));
      const terms = Object.fromEntries([...items.map((id, index) => [id, weights[index]]), [slack, 1]]);
      return { terms, equal: Math.floor(weights.reduce((sum, weight) => sum + weight) / 2) };
    }),
  };
}

/** Its optimum is `most`. */
export function tinyProblem(most: number, id = 'x') {
  return {
    kind: 'linear',
    sense: 'max',
    variables: [{ id, max: most }],
    objective: { [id]: 1 },
  } satisfies LinearProblem;
}

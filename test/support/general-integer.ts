import type { LinearProblem } from '@primalq/problems';
import { Random } from '@primalq/solver';

/** Maximises over general integers under dense rows in which about one coefficient in five is negative. */
export function generalProblem(seed: number, columns: number, rows: number): LinearProblem {
  const random = new Random(Math.imul(seed, 0x9e3779b1));
  const ids = Array.from({ length: columns }, (_, position) => `x${position + 1}`);
  const draw = (least: number, most: number): Record<string, number> =>
    Object.fromEntries(ids.map((id) => [id, random.between(least, most)]));
  return {
    kind: 'linear',
    sense: 'max',
    variables: ids.map((id) => ({ id, max: 10 })),
    objective: draw(1, 30),
    constraints: Array.from({ length: rows }, () => ({ terms: draw(-5, 20), max: random.between(100, 300) })),
  };
}

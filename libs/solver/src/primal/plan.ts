import type { Int } from '@primalq/problems';
import type { IntegerModel } from '../integer';
import { DOWN, type Locks } from '../presolve/locks';
import { Random } from '../random';

/** Weights of a later round's reference row run from 1 to this. */
const HEAVIEST_WEIGHT = 30;
const FIRST_PATIENCE = 24;
const LATER_PATIENCE = 64;
const ROUNDS_PER_GROUP = 8;

/** Where a round begins and how it runs. */
export interface RoundPlan {
  /** The point that the first columns move away from. */
  readonly apex: readonly Int[];
  /** The first solution, if it is a known one. It satisfies every equality. */
  readonly known: readonly Int[] | null;
  /** Whether the round is the textbook's and no more. */
  readonly isPlain: boolean;
  /** How many iterations in a row may leave the solution where it is. */
  readonly patience: patienceAfter(stalls, model.rows.length),
    drawWeight: () => (stalls === 0 ? 1 : random.between(1, HEAVIEST_WEIGHT)),
  };
}

/** Later rounds come in groups, whose lengths go 1, 2, 1, 4, 1, 2, 1, 8, …: mostly short, but without limit. */
function patienceAfter(stalls: number, constraints: number): number {
  if (stalls === 0) return FIRST_PATIENCE + constraints;
  const group = Math.ceil(stalls / ROUNDS_PER_GROUP);
  return (LATER_PATIENCE + 2 * constraints) * (group & -group);
}

/**
 * The corner of the variables' bounds that is likeliest to be feasible: a variable that rows only push up
 * stands at its upper bound. Covering problems are proved from there far sooner than from a better solution.
 */
function safestCorner({ columns }: IntegerModel, locks: Locks): Int[] {
  return columns.map(
    ({ lower, upper }, column) => (locks[column] === DOWN ? (upper ?? lower) : (lower ?? upper)) ?? 0,
  );
}

import type { Int } from '@primalq/problems';
import type { IntegerModel } from '../integer';
import { DOWN, type Locks } from '../presolve/locks';
import { Random } from '../random';

/** Weights of a later round's reference row run from 1 to this. */
const HEAVIEST_WEIGHT = 30;
const FIRST_PATIENCE = 16;
const LATER_PATIENCE = 24;
const ROUNDS_PER_GROUP = 8;

/** Where a round begins and how it runs. */
export interface RoundPlan {
  /** The point that the first columns move away from. */
  readonly apex: readonly Int[];
  /** The apex to fall back on. */
  readonly corner: readonly Int[];
  /** The first solution, if it is a known one. It satisfies every equality. */
  readonly known: readonly Int[] | null;
  /** Whether the source row is chosen by `mostPromising` for a while before rule 2 takes over. */
  readonly looksAhead: boolean;
  /** Whether `review` drops columns as the round goes on. */
  readonly isReviewed: boolean;
  /** How many iterations in a row may leave the solution where it is. */
  readonly patience: number;
  /** The weight of the next column in the reference row. */
  drawWeight(): number;
}

/**
 * On its own, the algorithm is the textbook's until it first stalls, and begins at the user's start.
 * As the ladder's first rung it does whatever ends soonest: it looks ahead, and a start is only a cut-off.
 */
export type Role = 'alone' | 'firstRung';

export interface History {
  readonly role: Role;
  readonly seed: number;
  /** Rounds that were given up. */
  readonly stalls: number;
  /** The point that phase 1 has just found. */
  readonly fresh: readonly Int[] | null;
  /** The best solution or, with none yet, the point that phase 1 stalled at. */
  readonly best: readonly Int[] | null;
  readonly isFirst: boolean;
}

/**
 * A round that stalls seldom recovers, while one on another path often ends soon. So after a stall, rounds
 * begin by turns around the best solution and at the corner, each with its own random reference row.
 */
export function planRound(model: IntegerModel, locks: Locks, history: History): RoundPlan {
  const { role, seed, stalls, fresh, best, isFirst } = history;
  const beginsAtBest = isFirst ? role === 'alone' : stalls % 2 === 1;
  const known = fresh ?? (beginsAtBest ? best : null);
  const random = new Random(seed + Math.imul(stalls, 0x9e3779b1));
  const corner = safestCorner(model, locks);
  return {
    apex: known === null || isFirst ? corner : known,
    corner,
    known,
    looksAhead: stalls > 0 || role === 'firstRung',
    isReviewed: stalls > 0,
    patience: patienceAfter(stalls, model.rows.length),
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

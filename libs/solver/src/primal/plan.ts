import type { Int } from '@primalq/problems';
import type { IntegerModel } from '../integer';
import { clamp } from '../presolve/bounds';
import { DOWN, type Locks } from '../presolve/locks';
import { Random } from '../random';
import { estimateOptimum } from './float-simplex';
import { pointOf, pointWith } from './layout';
import type { Round } from './round';
import type { Tableau } from './tableau';

/** Weights of a later round's reference row run from 1 to this. */
const HEAVIEST_WEIGHT = 30;
/** A value this near to a whole number is taken for it. */
const ROUNDING_MARGIN = 1e-3;
const FIRST_PATIENCE = 16;
const LATER_PATIENCE = 24;
const ROUNDS_PER_GROUP = 8;
const RESTARTS = ['best', 'relaxation', 'relaxation'] as const;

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
  readonly best: readonly Int[] | null;
  /** The round that has just ended. */
  readonly last: Round | null;
  /** The model as that round had it, with bounds that may be wider. */
  readonly lastModel: IntegerModel;
}

/**
 * A round that stalls seldom recovers, while one on another path often ends soon. So after a stall, rounds
 * begin by turns at the places in `RESTARTS`, each with its own random reference row.
 */
export function* planRound(
  model: IntegerModel,
  locks: Locks,
  history: History,
): Generator<number, RoundPlan> {
  const { role, seed, stalls, best, last, lastModel } = history;
  const random = new Random(seed + Math.imul(stalls, 0x9e3779b1));
  const corner = safestCorner(model, locks);
  const plan: RoundPlan = {
    apex: corner,
    corner,
    known: null,
    looksAhead: stalls > 0 || role === 'firstRung',
    isReviewed: stalls > 0,
    patience: patienceAfter(stalls, model.rows.length),
    drawWeight: () => (stalls === 0 ? 1 : random.between(1, HEAVIEST_WEIGHT)),
  };
  if (last === null) return role === 'alone' ? { ...plan, known: best } : plan;

  const place = RESTARTS[(stalls - 1) % RESTARTS.length];
  if (last.hasFoundPoint || place === 'best') {
    const known = last.hasFoundPoint || best === null ? pointOf(lastModel, last.tableau) : best;
    return { ...plan, apex: known, known };
  }
  const rounded = yield* roundedRelaxation(lastModel, last.tableau, random);
  return { ...plan, apex: rounded?.map((value, at) => clamp(value, model.columns[at])) ?? corner };
}

/** A point near the optimum of the tableau's relaxation. It need not be feasible, since phase 1 may follow. */
function* roundedRelaxation(
  model: IntegerModel,
  tableau: Tableau,
  random: Random,
): Generator<number, Int[] | null> {
  const estimate = yield* estimateOptimum(tableau, tableau.rowAt(0).map(Number));
  if (estimate === null) return null;
  return pointWith(model, (row) => {
    const value = Math.floor(
      estimate.values[row] + ROUNDING_MARGIN + random.next() * (1 - 2 * ROUNDING_MARGIN),
    );
    return Number.isSafeInteger(value) ? value : tableau.at(row, 0);
  });
}

/** Later rounds come in groups, whose lengths go 1, 2, 1, 4, 1, 2, 1, 8, …: mostly short, but without limit. */
function patienceAfter(stalls: number, constraints: number): number {
  if (stalls === 0) return FIRST_PATIENCE + constraints;
  const group = Math.ceil(stalls / ROUNDS_PER_GROUP);
  return (LATER_PATIENCE + constraints) * (group & -group);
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

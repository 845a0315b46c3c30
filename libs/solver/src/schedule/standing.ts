import { type Exact, exact } from '@primalq/problems';
import type { Random } from '../random';
import type { TimeBounds } from './analysis/time-bounds';
import type { Model, Schedule } from './model';
import type { Objective } from './objective';
import type { Meter } from './searcher';

/** More than the error of a rounded score, relative to its size. */
const SCORE_TOLERANCE = 1e-9;

/** What the searchers share: the best schedule and the best bound. */
export class Standing {
  /** Replaced, never changed in place, so a searcher can tell by identity that it is new. */
  best: Schedule | null = null;
  value: Exact | null = null;
  score = Infinity;
  /** Only a schedule that scores at most this is of interest. */
  cutoff: number;
  /** Every schedule better than the best scores at least this. */
  lowerBound: number;
  /** Until there is a best schedule: one that breaks few rules. */
  nearMiss: Schedule | null = null;

  constructor(private readonly objective: Objective) {
    this.cutoff = objective.mostScore;
    this.lowerBound = objective.leastScore;
  }

  /** The best schedule is optimal, or there is none at all. */
  get isClosed(): boolean {
    return this.lowerBound > this.cutoff;
  }

  /** Keeps a copy of a feasible schedule if it is the best so far. */
  offer(schedule: Schedule, score: number = this.objective.score(schedule)): boolean {
    const { objective } = this;
    if (score >= (objective.isRounded ? this.score * (1 + SCORE_TOLERANCE) : this.score)) return false;
    const value = objective.exactValue(schedule);
    if (this.value !== null && exact.compare(value, this.value) >= 0) return false;
    this.best = copyOf(schedule);
    this.value = value;
    this.score = score;
    this.cutoff = objective.scoreBelow(value);
    return true;
  }

  raiseBound(score: number): void {
    this.lowerBound = Math.max(this.lowerBound, Math.min(score, this.cutoff + 1));
  }
}

export function copyOf({ starts, modes }: Schedule): Schedule {
  return { starts: starts.slice(), modes: modes.slice() };
}

/** Everything that a searcher works with. */
export interface Context {
  readonly model: Model;
  readonly objective: Objective;
  readonly times: TimeBounds;
  readonly standing: Standing;
  readonly meter: Meter;
  readonly random: Random;
  readonly memoryBytes: number;
}

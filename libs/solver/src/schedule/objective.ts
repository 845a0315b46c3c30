import { type Exact, exact, toDouble } from '@primalq/problems';
import type { Model, Schedule } from './model';

/** Sums of scores up to this size are exact in a double, with room to spare. */
const LARGEST_SCORE = 2 ** 51;

/**
 * The five objectives as functions of lateness, `end − due`, where the makespan and the completion times
 * have every due date at 0. Searches work with a whole-number "score": the objective times a constant.
 * Where weights have too many digits for that they are rounded down, so a bound on the score is still a bound.
 */
export class Objective {
  /** The largest lateness, rather than a sum over tasks. */
  readonly isMaximum: boolean;
  /** Each late task costs its weight, however late it is. */
  readonly countsTasks: boolean;
  /** Infinite for a task that does not count. */
  readonly due: Float64Array;
  readonly weight: Float64Array;
  readonly isRounded: boolean;
  /** No schedule within the horizon scores outside this range. */
  readonly leastScore: number;
  readonly mostScore: number;
  private readonly scorePerUnit: Exact;
  private readonly exactWeights: readonly Exact[];
  private readonly unroundedWeight: Float64Array;

  constructor(private readonly model: Model) {
    const { objective, tasks, unit, horizon } = model.problem;
    const isWeighted = objective === 'weightedCompletion' || objective === 'weightedTardiness';
    const isFromZero = objective === 'makespan' || objective === 'weightedCompletion';
    this.countsTasks = objective === 'tardyTasks';
    this.due = new Float64Array(
      tasks.map(({ due, weight }) => {
        if (isWeighted && weight === 0) return Infinity;
        return isFromZero ? 0 : Math.floor((due ?? Infinity) / unit);
      }),
    );
    const dues = this.due.filter(Number.isFinite);
    this.isMaximum = !isWeighted && !this.countsTasks && dues.length > 0;
    const earliestDue = dues.reduce((least, due) => Math.min(least, due), Infinity);
    const mostLateness = this.countsTasks ? 1 : Math.max(1, horizon - earliestDue);

    const weights = tasks.map(({ weight }, task) =>
      this.due[task] === Infinity ? 0 : isWeighted ? weight : 1,
    );
    const most = exact.multiply(
      weights.reduce<Exact>((sum, weight) => exact.add(sum, weight), 0),
      mostLateness,
    );
    let scale = commonDenominator(weights);
    this.isRounded = !this.isMaximum && exact.compare(exact.multiply(most, scale), LARGEST_SCORE) > 0;
    if (this.isRounded) scale = exact.divide(LARGEST_SCORE, most);
    const scaled = weights.map((weight) => exact.multiply(weight, scale));
    this.weight = new Float64Array(scaled.map((weight) => Number(exact.floor(weight))));
    this.unroundedWeight = this.isRounded ? new Float64Array(scaled.map(toDouble)) : this.weight;
    this.exactWeights = scaled;
    this.scorePerUnit = this.countsTasks ? scale : exact.divide(scale, unit);
    this.leastScore = this.isMaximum ? 0 - earliestDue : 0;
    this.mostScore = this.isMaximum ? mostLateness : Number(exact.ceil(exact.multiply(most, scale)));
  }

  /** What a task that ends at `end` adds to a sum, for each unit of its weight. */
  penalty(task: number, end: number): number {
    const lateness = end - this.due[task];
    return lateness <= 0 ? 0 : this.countsTasks ? 1 : lateness;
  }

  /** Exact unless `isRounded`, and then within a double's error of the unrounded score. */
  score({ starts, modes }: Schedule): number {
    const { duration, taskCount } = this.model;
    let score = this.leastScore;
    for (let task = 0; task < taskCount; task++) {
      const end = starts[task] + duration[modes[task]];
      if (this.isMaximum) score = Math.max(score, end - this.due[task]);
      else score += this.unroundedWeight[task] * this.penalty(task, end);
    }
    return score;
  }

  exactValue(schedule: Schedule): Exact {
    const score = this.score(schedule);
    if (this.isMaximum || (!this.isRounded && score <= LARGEST_SCORE)) return this.valueAt(score);
    const terms = this.exactWeights.map((weight, task) => {
      const end = schedule.starts[task] + this.model.duration[schedule.modes[task]];
      return exact.multiply(weight, this.penalty(task, end));
    });
    return this.valueAt(terms.reduce((sum, term) => exact.add(sum, term), 0));
  }

  /** In the user's terms. */
  valueAt(score: Exact): Exact {
    return exact.divide(score, this.scorePerUnit);
  }

  /** The highest score that a schedule better than `value` can have. */
  scoreBelow(value: Exact): number {
    return Math.min(this.mostScore, Number(exact.ceil(exact.multiply(value, this.scorePerUnit))) - 1);
  }
}

function commonDenominator(values: readonly Exact[]): Exact {
  let common = 1n;
  for (const value of values) {
    if (typeof value === 'object') common *= value.denominator / exact.gcd(common, value.denominator);
  }
  return exact.fromBigInt(common);
}

import type { IndexedTasks } from '@primalq/problems';
import type { Random } from '../random';
import { findOverload, raiseStaticBound } from './analysis/lower-bound';
import { findTimeBounds } from './analysis/time-bounds';
import { Model } from './model';
import { Objective } from './objective';
import { Portfolio, type PortfolioState } from './portfolio';
import type { Meter, Steps } from './searcher';
import { Standing } from './standing';

export interface Means {
  readonly meter: Meter;
  readonly random: Random;
  readonly memoryBytes: number;
}

/** The whole search of one problem, from the first look at it until the bound meets the best schedule. */
export class Search {
  readonly model: Model;
  readonly objective: Objective;
  readonly standing: Standing;
  /** Once the problem is known to have no schedule: tasks that have none by themselves, not always few. */
  suspects: readonly number[] | null = null;
  private portfolio: Portfolio | undefined;

  constructor(
    problem: IndexedTasks,
    private readonly means: Means,
    private readonly saved?: PortfolioState,
  ) {
    this.model = new Model(problem);
    this.objective = new Objective(this.model);
    this.standing = new Standing(this.objective);
  }

  snapshot(): PortfolioState | undefined {
    return this.portfolio?.snapshot() ?? this.saved;
  }

  /** Stops after the dispatching rules. */
  *dispatch(): Steps {
    const portfolio = yield* this.prepare();
    if (portfolio === null) this.suspects ??= [...this.model.problem.tasks.keys()];
    else yield* portfolio.dispatch();
  }

  *run(): Steps {
    const { model, standing } = this;
    const steps = this.stages();
    while (!standing.isClosed) {
      const { done, value } = steps.next();
      if (done) standing.raiseBound(Infinity);
      else yield value;
    }
    if (standing.best === null) this.suspects ??= [...model.problem.tasks.keys()];
  }

  /** Returns only if there is no schedule. */
  private *stages(): Steps {
    yield* this.dispatch();
    if (this.portfolio !== undefined) yield* this.portfolio.run();
  }

  /** Null if it is plain that there is no schedule. */
  private *prepare(): Steps<Portfolio | null> {
    const { model, objective, standing, means } = this;
    const pass = 100 * (model.amount.length + model.duration.length + model.links.length);
    means.meter.work += 10 * pass;
    yield false;
    const times = yield* findTimeBounds(model, objective);
    if (Array.isArray(times)) {
      this.suspects = times;
      return null;
    }
    const context = { model, objective, times, standing, ...means };
    if (yield* findOverload(context)) return null;
    means.meter.work += pass;
    yield false;
    this.portfolio = new Portfolio(context, this.saved);
    means.meter.work += 3 * pass;
    yield* raiseStaticBound(context);
    return this.portfolio;
  }
}

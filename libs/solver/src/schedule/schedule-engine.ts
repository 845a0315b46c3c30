import { type Exact, indexTasks, type TasksProblem, type TasksSolution } from '@primalq/problems';
import type { Engine, EngineSetup, Observer, Verdict } from '../engine';
import { Random } from '../random';
import { shrinkConflict } from './analysis/conflict';
import type { Schedule } from './model';
import type { PortfolioState } from './portfolio';
import { type Means, Search } from './search';
import { Meter, type Steps } from './searcher';

interface ScheduleSnapshot {
  readonly random: number;
  readonly best: Schedule | null;
  readonly lowerBound: number;
  readonly suspects: readonly number[] | null;
  readonly verdict: Verdict | null;
  readonly portfolio?: PortfolioState;
}

/** Each schedule that is shown gets written out and checked, which takes about a tenth of this for each task. */
const WORK_PER_TASK_BETWEEN_SHOWINGS = 20_000;
/** Up to this size every better schedule is shown at once. */
const FEW_TASKS = 300;

export class ScheduleEngine implements Engine<TasksSolution> {
  readonly name = 'schedule';
  objective: Exact | null = null;
  bound: Exact | null = null;
  verdict: Verdict | null = null;
  private readonly means: Means;
  private readonly search: Search;
  private readonly steps: Steps;
  private shown: Schedule | null = null;
  private nextShowing = 0;
  private shownBound = -Infinity;

  constructor(
    private readonly problem: TasksProblem,
    { seed, memoryBytes, start, snapshot }: EngineSetup<TasksSolution>,
  ) {
    const saved = snapshot as ScheduleSnapshot | undefined;
    this.means = { meter: new Meter(), random: new Random(saved?.random ?? seed), memoryBytes };
    this.search = new Search(indexTasks(problem, true), this.means, saved?.portfolio);
    const { standing } = this.search;
    if (saved?.best) standing.offer(saved.best);
    else if (start !== undefined) standing.offer(this.search.model.toSchedule(problem, start));
    if (saved !== undefined) {
      standing.raiseBound(saved.lowerBound);
      this.search.suspects = saved.suspects;
      this.verdict = saved.verdict;
    }
    this.show();
    this.steps = this.solve();
  }

  step(work: number, observer: Observer): undefined {
    const { meter } = this.means;
    for (const until = meter.work + work; this.verdict === null && meter.work < until; ) {
      const endsIteration = this.steps.next().value;
      meter.work += 100;
      if (!endsIteration) continue;
      this.show();
      // Where the search has just closed, the verdict must not wait behind a limit that this iteration reaches.
      if (this.search.standing.isClosed && this.shown !== null) this.steps.next();
      if (!observer.iteration()) return;
    }
  }

  solution(): TasksSolution | null {
    return this.shown && this.search.model.toSolution(this.problem, this.shown);
  }

  snapshot(): ScheduleSnapshot {
    const { search, verdict } = this;
    const { best, lowerBound, isClosed } = search.standing;
    const portfolio = isClosed ? undefined : search.snapshot();
    return {
      random: this.means.random.state,
      best,
      lowerBound,
      suspects: search.suspects,
      verdict,
      portfolio,
    };
  }

  private *solve(): Steps {
    const { search } = this;
    yield* search.run();
    this.show();
    if (search.suspects === null) {
      this.verdict = { status: 'optimal', proof: 'exact' };
      return;
    }
    const tasks = yield* shrinkConflict(search.model.problem, search.suspects, this.means);
    this.verdict = {
      status: 'infeasible',
      proof: 'exact',
      conflict: tasks.map((task) => this.problem.tasks[task].id),
    };
  }

  /** Brings `objective` and `bound` up to date. */
  private show(): void {
    const { standing, objective, model } = this.search;
    const { meter } = this.means;
    if (standing.best !== this.shown && (meter.work >= this.nextShowing || standing.isClosed)) {
      this.shown = standing.best;
      this.objective = standing.value;
      if (model.taskCount > FEW_TASKS)
        this.nextShowing = meter.work + WORK_PER_TASK_BETWEEN_SHOWINGS * model.taskCount;
    }
    if (standing.isClosed) this.bound = standing.value;
    else if (standing.lowerBound !== this.shownBound) this.bound = objective.valueAt(standing.lowerBound);
    this.shownBound = standing.lowerBound;
  }
}

import { exact, type Int, type TableauView } from '@primalq/problems';
import type { Observer, PrimalCut, Verdict } from '../engine';
import { costAt, type IntegerModel, type Rung, type RungSetup } from '../integer';
import { clamp, isEmpty } from '../presolve/bounds';
import { type Locks, locksOf } from '../presolve/locks';
import { withUsefulBounds } from '../presolve/useful-bounds';
import { isUpperSide, rowOf } from './cells';
import { pointOf } from './layout';
import { narrowed } from './narrow';
import { openRound } from './open-round';
import { planRound, type Role } from './plan';
import { review } from './review';
import { Round, type RoundState } from './round';
import { viewOf, viewPositions } from './view';

/** What an iteration costs beyond its loops, the observer included. */
const WORK_PER_ITERATION = 200;
/** A set-up that takes longer than this counts as a stall. */
const PATIENT_WORK = 20_000_000;

interface PrimalState {
  readonly round: RoundState | null;
  /** Each variable's, once a round has been given up. */
  readonly bounds: readonly (readonly [lower: Int | null, upper: Int | null])[] | null;
  readonly stalls: number;
  readonly best: readonly Int[] | null;
  readonly bound: Int | null;
  readonly verdict: Verdict | null;
  readonly work: number;
  readonly iterations: number;
}

/** The primal algorithm as an engine: round after round, until one of them proves the answer. */
export class PrimalRung implements Rung {
  readonly name = 'primal';
  objective: Int | null = null;
  bound: Int | null = null;
  verdict: Verdict | null = null;
  iterations = 0;
  /** With the bounds that the current round began with. */
  private model: IntegerModel;
  private readonly locks: Locks;
  private round: Round | null = null;
  private stalls = 0;
  /** Null with an objective means that the best solution is the tableau's own, and has not been read yet. */
  private best: readonly Int[] | null = null;
  private settledWork = 0;
  /**
   * Work between two iterations, done in slices. It changes nothing until its last slice, so a snapshot
   * leaves it out and a restored engine begins it again.
   */
  private chore: Generator<number, Round | null> | null = null;
  private choreWork = 0;
  private positions: number[] = [];
  private readonly lastCut: PrimalCut = { phase: 2, pivotColumn: 0, sourceRow: 0, isTransition: false };

  constructor(
    model: IntegerModel,
    private readonly setup: RungSetup,
    private readonly role: Role,
  ) {
    this.locks = locksOf(model);
    const lacksBounds = model.columns.some(({ lower, upper }) => lower === null || upper === null);
    this.model = lacksBounds ? { ...model, columns: withUsefulBounds(model, this.locks) } : model;
    if (setup.snapshot !== undefined) this.restore(setup.snapshot as PrimalState);
    else if (model.columns.some(isEmpty) || model.rows.some(isEmpty)) this.conclude('infeasible');
    else this.begin();
  }

  /** Counted, not timed, so it is the same in every run. */
  get work(): number {
    return this.settledWork + this.choreWork;
  }

  /** Whether another method is now the better bet. The engine goes on if it is stepped. */
  get isStalled(): boolean {
    return this.stalls > 0 || this.choreWork > PATIENT_WORK;
  }

  step(work: number, observer: Observer): undefined {
    const end = this.work + work;
    while (this.verdict === null) {
      const { round } = this;
      const canCut = round !== null && !round.isOver && !round.course.isReviewDue;
      const goesOn = canCut ? this.iterate(round, observer) : this.advanceChore(observer);
      if (!goesOn || this.work >= end) return;
    }
  }

  solution(): readonly Int[] | null {
    if (this.objective !== null && this.round !== null) this.best ??= pointOf(this.model, this.round.tableau);
    return this.best;
  }

  snapshot(): PrimalState {
    const { stalls, bound, verdict, iterations, settledWork: work } = this;
    return {
      round: this.round?.state() ?? null,
      bounds: stalls === 0 ? null : this.model.columns.map(({ lower, upper }) => [lower, upper]),
      stalls,
      best: this.solution(),
      bound,
      verdict,
      work,
      iterations,
    };
  }

  tableau(): TableauView | undefined {
    return this.round === null ? undefined : viewOf(this.model, this.round);
  }

  dispose(): void {
    this.solution();
    this.round?.tableau.release();
    this.round = null;
    this.chore = null;
  }

  private begin(): void {
    const { columns } = this.model;
    const { start, bound } = this.setup;
    if (start !== undefined) this.adopt(start.map((value, at) => clamp(value, columns[at])));
    const cheapest = columns.map(({ cost, lower, upper }) => (cost === 0 ? 0 : cost > 0 ? lower : upper));
    if (!cheapest.includes(null)) this.bound = costAt(this.model, cheapest as Int[]);
    if (bound !== undefined) this.raiseBound(bound);
  }

  private restore(state: PrimalState): void {
    const { model } = this;
    const columns = state.bounds?.map(([lower, upper], at) => ({ ...model.columns[at], lower, upper }));
    if (columns !== undefined) this.model = { ...model, columns };
    if (state.round !== null) this.enter(Round.restore(state.round));
    if (state.best !== null) this.adopt(state.best);
    this.stalls = state.stalls;
    this.bound = state.bound;
    this.verdict = state.verdict;
    this.settledWork = state.work;
    this.iterations = state.iterations;
  }

  private iterate(round: Round, observer: Observer): boolean {
    const { lastCut } = this;
    const { course } = round;
    lastCut.phase = course.phase;
    lastCut.pivotColumn = course.pivotColumn;
    lastCut.sourceRow = this.positions[rowOf(course.source)] + (isUpperSide(course.source) ? 1 : 0);
    this.settledWork += round.cut() + WORK_PER_ITERATION;
    lastCut.isTransition = course.idleIterations === 0;
    this.iterations++;
    this.assess(round, observer);
    return observer.iteration(lastCut);
  }

  /** Does one slice. Returns whether to go on, which it does not at the moment of a stall. */
  private advanceChore(observer: Observer): boolean {
    const wasStalled = this.isStalled;
    this.chore ??=
      this.round === null || this.round.isOver ? this.openNextRound() : this.reviewRound(this.round);
    const slice = this.chore.next();
    if (slice.done) {
      this.settledWork = this.work;
      this.choreWork = 0;
      this.chore = null;
      if (slice.value !== null) this.assess(slice.value, observer);
    } else {
      this.choreWork += slice.value;
    }
    return wasStalled || !this.isStalled;
  }

  private *openNextRound(): Generator<number, Round | null> {
    const { role, stalls, round: last } = this;
    const best = this.solution();
    const limits = last?.course.slackLimits ?? [];
    const model = best === null || limits.length === 0 ? this.model : narrowed(this.model, limits, best);
    const history = { role, seed: this.setup.seed, stalls, best, last, lastModel: this.model };
    const opened = yield* openRound(model, yield* planRound(model, this.locks, history));
    if (opened instanceof Round) {
      this.model = model;
      return this.enter(opened);
    }
    this.conclude(opened);
    return null;
  }

  private *reviewRound(round: Round): Generator<number, Round> {
    // Phase 1 must reach 0, and phase 2 must beat the best solution.
    const target = round.course.phase === 1 ? 0 : exact.subtract(1, this.objective as Int);
    const findings = yield* review(round.tableau, target);
    round.course.isReviewDue = false;
    if (findings === null) return round;
    if (round.course.phase === 2)
      round.course.slackLimits = [...round.course.slackLimits, ...findings.limits];
    this.noteReach(round, findings.reach);
    return round;
  }

  private enter(round: Round): Round {
    this.round?.tableau.release();
    this.round = round;
    this.positions = viewPositions(round.tableau);
    return round;
  }

  /** Takes the solution and the bound from a changed tableau, and chooses its cut or ends the round. */
  private assess(round: Round, observer: Observer): void {
    const { course, hasFoundPoint } = round;
    if (hasFoundPoint) this.adopt(pointOf(this.model, round.tableau));
    else if (course.phase === 2) this.noteCost(exact.negate(round.value));
    this.noteReach(round, round.chooseCut());
    this.settledWork += round.tableau.tieWork;

    if (this.verdict !== null || hasFoundPoint) {
      round.end();
    } else if (round.isSpent && !course.isReviewDue) {
      round.end();
      this.stalls++;
    }
    if (!course.isReviewDue) observer.trace?.(viewOf(this.model, round));
  }

  private noteCost(cost: Int): void {
    if (this.objective !== null && cost >= this.objective) return;
    this.objective = cost;
    this.best = null;
  }

  private adopt(point: readonly Int[]): void {
    const cost = costAt(this.model, point);
    if (this.objective !== null && cost >= this.objective) return;
    this.objective = cost;
    this.best = point;
  }

  /** Takes note that no point that is still of interest gives the round's objective more than `reach`. */
  private noteReach(round: Round, reach: Int): void {
    if (round.course.phase === 2) this.raiseBound(exact.negate(reach));
    else if (reach < 0) this.conclude('infeasible');
    if (this.objective === null || this.bound === null || this.bound < this.objective) return;
    this.bound = this.objective;
    this.conclude('optimal');
  }

  private raiseBound(bound: Int): void {
    if (this.bound === null || bound > this.bound) this.bound = bound;
  }

  private conclude(status: Verdict['status']): void {
    this.verdict = status === 'memoryLimit' ? { status } : { status, proof: 'exact' };
  }
}

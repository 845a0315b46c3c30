import { exact, type Int, type TableauView } from '@primalq/problems';
import type { Observer, PrimalCut, Verdict } from '../engine';
import { costAt, type IntegerModel, type Rung, type RungSetup } from '../integer';
import { ExtremeActivity } from '../presolve/activity';
import { clamp, isEmpty } from '../presolve/bounds';
import { type Locks, locksOf } from '../presolve/locks';
import { withUsefulBounds } from '../presolve/useful-bounds';
import { isUpperSide, rowOf } from './cells';
import { nearestCorner, safestCorner } from './corner';
import { pointOf } from './layout';
import { type Opening, openRound, type RoundPlan } from './open-round';
import { Round, type RoundState } from './round';
import { viewOf, viewPositions } from './view';

/** What an iteration costs beyond its loops, the observer included. */
const WORK_PER_ITERATION = 200;

interface PrimalState {
  readonly round: RoundState | null;
  readonly rounds: number;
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
  private readonly model: IntegerModel;
  private readonly locks: Locks;
  private round: Round | null = null;
  private rounds = 0;
  /** Null with an objective means that the best solution is the tableau's own, and has not been read yet. */
  private best: readonly Int[] | null = null;
  private settledWork = 0;
  /** A snapshot leaves out a round that is still being opened; a restored engine opens it again. */
  private opening: Generator<number, Opening> | null = null;
  private openingWork = 0;
  private positions: number[] = [];
  private readonly lastCut: PrimalCut = { phase: 2, pivotColumn: 0, sourceRow: 0, isTransition: false };

  constructor(
    model: IntegerModel,
    private readonly setup: RungSetup,
    private readonly beginsAtStart: boolean,
  ) {
    this.locks = locksOf(model);
    const lacksBounds = model.columns.some(({ lower, upper }) => lower === null || upper === null);
    this.model = lacksBounds ? { ...model, columns: withUsefulBounds(model, this.locks) } : model;
    if (setup.snapshot !== undefined) this.restore(setup.snapshot as PrimalState);
    else if (model.columns.some(isEmpty) || model.rows.some(isEmpty))
      this.verdict = { status: 'infeasible', proof: 'exact' };
    else this.begin();
  }

  get work(): number {
    return this.settledWork + this.openingWork;
  }

  get isStalled(): boolean {
    const { round } = this;
    if (this.openingWork > 20_000_000) return true;
    return round !== null && round.course.idleIterations > 20 + 2 * round.tableau.width;
  }

  step(work: number, observer: Observer): undefined {
    const end = this.work + work;
    while (this.verdict === null) {
      const { round } = this;
      const goesOn = round === null || round.isOver ? this.open(observer) : this.iterate(round, observer);
      if (!goesOn || this.work >= end) return;
    }
  }

  solution(): readonly Int[] | null {
    if (this.objective !== null && this.round !== null) this.best ??= pointOf(this.model, this.round.tableau);
    return this.best;
  }

  snapshot(): PrimalState {
    const { rounds, bound, verdict, iterations, settledWork: work } = this;
    return {
      round: this.round?.state() ?? null,
      rounds,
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

  private begin(): void {
    const { columns } = this.model;
    const { start, bound } = this.setup;
    if (start !== undefined) this.adopt(start.map((value, at) => clamp(value, columns[at])));
    const priced = [...columns.keys()].filter((at) => columns[at].cost !== 0);
    const costs = { columns: priced, coefficients: priced.map((at) => columns[at].cost) };
    this.bound = new ExtremeActivity(costs, columns, 'least').value;
    if (bound !== undefined) this.raiseBound(bound);
  }

  private restore(state: PrimalState): void {
    if (state.round !== null) this.enter(Round.restore(state.round));
    if (state.best !== null) this.adopt(state.best);
    this.rounds = state.rounds;
    this.bound = state.bound;
    this.verdict = state.verdict;
    this.settledWork = state.work;
    this.iterations = state.iterations;
  }

  private plan(): RoundPlan {
    const { model, round } = this;
    const point = this.solution() ?? (round && pointOf(model, round.tableau));
    if (point === null || (this.rounds === 0 && !this.beginsAtStart)) {
      return { corner: safestCorner(model, this.locks), point: null };
    }
    return { corner: nearestCorner(model, point), point };
  }

  /** Does a slice of the next round's set-up. Returns whether to go on. */
  private open(observer: Observer): boolean {
    const wasStalled = this.isStalled;
    this.opening ??= openRound(this.model, this.plan());
    const slice = this.opening.next();
    if (!slice.done) {
      this.openingWork += slice.value;
      return wasStalled || !this.isStalled;
    }
    this.settledWork = this.work;
    this.openingWork = 0;
    this.opening = null;
    this.rounds++;
    const opened = slice.value;
    if (opened instanceof Round) {
      this.enter(opened);
      this.assess(opened, observer);
    } else {
      this.verdict = opened === 'memoryLimit' ? { status: opened } : { status: opened, proof: 'exact' };
    }
    return true;
  }

  private enter(round: Round): void {
    this.round = round;
    this.positions = viewPositions(round.tableau);
  }

  private iterate(round: Round, observer: Observer): boolean {
    const { lastCut } = this;
    const { course, source } = round;
    lastCut.phase = course.phase;
    lastCut.pivotColumn = course.pivotColumn;
    lastCut.sourceRow = this.positions[rowOf(source)] + (isUpperSide(source) ? 1 : 0);
    this.settledWork += round.cut() + WORK_PER_ITERATION;
    lastCut.isTransition = course.idleIterations === 0;
    this.iterations++;
    this.assess(round, observer);
    return observer.iteration(lastCut);
  }

  /** Takes the solution and the bound from a new tableau, and chooses its cut or ends the round. */
  private assess(round: Round, observer: Observer): void {
    const { tableau, course } = round;
    const reach = round.chooseCut();
    if (course.phase === 2) {
      const cost = exact.negate(round.value);
      if (this.objective === null || cost < this.objective) {
        this.objective = cost;
        this.best = null;
      }
      this.raiseBound(exact.negate(reach));
    } else if (round.value === 0) {
      this.adopt(pointOf(this.model, tableau));
      round.end();
    } else if (reach < 0) {
      this.verdict = { status: 'infeasible', proof: 'exact' };
    }
    if (this.objective !== null && this.bound !== null && this.bound >= this.objective) {
      this.bound = this.objective;
      this.verdict = { status: 'optimal', proof: 'exact' };
    }
    const isSpent =
      tableau.largest > course.ceiling || course.idleIterations > 100 * (tableau.width + this.rounds);
    if (this.verdict !== null || isSpent) round.end();
    observer.trace?.(viewOf(this.model, round));
  }

  private adopt(point: readonly Int[]): void {
    const cost = costAt(this.model, point);
    if (this.objective !== null && cost >= this.objective) return;
    this.objective = cost;
    this.best = point;
  }

  private raiseBound(bound: Int): void {
    if (this.bound === null || bound > this.bound) this.bound = bound;
  }
}

import { type Exact, exact, type LinearModel, toDouble, toExact } from '@primalq/problems';
import type { Basis } from 'highs';
import type { Engine, EngineSetup, Observer, Verdict } from '../engine';
import { BoxSolver, type RunOutcome } from './box-solver';
import { DoubleModel, type Restriction } from './double-model';
import {
  brokenColumns,
  type CheckedPoint,
  checkedPoint,
  leansOnTolerance,
  objectiveAt,
  roundIntegers,
} from './point-check';
import { basisRunMs, DEFAULT_RUN_LIMITS, type RunLimits, RunPace } from './run-pace';
import { HighsRuntime } from './runtime';

/** A box whose runs were cut short this often is split, so that a solve ends however often it is stopped. */
const MOST_ATTEMPTS = 3;
/** A repaired solution closes its box if it is within this share of the cost that HiGHS claimed. */
const COST_TOLERANCE = 1e-6;
const POLISH_MS = 150;

interface OpenBox {
  readonly restrictions: readonly Restriction[];
  bound: number;
  /** Runs that were begun on it. */
  attempts: number;
  isStrict: boolean;
}

interface SearchState {
  boxes: OpenBox[];
  /** `optimum` is the usual aim. The others ask only for a point: to show the model unbounded, or to confirm that it has none. */
  aim: 'optimum' | 'unbounded' | 'confirmation';
  spentMs: number;
  /** Of a model without integers that takes more than one run. */
  basis: Basis | null;
}

interface HighsSnapshot extends SearchState {
  readonly best: CheckedPoint | null;
  readonly bound: Exact | null;
  readonly verdict: Verdict | null;
}

export interface HighsSetup extends EngineSetup<readonly Exact[]> {
  /** What an earlier rung proved. */
  readonly bound?: Exact;
  readonly runLimits?: RunLimits;
}

/**
 * Solves open boxes with HiGHS, one run a step. A run that takes too long is given up and its box is split,
 * because boxes can be saved and HiGHS's tree cannot. An iteration is a better solution, a better bound or a run's end.
 */
export class HighsRung implements Engine<readonly Exact[]> {
  readonly name = 'highs';
  bound: Exact | null;
  verdict: Verdict | null;
  private best: CheckedPoint | null;
  private readonly state: SearchState;
  private readonly limits: RunLimits;
  private doubles: DoubleModel | undefined;

  constructor(
    private readonly model: LinearModel,
    private readonly setup: HighsSetup,
  ) {
    const { start, bound = null, runLimits = DEFAULT_RUN_LIMITS } = setup;
    const saved = (setup.snapshot as HighsSnapshot | undefined) ?? {
      best: start ? { point: start, objective: objectiveAt(model, start) } : null,
      bound,
      verdict: null,
      boxes: [firstBox()],
      aim: 'optimum',
      spentMs: 0,
      basis: null,
    };
    ({ best: this.best, bound: this.bound, verdict: this.verdict } = saved);
    this.state = { boxes: saved.boxes, aim: saved.aim, spentMs: saved.spentMs, basis: saved.basis };
    this.limits = runLimits;
  }

  get objective(): Exact | null {
    return this.best?.objective ?? null;
  }

  step(_work: number, observer: Observer): Promise<void> | undefined {
    if (HighsRuntime.loaded === undefined) return HighsRuntime.load();
    if (this.verdict !== null) return undefined;
    this.doubles ??= new DoubleModel(this.model);
    const solver = new BoxSolver(HighsRuntime.loaded, this.doubles, this.setup.seed);
    const box = this.state.boxes.reduce((best, other) => (other.bound <= best.bound ? other : best));
    const turn = new Turn(observer);
    const isTried = box.attempts >= MOST_ATTEMPTS;
    if (!isTried || !this.split(box, solver, turn)) this.solve(box, solver, turn);
    this.takeStock();
    if (this.state.boxes.length === 0) this.polish(solver);
    turn.iteration();
    return undefined;
  }

  solution(): readonly Exact[] | null {
    return this.best?.point ?? null;
  }

  snapshot(): HighsSnapshot {
    return { ...this.state, best: this.best, bound: this.bound, verdict: this.verdict };
  }

  private get scaled(): DoubleModel {
    return this.doubles as DoubleModel;
  }

  private get bestCost(): number {
    return this.best === null ? Infinity : this.scaled.toCost(this.best.objective);
  }

  private solve(box: OpenBox, solver: BoxSolver, turn: Turn): void {
    const { state, limits, best } = this;
    const isContinuous = this.scaled.integerColumns.length === 0;
    const keepsBasis = isContinuous && (state.basis !== null || box.attempts >= MOST_ATTEMPTS);
    const longestMs = keepsBasis ? basisRunMs(limits, state.spentMs) : limits.longestMs;
    const request = {
      bounds: this.scaled.boundsWithin(box.restrictions),
      ignoresCosts: state.aim !== 'optimum',
      isStrict: box.isStrict,
      best: best && { values: Float64Array.from(best.point, toDouble), cost: this.bestCost },
      basis: keepsBasis ? state.basis : undefined,
    };
    const earlierMs = state.spentMs;
    const pace = new RunPace(limits);
    let isInTree = false;
    box.attempts++;
    const outcome = solver.solve(request, {
      onHeartbeat: (elapsedMs) => {
        state.spentMs = earlierMs + elapsedMs;
        return turn.pulse() && (isContinuous ? elapsedMs < longestMs : pace.allows(elapsedMs, isInTree));
      },
      onSolution: (values) => !this.offer(checkedPoint(this.model, values)) || turn.iteration(),
      onBound: (bound, hasLeftRoot) => {
        isInTree = hasLeftRoot;
        if (state.aim !== 'optimum' || !(bound > box.bound && bound < Infinity)) return true;
        box.bound = bound;
        return !this.raiseBound() || turn.iteration();
      },
    });
    this.conclude(box, outcome, solver, turn);
  }

  private conclude(box: OpenBox, outcome: RunOutcome, solver: BoxSolver, turn: Turn): void {
    const { state } = this;
    const { status, values, cost = 0 } = outcome;
    if (status === 'stopped') {
      state.basis = outcome.basis ?? state.basis;
      if (!turn.isOver) box.attempts = MOST_ATTEMPTS;
    } else if (status === 'infeasible' || (status === 'unbounded' && !this.scaled.mayBeUnbounded)) {
      this.replace(box, []);
    } else if (status === 'unbounded' && state.aim === 'optimum') {
      this.beginAgain('unbounded');
    } else if (values !== undefined && this.accept(values, cost, solver, turn)) {
      this.replace(box, []);
    } else if (!turn.isOver) {
      this.distrust(box, values);
    }
  }

  /** Whether the best solution is now as good as HiGHS's, which is repaired if it fails the check. */
  private accept(values: Float64Array, cost: number, solver: BoxSolver, turn: Turn): boolean {
    const checked = checkedPoint(this.model, values);
    const isMatched = (): boolean =>
      this.state.aim === 'optimum' ? isNoWorse(this.bestCost, cost) : this.best !== null;
    this.offer(checked);
    if (isMatched()) return true;
    const repaired = solver.repair(values, () => turn.pulse());
    if (repaired !== null) this.offer(checkedPoint(this.model, repaired));
    return isMatched();
  }

  /** Swaps a last solution that leans on the tolerance for one that does not, though it may cost a hair more. */
  private polish(solver: BoxSolver): void {
    const { best, model, bestCost } = this;
    if (best === null || this.scaled.integerColumns.length === 0 || !leansOnTolerance(model, best.point))
      return;
    const values = solver.repair(
      Float64Array.from(best.point, toDouble),
      (elapsedMs) => elapsedMs < POLISH_MS,
    );
    const polished = values && checkedPoint(model, values);
    if (polished && isNoWorse(this.scaled.toCost(polished.objective), bestCost)) this.best = polished;
  }

  /** Solves the box again at tight tolerances, and after that in parts that fix an integer behind the bad answer. */
  private distrust(box: OpenBox, values: Float64Array | undefined): void {
    this.state.basis = null;
    if (!box.isStrict) {
      this.replace(box, [{ ...box, attempts: 0, isStrict: true }]);
      return;
    }
    const { colLower, colUpper } = this.scaled.boundsWithin(box.restrictions);
    const raw = values?.every(Number.isFinite) ? values : new Float64Array(colLower.length);
    const rounded = roundIntegers(this.model, raw);
    const broken = brokenColumns(this.model, rounded, Array.from(rounded, toExact)) ?? [];
    const suspicion = (column: number): number =>
      Math.abs(raw[column] - rounded[column]) + Number(broken.includes(column));
    const [column] = this.openIntegers(box).sort((a, b) => suspicion(b) - suspicion(a));
    if (column !== undefined) {
      const value = Math.min(Math.max(rounded[column], colLower[column]), colUpper[column]);
      this.divide(box, column, [value - 1, value]);
    } else if (
      broken.length > 0 &&
      values !== undefined &&
      broken.every((at) => this.model.columns[at].integer)
    ) {
      this.replace(box, []);
    } else {
      throw new Error(
        'HiGHS found no answer within the tolerances; rescale the model so that its numbers lie closer together',
      );
    }
  }

  private openIntegers(box: OpenBox): number[] {
    const { colLower, colUpper } = this.scaled.boundsWithin(box.restrictions);
    return this.scaled.integerColumns.filter(
      (column) =>
        colLower[column] < colUpper[column] &&
        colLower[column] < Number.MAX_SAFE_INTEGER &&
        colUpper[column] > Number.MIN_SAFE_INTEGER,
    );
  }

  /** False if the box has no integer left to split on. */
  private split(box: OpenBox, solver: BoxSolver, turn: Turn): boolean {
    const [first] = this.openIntegers(box);
    if (first === undefined) return false;
    const bounds = this.scaled.boundsWithin(box.restrictions);
    const middle = Math.floor((bounds.colLower[first] + bounds.colUpper[first]) / 2);
    const nearZero = Math.min(Math.max(0, bounds.colLower[first]), bounds.colUpper[first] - 1);
    const fallback = { column: first, below: Number.isSafeInteger(middle) ? middle : nearZero };
    const { column, below } = solver.chooseSplit(bounds, () => turn.pulse()) ?? fallback;
    this.divide(box, column, [below]);
    return true;
  }

  /** Parts the box after each of these values of the column. */
  private divide(box: OpenBox, column: number, ends: readonly number[]): void {
    const { colLower, colUpper } = this.scaled.boundsWithin(box.restrictions);
    const parts = [...ends, Infinity]
      .map((upper, part) => ({ column, lower: part === 0 ? -Infinity : ends[part - 1] + 1, upper }))
      .filter(({ lower, upper }) => lower <= colUpper[column] && upper >= colLower[column]);
    this.replace(
      box,
      parts.map((part) => ({ ...box, restrictions: [...box.restrictions, part], attempts: 1 })),
    );
  }

  private replace(box: OpenBox, parts: readonly OpenBox[]): void {
    this.state.boxes = this.state.boxes.filter((other) => other !== box).concat(parts);
  }

  private beginAgain(aim: SearchState['aim'], isStrict = false): void {
    Object.assign(this.state, { aim, boxes: [{ ...firstBox(), isStrict }], basis: null });
  }

  private offer(checked: CheckedPoint | null): boolean {
    if (checked === null || (this.best !== null && !this.isBetter(checked.objective, this.best.objective)))
      return false;
    this.best = checked;
    return true;
  }

  private isBetter(objective: Exact, other: Exact): boolean {
    return exact.compare(objective, other) * (this.model.sense === 'min' ? 1 : -1) < 0;
  }

  private raiseBound(): boolean {
    const least = this.state.boxes.reduce((bound, box) => Math.min(bound, box.bound), Infinity);
    if (!Number.isFinite(least)) return false;
    const bound = this.scaled.toObjective(least);
    if (this.bound !== null && !this.isBetter(this.bound, bound)) return false;
    this.bound = bound;
    return true;
  }

  private takeStock(): void {
    const { state, bestCost } = this;
    const proof = 'floating-point';
    state.boxes = state.boxes.filter((box) => box.bound < bestCost);
    if (this.best !== null && state.aim === 'unbounded') {
      this.verdict = { status: 'unbounded', proof };
    } else if (this.best !== null && state.aim === 'confirmation') {
      this.beginAgain('optimum', true);
    } else if (state.boxes.length > 0) {
      this.raiseBound();
    } else if (this.best === null && state.aim === 'optimum' && this.scaled.mayBeUnbounded) {
      // HiGHS's presolve can take an unbounded model for an infeasible one.
      this.beginAgain('confirmation');
    } else {
      this.verdict = { status: this.best === null ? 'infeasible' : 'optimal', proof };
    }
  }
}

function isNoWorse(cost: number, other: number): boolean {
  return cost <= other + COST_TOLERANCE * Math.max(1, Math.abs(other));
}

function firstBox(): OpenBox {
  return { restrictions: [], bound: -Infinity, attempts: 0, isStrict: false };
}

/** An observer that, once it has said stop, is not asked again within the step. */
class Turn {
  isOver = false;

  constructor(private readonly observer: Observer) {}

  pulse(): boolean {
    this.isOver ||= !this.observer.pulse();
    return !this.isOver;
  }

  iteration(): boolean {
    this.isOver ||= !this.observer.iteration();
    return !this.isOver;
  }
}

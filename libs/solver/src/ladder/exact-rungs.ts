import { type EngineName, exact, type Int, type TableauView } from '@primalq/problems';
import { branchFits } from '../branch';
import type { Observer, Snapshot, Verdict } from '../engine';
import { costAt, type IntegerModel, type Rung, type RungSetup } from '../integer';
import { type Presolved, presolve, presolving } from '../presolve';
import { createPrimalRung, type PrimalRung, primalFits } from '../primal';
import { type BranchRecord, isLosing, nextReviewAt } from './branch-review';
import { isLarge, primalAllowance, suitsPrimal } from './model-traits';
import { PresolvedBranch } from './presolved-branch';

/** Presolve is one step, with a pulse after about this much work. */
const PULSE_WORK = 2_000_000;

export interface ExactRungsSetup extends RungSetup {
  readonly skipsPrimal?: boolean;
  /** Whether a floating-point solver may be left with a model that the branch rung is slow on. */
  mayGiveUp(): boolean;
}

/** What one rung leaves to the next. */
interface Legacy {
  readonly point: readonly Int[] | null;
  readonly cost: Int | null;
  readonly bound: Int | null;
}

type ExactSnapshot =
  | { readonly stage: 'primal'; readonly rung: Snapshot; readonly isSpent: boolean }
  | { readonly stage: 'presolve'; readonly legacy: Legacy }
  | { readonly stage: 'branch'; readonly rung: Snapshot; readonly record: BranchRecord };

/**
 * The exact part of the ladder: the primal algorithm until it stalls, then presolve, then the branch rung.
 * Presolve comes second because most small models never need it.
 */
export class ExactRungs implements Rung {
  /** Set when these rungs will get no further. */
  hasGivenUp = false;
  private primal: PrimalRung | null = null;
  private branch: PresolvedBranch | null = null;
  /** Null during presolve, when `legacy` stands in for it. */
  private rung: Rung | null = null;
  private legacy: Legacy;
  private presolver: Generator<number, Presolved | null> | undefined;
  private isPrimalSpent = false;
  private isProvedInfeasible = false;
  private record: BranchRecord = { iterations: 0, gaps: [] };

  constructor(
    private readonly model: IntegerModel,
    private readonly setup: ExactRungsSetup,
  ) {
    const saved = setup.snapshot as ExactSnapshot | undefined;
    const { seed, memoryBytes, start } = setup;
    this.legacy = { point: start ?? null, cost: start ? costAt(model, start) : null, bound: null };
    if (saved?.stage === 'presolve') {
      this.legacy = saved.legacy;
    } else if (saved?.stage === 'branch') {
      this.record = saved.record;
      this.branch = new PresolvedBranch(presolve(model) as Presolved, {
        seed,
        memoryBytes,
        snapshot: saved.rung,
      });
    } else if (saved || (!setup.skipsPrimal && suitsPrimal(model) && primalFits(model, memoryBytes))) {
      this.primal = createPrimalRung(model, { seed, memoryBytes, start, snapshot: saved?.rung });
      this.isPrimalSpent = saved?.isSpent ?? false;
    }
    this.rung = this.branch ?? this.primal;
  }

  get name(): EngineName {
    return this.primal === null ? 'branch' : 'primal';
  }

  get objective(): Int | null {
    return this.rung === null ? this.legacy.cost : this.rung.objective;
  }

  get bound(): Int | null {
    return this.rung === null ? this.legacy.bound : this.rung.bound;
  }

  /** Running out of memory is no verdict here, since another rung may not. */
  get verdict(): Verdict | null {
    if (this.rung === null) return this.isProvedInfeasible ? { status: 'infeasible', proof: 'exact' } : null;
    const { verdict } = this.rung;
    return verdict?.status === 'memoryLimit' ? null : verdict;
  }

  step(work: number, observer: Observer): undefined {
    if (this.verdict !== null) return;
    if (this.primal !== null) this.stepPrimal(this.primal, work, observer);
    else if (this.branch !== null) this.stepBranch(this.branch, work, observer);
    else this.stepPresolve(observer);
  }

  solution(): readonly Int[] | null {
    return this.rung === null ? this.legacy.point : this.rung.solution();
  }

  snapshot(): ExactSnapshot {
    if (this.primal !== null)
      return { stage: 'primal', rung: this.primal.snapshot(), isSpent: this.isPrimalSpent };
    if (this.branch !== null) return { stage: 'branch', rung: this.branch.snapshot(), record: this.record };
    return { stage: 'presolve', legacy: this.legacy };
  }

  tableau(): TableauView | undefined {
    return this.primal?.tableau?.();
  }

  dispose(): void {
    this.primal?.dispose();
  }

  private stepPrimal(primal: PrimalRung, work: number, observer: Observer): void {
    const allowance = primalAllowance(this.model);
    const isStalled = (): boolean => primal.isStalled || this.isPrimalSpent;
    if (isStalled() || primal.verdict !== null) {
      this.legacy = { point: primal.solution(), cost: primal.objective, bound: primal.bound };
      primal.dispose();
      this.primal = null;
      this.rung = null;
      return;
    }
    void primal.step(work, {
      iteration: (cut) => {
        this.isPrimalSpent = primal.work > allowance;
        return observer.iteration(cut) && !isStalled();
      },
      pulse: () => observer.pulse(),
      trace: observer.trace,
    });
  }

  private stepPresolve(observer: Observer): void {
    const { seed, memoryBytes, mayGiveUp } = this.setup;
    this.presolver ??= presolving(this.model);
    let slice = this.presolver.next();
    for (let work = 0; !slice.done; slice = this.presolver.next()) {
      work += slice.value;
      if (work < PULSE_WORK) continue;
      if (!observer.pulse()) return;
      work = 0;
    }
    this.presolver = undefined;
    const presolved = slice.value;
    if (presolved === null) {
      this.isProvedInfeasible = true;
    } else if (!branchFits(presolved.model, memoryBytes) || (isLarge(presolved.model) && mayGiveUp())) {
      this.hasGivenUp = true;
    } else {
      const [start, bound] = [this.legacy.point ?? undefined, this.legacy.bound ?? undefined];
      this.branch = new PresolvedBranch(presolved, { seed, memoryBytes, start, bound });
      this.rung = this.branch;
    }
  }

  private stepBranch(branch: PresolvedBranch, work: number, observer: Observer): void {
    const { record } = this;
    const workToReview = nextReviewAt(record) - branch.work;
    if (branch.verdict !== null) {
      this.hasGivenUp = true;
    } else if (workToReview <= 0) {
      const { objective, bound } = branch;
      record.gaps.push(
        objective === null || bound === null ? Infinity : Number(exact.subtract(objective, bound)),
      );
      this.hasGivenUp = isLosing(record) && this.setup.mayGiveUp();
    } else {
      const iteration = (): boolean => {
        record.iterations++;
        return observer.iteration();
      };
      branch.step(Math.min(work, workToReview), { iteration, pulse: () => observer.pulse() });
    }
  }
}

import {
  type EngineName,
  type Exact,
  type Numeric,
  type Progress,
  type ResolvedOptions,
  type Result,
  type SolveRequest,
  type StopReason,
  type TableauView,
  toNumeric,
  withDefaults,
} from '@primalq/problems';
import type { Engine, Observer, PrimalCut } from '../engine';
import { engineFor } from '../engines';
import {
  type Checkpoint,
  CheckpointError,
  decodeCheckpoint,
  encodeCheckpoint,
  fingerprintOf,
} from './checkpoint';
import { Incumbent, relativeGap } from './incumbent';

/** About two milliseconds, so that limits and requests to stop are seen promptly. */
const STEP_WORK = 2_000_000;
export const DEFAULT_MEMORY_BYTES = 1024 * 2 ** 20;

/** What the command line, a worker's thread or a test gives to a run. */
export interface RunHost {
  /** Milliseconds on any steady clock. */
  now(): number;
  onIteration?(engine: EngineName, objective: Exact | null, bound: Exact | null, cut?: PrimalCut): void;
  /** A better solution has passed the checker. */
  onImproved?(run: SolveRun): void;
  /**
   * Called every few milliseconds, where `checkpoint` and `progress` are safe. Return false to make `advance` return.
   * A stop in `midStep` may throw away work that the engine cannot save.
   */
  onPulse?(run: SolveRun, midStep: boolean): boolean;
  onTableau?(tableau: TableauView): void;
}

export interface RunSetup {
  /** Throws `CheckpointError` if this is damaged, too new, or from another problem. */
  readonly checkpoint?: Uint8Array;
  /** Continuing from a checkpoint counts as a resume unless this says how many there have been. */
  readonly resumes?: number;
  readonly memoryBytes?: number;
}

/** Drives an engine: applies the limits, checks every solution, and makes checkpoints and the result. */
export class SolveRun {
  iteration: number;
  readonly options: ResolvedOptions;
  private readonly engine: Engine<NonNullable<Result['solution']>>;
  private readonly best: Incumbent;
  private readonly resumes: number;
  private readonly memoryBytes: number;
  private fingerprint: number | undefined;
  private earlierMs: number;
  /** Null while the run is not advancing. */
  private advancingSince: number | null;
  private checkedObjective: Exact | null = null;
  private isHeld = false;

  constructor(
    private readonly request: SolveRequest,
    private readonly host: RunHost,
    setup: RunSetup = {},
  ) {
    this.advancingSince = host.now();
    const saved = setup.checkpoint && this.open(setup.checkpoint);
    this.options = withDefaults(request.options);
    this.iteration = saved?.iteration ?? 0;
    this.earlierMs = saved?.solveMs ?? 0;
    this.resumes = setup.resumes ?? (saved ? saved.resumes + 1 : 0);
    // Engines choose by their memory, so a change of it is a change of path; only more is taken up.
    this.memoryBytes = Math.max(
      saved?.memoryBytes ?? 0,
      setup.memoryBytes ?? saved?.memoryBytes ?? DEFAULT_MEMORY_BYTES,
    );

    const { method, seed, start } = this.options;
    this.best = new Incumbent(request.problem);
    if (start !== undefined) this.best.offer(start);
    if (saved?.solution) this.best.offer(JSON.parse(saved.solution));
    const engineSetup = { seed, start, memoryBytes: this.memoryBytes, snapshot: saved?.snapshot };
    this.engine = engineFor(request.problem.kind, method)(request.problem, engineSetup);
    this.stopClock();
  }

  /** Solves until there is a reason to stop, or until the host's `onPulse` says so, which gives null. */
  async advance(): Promise<StopReason | null> {
    const observer: Observer = {
      iteration: (cut) => this.countIteration(cut),
      pulse: () => this.pulse(true),
      trace: this.host.onTableau?.bind(this.host),
    };
    this.advancingSince = this.host.now();
    this.isHeld = false;
    try {
      this.adoptSolution();
      while (this.stopReason() === null && !this.isHeld) {
        const loading = this.engine.step(STEP_WORK, observer);
        if (loading !== undefined) await loading;
        this.pulse(false);
      }
      return this.stopReason();
    } finally {
      this.stopClock();
    }
  }

  get engineName(): EngineName {
    return this.engine.name;
  }

  get solveMs(): number {
    return this.earlierMs + (this.advancingSince === null ? 0 : this.host.now() - this.advancingSince);
  }

  progress(): Progress {
    const { objective } = this.best;
    const bound = this.bound();
    const gap = relativeGap(objective, bound);
    return { iteration: this.iteration, objective: figure(objective), bound: figure(bound), gap };
  }

  /** The answer. Pass what `advance` gave, or `cancelled`. */
  result(stopReason: StopReason): Result {
    const { verdict } = this.engine;
    const standing = this.standingResult(stopReason);
    if (verdict === null || verdict.status === 'memoryLimit') return standing;

    const { status, proof } = verdict;
    if (status !== 'unbounded' && (status === 'optimal') !== (standing.solution !== null)) {
      throw new Error(
        `the ${standing.engine} engine called the problem ${status}, which the checked solutions contradict`,
      );
    }
    const proved: Result = { ...standing, status, stopReason: 'proved', proof };
    if (status === 'optimal') return proved;
    const conflict =
      verdict.status === 'infeasible' && verdict.conflict?.length ? { conflict: verdict.conflict } : {};
    return { ...proved, objective: null, bound: null, gap: null, solution: null, ...conflict };
  }

  /** The best checked solution, with no claim to a proof. */
  standingResult(stopReason: StopReason): Result {
    const { objective, bound, gap } = this.progress();
    const { solution } = this.best;
    const stats = {
      iterations: this.iteration,
      solveMs: Math.round(this.solveMs * 1000) / 1000,
      resumes: this.resumes,
    };
    const status = solution === null ? 'unknown' : 'feasible';
    return {
      status,
      stopReason,
      objective,
      bound,
      gap,
      proof: null,
      engine: this.engine.name,
      solution,
      stats,
    };
  }

  checkpoint(): Uint8Array {
    this.fingerprint ??= fingerprintOf(this.request);
    return encodeCheckpoint({
      fingerprint: this.fingerprint,
      engine: this.engine.name,
      iteration: this.iteration,
      solveMs: this.solveMs,
      resumes: this.resumes,
      memoryBytes: this.memoryBytes,
      solution: this.best.solution && JSON.stringify(this.best.solution),
      bound: this.bound(),
      snapshot: this.engine.snapshot(),
    });
  }

  tableau(): TableauView | undefined {
    return this.engine.tableau?.();
  }

  dispose(): void {
    this.engine.dispose?.();
  }

  private open(bytes: Uint8Array): Checkpoint {
    const saved = decodeCheckpoint(bytes);
    this.fingerprint = fingerprintOf(this.request);
    if (saved.fingerprint !== this.fingerprint) {
      throw new CheckpointError('foreign', 'the checkpoint is from another problem, method, seed or start');
    }
    return saved;
  }

  private stopClock(): void {
    this.earlierMs = this.solveMs;
    this.advancingSince = null;
  }

  private bound(): Exact | null {
    const { bound, verdict } = this.engine;
    const { objective } = this.best;
    if (verdict?.status === 'optimal') return objective;
    if (verdict?.status === 'infeasible' || verdict?.status === 'unbounded') return null;
    // A floating-point bound may pass the objective by its tolerance.
    return objective !== null && bound !== null && this.best.isBetter(objective, bound) ? objective : bound;
  }

  private stopReason(): StopReason | null {
    const { verdict } = this.engine;
    if (verdict !== null) return verdict.status === 'memoryLimit' ? 'memoryLimit' : 'proved';
    if (this.isWithinGap()) return 'gap';
    if (this.isAtIterationLimit()) return 'iterationLimit';
    return this.solveMs >= this.options.timeLimit * 1000 ? 'timeLimit' : null;
  }

  private isWithinGap(): boolean {
    const { gap } = this.options;
    return gap > 0 && (relativeGap(this.engine.objective, this.engine.bound) ?? Infinity) <= gap;
  }

  private isAtIterationLimit(): boolean {
    return this.iteration >= (this.options.iterationLimit ?? Infinity);
  }

  private countIteration(cut?: PrimalCut): boolean {
    this.iteration++;
    const { engine } = this;
    this.host.onIteration?.(engine.name, engine.objective, engine.bound, cut);
    return !this.isAtIterationLimit() && !this.isWithinGap();
  }

  private pulse(midStep: boolean): boolean {
    this.adoptSolution();
    if (this.stopReason() !== null) return false;
    this.isHeld ||= this.host.onPulse?.(this, midStep) === false;
    return !this.isHeld;
  }

  /** Solutions are checked once a step, not once an improvement, because a check may cost many iterations. */
  private adoptSolution(): void {
    const { objective, verdict } = this.engine;
    if (objective === null) return;
    // An earlier solution may look a little better than the optimum only by leaning on the tolerance.
    const isFinal = verdict?.status === 'optimal' && verdict.proof === 'floating-point';
    if (!isFinal && this.checkedObjective !== null && !this.best.isBetter(objective, this.checkedObjective))
      return;
    this.checkedObjective = objective;
    const solution = this.engine.solution();
    if (solution !== null && this.best.offer(solution, isFinal)) this.host.onImproved?.(this);
  }
}

function figure(value: Exact | null): Numeric | null {
  return value === null ? null : toNumeric(value);
}

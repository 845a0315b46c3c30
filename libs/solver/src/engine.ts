import type { EngineName, Exact, Proof, TableauView } from '@primalq/problems';

/** What one iteration of the primal algorithm did. The engine may reuse the object. */
export interface PrimalCut {
  /** 1 while a first feasible point is sought, then 2. */
  phase: number;
  /** Positions in the tableau as `TableauView` shows it. */
  pivotColumn: number;
  sourceRow: number;
  isTransition: boolean;
}

/** An engine's only view of the world. */
export interface Observer {
  /**
   * Call once an iteration is done and the engine's `objective` and `bound` reflect it.
   * On false, return from `step` without another iteration.
   */
  iteration(cut?: PrimalCut): boolean;
  /**
   * For work that cannot be cut into steps: call every few milliseconds, where `snapshot` and
   * `solution` are safe to call. On false, return from `step` as soon as possible.
   */
  pulse(): boolean;
  /** If set, the primal algorithm passes it every tableau, from the first to the last. */
  readonly trace?: (tableau: TableauView) => void;
}

/** Why an engine has nothing more to do. */
export type Verdict =
  | { readonly status: 'optimal' | 'unbounded'; readonly proof: Proof }
  | { readonly status: 'infeasible'; readonly proof: Proof; readonly conflict?: readonly string[] }
  | { readonly status: 'memoryLimit' };

/**
 * Plain objects, arrays, strings, numbers (infinities too), bigints, booleans, null and typed arrays.
 * No object may be keyed by users' ids. It is encoded before the next step, so it may share the engine's arrays.
 */
export type Snapshot = unknown;

/**
 * A solve that can be stopped, saved and continued. It knows nothing of clocks, threads or storage.
 * Its iterations depend on the problem and the seed alone, not on how the work is cut into steps.
 */
export interface Engine<Solution> {
  /** The rung at work, or the one that finished. */
  readonly name: EngineName;
  /** Of the best solution so far. It and `bound` are read at every iteration, so both must be cheap. */
  readonly objective: Exact | null;
  /** No solution is better than this. */
  readonly bound: Exact | null;
  readonly verdict: Verdict | null;
  /**
   * Does about `work` units, each about a nanosecond: one multiply-add in a tight loop.
   * Returns a promise only when it must load something before it can go on.
   */
  step(work: number, observer: Observer): Promise<void> | undefined;
  /** The best solution so far. */
  solution(): Solution | null;
  snapshot(): Snapshot;
  /** The current tableau, while the primal algorithm has one. */
  tableau?(): TableauView | undefined;
  /** Frees what the garbage collector cannot. */
  dispose?(): void;
}

export interface EngineSetup<Solution> {
  readonly seed: number;
  /** What the engine's own data may take. */
  readonly memoryBytes: number;
  /** A feasible solution to begin from. */
  readonly start?: Solution;
  /** Continue from here; the problem and the rest of the set-up are those that the snapshot was made with. */
  readonly snapshot?: Snapshot;
}

/** Creates or restores an engine. Anything slow belongs in `step`, where it can be stopped. */
export type EngineFactory<Problem, Solution> = (
  problem: Problem,
  setup: EngineSetup<Solution>,
) => Engine<Solution>;

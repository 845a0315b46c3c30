import type { Solution } from './kinds';
import type { Numeric } from './numbers/decimal';

export const STATUSES = ['optimal', 'feasible', 'infeasible', 'unbounded', 'unknown'] as const;
export const STOP_REASONS = [
  'proved',
  'gap',
  'timeLimit',
  'iterationLimit',
  'memoryLimit',
  'cancelled',
] as const;
export const PROOFS = ['exact', 'floating-point'] as const;
/** Stored events name an engine by its position here, so new ones go last. */
export const ENGINE_NAMES = ['primal', 'branch', 'highs', 'schedule', 'roster'] as const;

export type Status = (typeof STATUSES)[number];
export type StopReason = (typeof STOP_REASONS)[number];
export type Proof = (typeof PROOFS)[number];
export type EngineName = (typeof ENGINE_NAMES)[number];

export interface Progress {
  readonly iteration: number;
  readonly objective: Numeric | null;
  readonly bound: Numeric | null;
  readonly gap: number | null;
}

export interface Result<Answer = Solution> {
  readonly status: Status;
  readonly stopReason: StopReason;
  readonly objective: Numeric | null;
  readonly bound: Numeric | null;
  /** `|objective − bound| / |objective|`, or 1 where the objective is 0 and the bound is not. */
  readonly gap: number | null;
  readonly proof: Proof | null;
  readonly engine: EngineName;
  readonly solution: Answer | null;
  /** The user's own constraints, periods or tasks that cannot hold together. */
  readonly conflict?: readonly string[];
  readonly stats: { readonly iterations: number; readonly solveMs: number; readonly resumes: number };
}

/** Row `i` reads `x_i = a_i0 − Σ_j a_ij t_j`. */
export interface TableauView {
  /** The rows' names: the objective first and the reference row last. */
  readonly rowNames: readonly string[];
  /** The columns' names, with the constant column first. */
  readonly columnNames: readonly string[];
  readonly rows: readonly (readonly Numeric[])[];
  /** The cut that the next iteration makes, as positions in the lists above; null if there is none. */
  readonly pivot: { readonly row: number; readonly column: number } | null;
  readonly phase: number;
}

export interface CheckpointView {
  readonly engine: EngineName;
  readonly iteration: number;
  readonly tableau?: TableauView;
}

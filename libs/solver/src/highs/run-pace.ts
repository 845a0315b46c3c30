/** How long one run of HiGHS may go on. Its tree cannot be saved, so this is also what a crash can lose. */
export interface RunLimits {
  /** Giving up a run throws its tree away, so none is given up within the default time limit. */
  readonly longestMs: number;
  /** Both halves of a split box repeat the root's work, so a run lasts at least this many times as long as its root. */
  readonly rootMultiple: number;
  /** A run that keeps its simplex basis loses nothing by ending, so it may be short. */
  readonly withBasisMs: number;
}

export const DEFAULT_RUN_LIMITS: RunLimits = { longestMs: 60_000, rootMultiple: 4, withBasisMs: 2000 };

/** The length of a run that keeps its simplex basis. It grows, so that starting a run cannot use it all up for ever. */
export function basisRunMs(limits: RunLimits, earlierMs: number): number {
  return Math.max(limits.withBasisMs, earlierMs / 10);
}

/** Decides when to give up on a run and split its box. */
export class RunPace {
  private rootMs: number | null = null;

  constructor(private readonly limits: RunLimits) {}

  allows(elapsedMs: number, hasLeftRoot: boolean): boolean {
    if (!hasLeftRoot) return true;
    this.rootMs ??= elapsedMs;
    return elapsedMs < Math.max(this.limits.longestMs, this.limits.rootMultiple * this.rootMs);
  }
}

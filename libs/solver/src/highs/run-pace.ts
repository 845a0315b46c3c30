/** How long one run of HiGHS may go on. Its tree cannot be saved, so this is also what a crash can lose. */
export interface RunLimits {
  readonly shortestMs: number;
  readonly longestMs: number;
  /** Both halves of a split box repeat the root's work, so a run lasts at least this many times as long as its root. */
  readonly rootMultiple: number;
}

export const DEFAULT_RUN_LIMITS: RunLimits = { shortestMs: 10_000, longestMs: 60_000, rootMultiple: 4 };

/** The length of a run that keeps its simplex basis. It grows, so that starting a run cannot use it all up for ever. */
export function basisRunMs(limits: RunLimits, earlierMs: number): number {
  return Math.max(limits.shortestMs / 5, earlierMs / 10);
}

/** Decides when to give up on a run and split its box. */
export class RunPace {
  private limitMs: number;
  private rootMs: number | null = null;
  private halfway: { readonly atMs: number; readonly gap: number } | null = null;

  /** Runs get longer as the solve does, so that a hard model is not ground into crumbs. */
  constructor(
    private readonly limits: RunLimits,
    earlierMs: number,
  ) {
    this.limitMs = Math.min(limits.longestMs, Math.max(limits.shortestMs, earlierMs / 2));
  }

  /** `gap` is the best cost less the box's bound. */
  allows(elapsedMs: number, hasLeftRoot: boolean, gap: number): boolean {
    if (!hasLeftRoot) return true;
    if (this.rootMs === null) {
      this.rootMs = elapsedMs;
      this.limitMs = Math.max(this.limitMs, this.limits.rootMultiple * elapsedMs);
    }
    if (this.halfway === null && elapsedMs >= this.limitMs / 2) this.halfway = { atMs: elapsedMs, gap };
    if (this.halfway === null || elapsedMs < this.limitMs) return true;
    // Past its limit, a run goes on only while the gap closes fast enough to end within the longest run.
    const closed = this.halfway.gap - gap;
    return elapsedMs + (gap / closed) * (elapsedMs - this.halfway.atMs) < this.limits.longestMs && closed > 0;
  }
}

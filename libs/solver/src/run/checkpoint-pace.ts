/** Checkpoints may take one part in this many of the time, however large they are. */
const TIME_SHARE = 12;
/** A better solution is saved early, but no sooner than this after the last checkpoint. */
const IMPROVEMENT_DELAY_MS = 200;

/** Decides when the next checkpoint is due. */
export class CheckpointPace {
  private costMs = 0;
  private hasImproved = false;

  constructor(
    private readonly intervalMs: number,
    private lastAt: number,
  ) {}

  noteImprovement(): void {
    this.hasImproved = true;
  }

  noteCheckpoint(startedAt: number, endedAt: number): void {
    this.costMs = endedAt - startedAt;
    this.lastAt = endedAt;
    this.hasImproved = false;
  }

  isDue(now: number): boolean {
    const wanted = this.hasImproved ? Math.min(this.intervalMs, IMPROVEMENT_DELAY_MS) : this.intervalMs;
    return now - this.lastAt >= Math.max(wanted, this.costMs * TIME_SHARE);
  }
}

import type { EngineName, Progress, Result, SolveRequest, TableauView } from '@primalq/problems';
import { CheckpointPace, type RunSetup, SolveRun } from '@primalq/solver';

export interface SolveProgress extends Progress {
  readonly engine: EngineName;
  /** Solving time so far, summed over resumes. */
  readonly solveMs: number;
}

export interface RunListeners {
  /** The latest figures: at the start, at most ten times a second, and at the end. */
  onProgress?(progress: SolveProgress): void;
  /** Bytes that `checkpoint` continues from: every `checkpointInterval`, and on a stop without a proof. */
  onCheckpoint?(checkpoint: Uint8Array): void;
  /** Every tableau of the primal algorithm. The solve then stays on the calling thread, short of HiGHS. */
  onTableau?(tableau: TableauView): void;
}

const PROGRESS_INTERVAL_MS = 100;

/** A run that tells its listeners what happens. It is the same on the calling thread and on another. */
export class WatchedRun {
  readonly run: SolveRun;
  private readonly pace: CheckpointPace;
  private progressAt = -Infinity;
  private tracingMs = 0;

  constructor(
    request: SolveRequest,
    setup: RunSetup,
    private readonly listeners: RunListeners,
    mayGoOn: (run: SolveRun, midStep: boolean) => boolean,
  ) {
    const host = {
      // A reader who pages through the tableaus does not use up the time limit.
      now: () => now() - this.tracingMs,
      onImproved: () => this.pace.noteImprovement(),
      onTableau: listeners.onTableau && ((tableau: TableauView) => this.trace(tableau)),
      onPulse: (run: SolveRun, midStep: boolean) => {
        this.report();
        return mayGoOn(run, midStep);
      },
    };
    this.run = new SolveRun(request, host, setup);
    this.pace = new CheckpointPace(this.run.options.checkpointInterval * 1000, now());
  }

  finish(stopReason: Result['stopReason']): Result {
    const result = this.run.result(stopReason);
    this.reportProgress();
    if (result.stopReason !== 'proved') this.listeners.onCheckpoint?.(this.run.checkpoint());
    return result;
  }

  private report(): void {
    const startedAt = now();
    if (startedAt - this.progressAt >= PROGRESS_INTERVAL_MS) this.reportProgress();
    if (this.listeners.onCheckpoint !== undefined && this.pace.isDue(startedAt)) {
      this.listeners.onCheckpoint(this.run.checkpoint());
      this.pace.noteCheckpoint(startedAt, now());
    }
  }

  private reportProgress(): void {
    const { run } = this;
    this.progressAt = now();
    this.listeners.onProgress?.({ ...run.progress(), engine: run.engineName, solveMs: run.solveMs });
  }

  private trace(tableau: TableauView): void {
    const startedAt = now();
    this.listeners.onTableau?.(tableau);
    this.tracingMs += now() - startedAt;
  }
}

/** In milliseconds. The first use of `performance.now` loads modules that a small solve has no time for. */
export function now(): number {
  return process.uptime() * 1000;
}

import {
  type EngineName,
  type Exact,
  InputError,
  type Result,
  type SolveRequest,
  type StopReason,
} from '@primalq/problems';
import { CheckpointError, CheckpointPace, type PrimalCut, type RunHost, SolveRun } from '@primalq/solver';
import { BLANK_REPORT, type JobReport, parseRequest } from '@primalq/store';
import { type PackedJob, Signal, StopRequest, type ThreadSetup } from './protocol';
import { RunLog } from './run-log';

/** A job that ends sooner than this is reported once, with its start and its end together. */
const SHORT_JOB_MS = 20;
/** A problem this large may take a while before its first pulse, so it is announced first. */
const LARGE_REQUEST_CHARS = 2 ** 17;
const PROGRESS_MS = 250;
const LOGGED_PROGRESS_MS = 1000;
/** Half of what Redis takes in one value by default. A larger state is not saved, and a resume redoes the work since the last that was. */
const LARGEST_CHECKPOINT_BYTES = 256 * 2 ** 20;
const LONGEST_ERROR = 2000;

export interface JobOutcome {
  readonly report: JobReport;
  /** Where the job ended with a result. */
  readonly result?: Result;
}

/** One attempt at one job, from its checkpoint to its end or to a request to stop. */
export class JobRun implements RunHost {
  private readonly log: RunLog;
  private readonly beganAt = performance.now();
  private run!: SolveRun;
  private pace!: CheckpointPace;
  private setUpMs = 0;
  private earlierSolveMs = 0;
  private isAnnounced = false;
  private progressAt = this.beganAt;
  private loggedProgressAt = -Infinity;

  constructor(
    private readonly job: PackedJob,
    private readonly setup: ThreadSetup,
    /** Sends a report while the job goes on. */
    private readonly send: (report: JobReport) => void,
  ) {
    this.log = new RunLog(job.lastEventId, job.loggedIteration, setup.keptIterations);
  }

  async execute(): Promise<JobOutcome> {
    try {
      this.begin();
      return this.conclude(await this.run.advance());
    } catch (error) {
      return { report: this.failure(error as Error) };
    } finally {
      this.run?.dispose();
    }
  }

  now(): number {
    return performance.now();
  }

  onIteration(engine: EngineName, objective: Exact | null, bound: Exact | null, cut?: PrimalCut): void {
    this.log.addIteration(this.run.iteration, engine, objective, bound, cut);
  }

  onImproved(run: SolveRun): void {
    if (run.iteration >= this.log.loggedIteration) this.log.addEvent('job.improved', run.progress());
    this.pace.noteImprovement();
  }

  onPulse(run: SolveRun, midStep: boolean): boolean {
    const { signals } = this.setup;
    const now = performance.now();
    Atomics.add(signals, Signal.pulses, 1);
    if (this.shouldStop(now, midStep)) return false;
    // While Redis has not confirmed the last report, the solve goes on and nothing piles up.
    if (now - this.beganAt < SHORT_JOB_MS || Atomics.load(signals, Signal.unsaved) > 0) return true;

    if (!this.isAnnounced || this.pace.isDue(now)) {
      this.isAnnounced = true;
      this.send(this.checkpointed('running', run.result('cancelled')));
      this.pace.noteCheckpoint(now, performance.now());
      this.progressAt = now;
    } else if (now - this.progressAt >= PROGRESS_MS) {
      this.send(this.report('running', { progressJson: JSON.stringify(run.progress()) }));
      this.progressAt = now;
    }
    return true;
  }

  private begin(): void {
    const { resumeReason, requestJson } = this.job;
    if (resumeReason === null) {
      this.log.addEvent('job.started', {});
      if (requestJson.length > LARGE_REQUEST_CHARS) this.send(this.report('running', this.log.take()));
    }
    this.run = this.restore(parseRequest(this.job));
    if (resumeReason !== null)
      this.log.addEvent('job.resumed', { fromIteration: this.run.iteration, reason: resumeReason });
    this.pace = new CheckpointPace(this.run.options.checkpointInterval * 1000, this.beganAt);
    this.earlierSolveMs = this.run.solveMs;
    this.setUpMs = performance.now() - this.beganAt;
  }

  /** From the latest checkpoint that is sound, or else from the start. */
  private restore(request: SolveRequest): SolveRun {
    const { checkpoints, resumes, resumeReason } = this.job;
    const setup = { memoryBytes: this.setup.memoryBytes, resumes: resumeReason === null ? 0 : resumes + 1 };
    for (const [position, checkpoint] of checkpoints.entries()) {
      try {
        const run = new SolveRun(request, this, { ...setup, checkpoint });
        if (position > 0) this.log.addEvent('checkpoint.damaged', { fallback: 'previous' });
        return run;
      } catch (error) {
        if (!(error instanceof CheckpointError)) throw error;
      }
    }
    if (checkpoints.length > 0) this.log.addEvent('checkpoint.damaged', { fallback: 'start' });
    return new SolveRun(request, this, setup);
  }

  private shouldStop(now: number, midStep: boolean): boolean {
    const request = Atomics.load(this.setup.signals, Signal.stop);
    if (request !== StopRequest.whenCheap) return request === StopRequest.now;
    // Work lost in mid-step is at most this attempt's, and each attempt is as long as all before it, so the job still ends.
    const leastMs = midStep ? Math.max(this.setup.turnMs, this.earlierSolveMs) : 0;
    return now - this.beganAt >= Math.max(leastMs, 4 * this.setUpMs);
  }

  private conclude(stopReason: StopReason | null): JobOutcome {
    const result = this.run.result(stopReason ?? 'cancelled');
    if (stopReason === null) return { report: this.checkpointed('running', result) };
    if (stopReason !== 'proved') return { report: this.checkpointed('stopped', result), result };
    return { report: this.report('proved', { ...this.log.take(), ...figuresOf(result) }), result };
  }

  private failure(error: Error): JobReport {
    const cause = error instanceof InputError ? error.message : `the solver failed: ${error.message}`;
    const standing =
      this.run !== undefined && this.run.progress().objective !== null
        ? figuresOf(this.run.standingResult('cancelled'))
        : {};
    const errorJson = JSON.stringify(cause.slice(0, LONGEST_ERROR));
    return this.report('failed', {
      ...this.log.take(),
      ...standing,
      errorJson,
      loggedIteration: this.log.loggedIteration,
    });
  }

  private checkpointed(outcome: JobReport['outcome'], result: Result): JobReport {
    const { run, log } = this;
    const now = performance.now();
    if (outcome === 'running' && now - this.loggedProgressAt >= LOGGED_PROGRESS_MS) {
      log.addEvent('job.progress', run.progress());
      this.loggedProgressAt = now;
    }
    const bytes = run.checkpoint();
    const checkpoint = bytes.length <= LARGEST_CHECKPOINT_BYTES ? bytes : undefined;
    if (checkpoint) log.addEvent('job.checkpointed', { iteration: run.iteration, bytes: checkpoint.length });
    return this.report(outcome, {
      ...log.take(),
      ...figuresOf(result),
      checkpoint,
      loggedIteration: log.loggedIteration,
    });
  }

  private report(outcome: JobReport['outcome'], parts: Partial<JobReport>): JobReport {
    return { ...BLANK_REPORT, id: this.job.id, outcome, afterEventId: this.log.savedEventId, ...parts };
  }
}

function figuresOf({ solution, conflict, ...summary }: Result): Partial<JobReport> {
  const { objective, bound, gap, stats } = summary;
  return {
    progressJson: JSON.stringify({ iteration: stats.iterations, objective, bound, gap }),
    summaryJson: JSON.stringify(summary),
    answerJson: JSON.stringify({ solution, conflict }),
  };
}

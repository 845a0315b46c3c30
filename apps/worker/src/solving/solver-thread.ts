import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { BLANK_REPORT, type JobReport } from '@primalq/store';
import {
  type PackedJob,
  SIGNAL_COUNT,
  Signal,
  StopRequest,
  type ThreadMessage,
  type ThreadSetup,
} from '../thread/protocol';
import type { WorkerSettings } from '../worker-settings';

/** Room for the short-lived objects of a whole pack, so that few of them are ever copied. */
const YOUNG_GENERATION_MB = 32;

interface Assignment {
  readonly jobs: readonly PackedJob[];
  readonly save: (message: ThreadMessage) => Promise<void>;
  readonly done: () => void;
}

/** One long-lived solving thread. If it dies, the job that it was on fails alone and a new thread takes its place. */
export class SolverThread {
  /** Whether its last pack had only short jobs, which makes it worth fetching another ahead. */
  isQuick = false;
  private worker!: Worker;
  private signals!: Int32Array;
  private assignment: Assignment | null = null;
  private lastPulses = 0;
  private silentChecks = 0;

  constructor(private readonly settings: WorkerSettings) {
    this.spawn();
  }

  get isBusy(): boolean {
    return this.assignment !== null;
  }

  /** Resolves once the thread is free again, which may be before its last message is saved. */
  solve(jobs: readonly PackedJob[], save: Assignment['save']): Promise<void> {
    Atomics.store(this.signals, Signal.stop, StopRequest.none);
    Atomics.store(this.signals, Signal.currentJob, 0);
    this.silentChecks = 0;
    this.worker.postMessage(jobs);
    return new Promise((done) => {
      this.assignment = { jobs, save, done };
    });
  }

  requestStop(urgency: 'whenCheap' | 'now'): void {
    Atomics.store(
      this.signals,
      Signal.stop,
      Math.max(StopRequest[urgency], Atomics.load(this.signals, Signal.stop)),
    );
  }

  /** Call every `intervalMs`. Silence is counted in calls, so time that the whole process spent frozen is not held against a job. */
  checkPulse(intervalMs: number): void {
    const pulses = Atomics.load(this.signals, Signal.pulses);
    this.silentChecks = pulses === this.lastPulses && this.isBusy ? this.silentChecks + 1 : 0;
    this.lastPulses = pulses;
    const { unresponsiveMs } = this.settings;
    if (this.silentChecks * intervalMs >= unresponsiveMs) {
      this.replace({
        outcome: 'failed',
        cause: `the solver gave no sign of life for ${unresponsiveMs / 1000} s`,
      });
    }
  }

  /** Ends the thread without waiting for it. With no `failure`, its jobs go back to the queue as of their last checkpoints. */
  replace(failure?: { outcome: JobReport['outcome']; cause: string }): void {
    const culprit = this.assignment?.jobs[Atomics.load(this.signals, Signal.currentJob)];
    const reports =
      failure && culprit
        ? [
            {
              ...BLANK_REPORT,
              id: culprit.id,
              outcome: failure.outcome,
              errorJson: JSON.stringify(failure.cause),
            },
          ]
        : [];
    this.worker.removeAllListeners().on('error', () => {});
    void this.worker.terminate();
    this.receive({ reports, returned: [], finished: [], isLast: true });
    this.spawn();
  }

  private spawn(): void {
    const { threadMemoryBytes, keptIterations, turnMs } = this.settings;
    this.signals = new Int32Array(new SharedArrayBuffer(SIGNAL_COUNT * Int32Array.BYTES_PER_ELEMENT));
    const megabytes = Math.ceil(threadMemoryBytes / 2 ** 20);
    this.worker = new Worker(join(__dirname, 'worker-thread.js'), {
      workerData: {
        signals: this.signals,
        memoryBytes: threadMemoryBytes / 2,
        keptIterations,
        turnMs,
      } satisfies ThreadSetup,
      resourceLimits: { maxOldGenerationSizeMb: megabytes, maxYoungGenerationSizeMb: YOUNG_GENERATION_MB },
    });
    this.worker.on('message', (message: ThreadMessage) => this.receive(message));
    this.worker.on('error', (error: NodeJS.ErrnoException) => {
      // With no job to blame, the fault is the installation's, and a new thread would meet it too.
      if (!this.isBusy) throw error;
      this.replace(
        error.code === 'ERR_WORKER_OUT_OF_MEMORY'
          ? {
              outcome: 'outOfMemory',
              cause: `the solve needed more than its thread's ${megabytes} MB of memory`,
            }
          : { outcome: 'failed', cause: `the solver crashed: ${error.message}` },
      );
    });
  }

  private receive(message: ThreadMessage): void {
    const { assignment, signals } = this;
    if (assignment === null) return;
    void assignment.save(message).then(() => Atomics.sub(signals, Signal.unsaved, 1));
    if (message.longJobId !== undefined) this.isQuick = false;
    if (!message.isLast) return;
    this.isQuick = message.reports.length > 1 || (message.meanMs ?? Infinity) < 10;
    this.assignment = null;
    assignment.done();
  }
}

import { setTimeout as sleep } from 'node:timers/promises';
import { type BeforeApplicationShutdown, Inject, Injectable } from '@nestjs/common';
import { LOGGER, type Logger } from '@primalq/runtime';
import { CHECKPOINT_VERSION } from '@primalq/solver';
import {
  type ClaimedJob,
  claimJobs,
  readCheckpoints,
  recordReports,
  Store,
  type WorkerTerms,
} from '@primalq/store';
import { WorkerMetrics } from '../metrics.service';
import type { PackedJob, ThreadMessage } from '../thread/protocol';
import { DeliveryService } from '../webhooks/delivery.service';
import { SETTINGS, type WorkerSettings } from '../worker-settings';
import type { Pack } from './pack';
import { ThreadPool } from './thread-pool';

/** At shutdown, a thread that has not stopped by then is ended, and its job goes back as of its last checkpoint. */
const STOP_GRACE_MS = 2500;

/** Takes each ticket through its life: claim its jobs, solve them on a thread, save what comes back, close it. */
@Injectable()
export class SolvingService implements BeforeApplicationShutdown {
  private readonly working = new Map<Pack, Promise<void>>();
  private readonly terms: WorkerTerms;

  constructor(
    private readonly store: Store,
    private readonly pool: ThreadPool,
    private readonly deliveries: DeliveryService,
    private readonly metrics: WorkerMetrics,
    @Inject(LOGGER) private readonly logger: Logger,
    @Inject(SETTINGS) { keptIterations, turnMs }: WorkerSettings,
  ) {
    this.terms = { checkpointFormat: CHECKPOINT_VERSION, keptIterations, turnMs };
  }

  get packs(): Pack[] {
    return [...this.working.keys()];
  }

  /** The caller has taken a slot of the pool for it. Never rejects. */
  work(pack: Pack): Promise<void> {
    const work = this.solveAndClose(pack)
      .catch((error: Error) =>
        this.logger.warn({ ticket: pack.hold.ticket }, `Left a ticket to be taken over: ${error.message}`),
      )
      .finally(() => this.working.delete(pack));
    this.working.set(pack, work);
    return work;
  }

  async beforeApplicationShutdown(): Promise<void> {
    this.pool.close();
    for (const thread of this.pool.threads) thread.requestStop('now');
    const handedBack = Promise.all(this.working.values());
    await Promise.race([handedBack, sleep(STOP_GRACE_MS)]);
    for (const thread of this.pool.threads) if (thread.isBusy) thread.replace();
    await handedBack;
  }

  private async solveAndClose(pack: Pack): Promise<void> {
    let saved: Promise<void> = Promise.resolve();
    try {
      const jobs = await this.withCheckpoints(await claimJobs(pack.shard, pack.hold, this.terms));
      // One at a time, since a script that Redis has forgotten is sent again and would be overtaken.
      const save = (message: ThreadMessage): Promise<void> => {
        saved = saved.then(() => this.save(pack, message));
        return saved;
      };
      if (jobs.length > 0) await this.solve(pack, jobs, save);
    } finally {
      this.pool.releaseSlot();
    }
    await saved;
    if (!pack.isAbandoned) await pack.ticket.moveToCompleted(null, pack.hold.token, false);
  }

  private async withCheckpoints(jobs: readonly ClaimedJob[]): Promise<PackedJob[]> {
    const packed: PackedJob[] = [];
    for (const job of jobs) {
      packed.push({
        ...job,
        checkpoints: job.resumeReason === null ? [] : await readCheckpoints(this.store, job.id),
      });
    }
    return packed;
  }

  private async solve(
    pack: Pack,
    jobs: readonly PackedJob[],
    save: (message: ThreadMessage) => Promise<void>,
  ): Promise<void> {
    const thread = await this.pool.takeThread();
    if (thread === null) return save({ reports: [], returned: [], finished: [], isLast: true });

    for (const { id, resumeReason } of jobs) {
      if (resumeReason === null) continue;
      this.metrics.resumes.inc({ reason: resumeReason });
      this.logger[resumeReason === 'turn' ? 'debug' : 'info'](
        { jobId: id, reason: resumeReason },
        'Resuming a job',
      );
    }
    pack.thread = thread;
    await thread.solve(jobs, (message) => {
      const job = pack.long === null ? jobs.find(({ id }) => id === message.longJobId) : undefined;
      if (job !== undefined) pack.long = { job, since: performance.now(), isYielding: false };
      return save(message);
    });
    pack.thread = null;
    pack.long = null;
    this.pool.releaseThread(thread);
  }

  private async save(pack: Pack, message: ThreadMessage): Promise<void> {
    if (pack.isAbandoned) return;
    try {
      const { refused, hasNewDeliveries } = await recordReports(pack.shard, pack.hold, message, this.terms);
      if (hasNewDeliveries) this.deliveries.wake(pack.shard);
      if (refused.includes(message.longJobId ?? '')) pack.thread?.requestStop('now');
      this.account(message, refused);
    } catch (error) {
      pack.isAbandoned = true;
      pack.thread?.requestStop('now');
      this.logger.warn(
        { jobIds: message.reports.map(({ id }) => id) },
        `Could not save: ${(error as Error).message}`,
      );
    }
  }

  private account({ finished, reports }: ThreadMessage, refused: readonly string[]): void {
    for (const { engine, solveMs } of finished) this.metrics.solveSeconds.observe({ engine }, solveMs / 1000);
    for (const { id: jobId, outcome, errorJson } of reports) {
      if (refused.includes(jobId)) {
        this.logger.debug({ jobId }, 'Dropped a report on a job that has moved on');
      } else if (errorJson !== '') {
        this.metrics.failedJobs.inc();
        this.logger.warn({ jobId, cause: JSON.parse(errorJson) }, 'A job failed');
      } else if (outcome !== 'running') {
        this.logger.debug({ jobId }, 'A job completed');
      }
    }
  }
}

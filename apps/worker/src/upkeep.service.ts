import { randomUUID } from 'node:crypto';
import { hostname } from 'node:os';
import { Inject, Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { LOGGER, type Logger, occasionalWarning, repeat } from '@primalq/runtime';
import {
  forgetWorker,
  HEARTBEAT_INTERVAL_MS,
  type Heartbeat,
  recordHeartbeat,
  Store,
  tendShard,
  UPKEEP_INTERVAL_MS,
} from '@primalq/store';
import { SolvingService } from './solving/solving.service';
import { ThreadPool } from './solving/thread-pool';
import { SETTINGS, type WorkerSettings } from './worker-settings';

/** This worker's heartbeat, and its share of keeping the store tidy. */
@Injectable()
export class UpkeepService implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly stopped = new AbortController();
  private readonly id = randomUUID();
  private readonly startedAt = new Date().toISOString();
  private readonly warn: (error: Error) => void;

  constructor(
    private readonly store: Store,
    private readonly pool: ThreadPool,
    private readonly solving: SolvingService,
    @Inject(SETTINGS) private readonly settings: WorkerSettings,
    @Inject(LOGGER) logger: Logger,
  ) {
    this.warn = occasionalWarning(logger, 'Upkeep');
  }

  onApplicationBootstrap(): void {
    const { signal } = this.stopped;
    repeat(HEARTBEAT_INTERVAL_MS, signal, () => recordHeartbeat(this.store, this.heartbeat()), this.warn);
    for (const shard of this.store.shards) {
      repeat(UPKEEP_INTERVAL_MS, signal, () => tendShard(shard, this.settings.retentionMs), this.warn);
    }
  }

  onModuleDestroy(): void {
    this.stopped.abort();
    // Not awaited: handing back the jobs matters more, and must not wait behind this.
    forgetWorker(this.store, this.id).catch(this.warn);
  }

  private heartbeat(): Heartbeat {
    const { threads } = this.pool;
    return {
      id: this.id,
      host: hostname(),
      pid: process.pid,
      threads: threads.length,
      busyThreads: threads.filter(({ isBusy }) => isBusy).length,
      jobs: this.solving.packs.flatMap(({ long }) =>
        long ? [{ id: long.job.id, tenant: long.job.tenant }] : [],
      ),
      startedAt: this.startedAt,
    };
  }
}

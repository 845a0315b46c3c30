import { Inject, Injectable, type OnApplicationBootstrap, type OnApplicationShutdown } from '@nestjs/common';
import { LOGGER, type Logger, occasionalWarning, repeat } from '@primalq/runtime';
import { pollShard, type Shard, Store, yieldRank } from '@primalq/store';
import { SETTINGS, type WorkerSettings } from '../worker-settings';
import type { Pack } from './pack';
import { SolvingService } from './solving.service';
import { ThreadPool } from './thread-pool';

/** Cancel takes effect within 250 ms, so this is well under it. Polling, unlike a message, cannot be missed. */
const POLL_MS = 60;
/** The least that a job runs before it gives way to anything. */
const SHORTEST_TURN_MS = 200;

/** Watches over the work in hand: keeps its locks, passes on cancels and pauses, makes long solves take turns, and ends stuck threads. */
@Injectable()
export class SupervisionService implements OnApplicationBootstrap, OnApplicationShutdown {
  private readonly stopped = new AbortController();
  private readonly warn: (error: Error) => void;

  constructor(
    private readonly store: Store,
    private readonly pool: ThreadPool,
    private readonly solving: SolvingService,
    @Inject(SETTINGS) private readonly settings: WorkerSettings,
    @Inject(LOGGER) logger: Logger,
  ) {
    this.warn = occasionalWarning(logger, 'Supervision');
  }

  onApplicationBootstrap(): void {
    const { signal } = this.stopped;
    repeat(POLL_MS, signal, async () => this.checkLocksAndPulses(), this.warn);
    for (const shard of this.store.shards) repeat(POLL_MS, signal, () => this.poll(shard), this.warn);
  }

  onApplicationShutdown(): void {
    this.stopped.abort();
  }

  private checkLocksAndPulses(): void {
    const { lockMs } = this.settings;
    for (const thread of this.pool.threads) thread.checkPulse(POLL_MS);
    for (const pack of this.solving.packs) {
      if (pack.isAbandoned || performance.now() - pack.lockRenewedAt < lockMs / 4) continue;
      pack.lockRenewedAt = Infinity;
      pack.ticket
        .extendLock(pack.hold.token, lockMs)
        .then((isHeld) => {
          // Unless another worker has taken over, there is still time to save a checkpoint.
          if (!isHeld) pack.thread?.requestStop('now');
        }, this.warn)
        .finally(() => {
          pack.lockRenewedAt = performance.now();
        });
    }
  }

  private async poll(shard: Shard): Promise<void> {
    const long = this.solving.packs.filter((pack) => pack.long !== null);
    const running = long
      .filter((pack) => pack.shard === shard)
      .map((pack) => ({ pack, id: pack.long?.job.id ?? '', token: pack.hold.token }));
    const isFull = !this.pool.hasFreeThread;
    const hasRivalShards = this.store.shards.length > 1;
    if (running.length === 0 && !(isFull && hasRivalShards)) {
      this.pool.headRanks.delete(shard);
      return;
    }

    const willing = long.reduce<Pack | null>(
      (most, pack) => (this.yieldsTo(pack) > this.yieldsTo(most) ? pack : most),
      null,
    );
    const news = await pollShard(shard, isFull ? this.yieldsTo(willing) : 0, running);
    this.pool.headRanks.set(shard, news.headRank);
    for (const { pack, id } of running) if (news.toStop.includes(id)) pack.thread?.requestStop('now');
    if (news.shouldYield && willing?.long) {
      willing.long.isYielding = true;
      willing.thread?.requestStop('whenCheap');
    }
  }

  /** The worst rank of waiting work that this pack's job would give its thread to; 0 for none. */
  private yieldsTo(pack: Pack | null): number {
    if (!pack?.long || pack.long.isYielding) return 0;
    const heldMs = performance.now() - pack.long.since;
    return heldMs < SHORTEST_TURN_MS ? 0 : yieldRank(pack.long.job.priority, heldMs >= this.settings.turnMs);
  }
}

import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { Processor, WorkerHost } from '@nestjs/bullmq';
import { Inject, type OnApplicationBootstrap, type Type } from '@nestjs/common';
import { LOGGER, type Logger, occasionalWarning } from '@primalq/runtime';
import { type Shard, Store } from '@primalq/store';
import type { Job } from 'bullmq';
import { Pack } from './pack';
import { SolvingService } from './solving.service';
import { ThreadPool } from './thread-pool';

const RETRY_MS = 200;

/**
 * The processor of one shard's queue. It fetches tickets itself, rather than with a fixed concurrency,
 * because the shards share the threads and a busy worker must leave tickets to idle ones.
 */
export function ticketProcessorFor(queueName: string, shardIndex: number, lockMs: number): Type<WorkerHost> {
  @Processor(queueName, {
    autorun: false,
    lockDuration: lockMs,
    stalledInterval: Math.min(1000, lockMs / 2),
    // A ticket may stall any number of times. The store gives up on a job, by its checkpoints.
    maxStalledCount: Number.MAX_SAFE_INTEGER,
    drainDelay: 2,
  })
  class TicketProcessor extends WorkerHost implements OnApplicationBootstrap {
    private readonly shard: Shard;
    private readonly warn: (error: Error) => void;

    constructor(
      store: Store,
      private readonly pool: ThreadPool,
      private readonly solving: SolvingService,
      @Inject(LOGGER) logger: Logger,
    ) {
      super();
      this.shard = store.shards[shardIndex];
      this.warn = occasionalWarning(logger, 'The queue');
    }

    async onApplicationBootstrap(): Promise<void> {
      this.worker.on('error', this.warn);
      await this.worker.startStalledCheckTimer();
      void this.fetchUntilClosed();
    }

    process(ticket: Job, token: string): Promise<void> {
      return this.solving.work(new Pack(this.shard, ticket, token));
    }

    private async fetchUntilClosed(): Promise<void> {
      while (!this.worker.closing) {
        try {
          const token = randomUUID();
          const ticket = (await this.fetchWithSlot(token)) ?? (await this.waitForTicket(token));
          if (ticket) void this.process(ticket, token);
        } catch (error) {
          this.warn(error as Error);
          await sleep(RETRY_MS);
        }
      }
    }

    private async fetchWithSlot(token: string): Promise<Job | undefined> {
      await this.pool.takeSlot(this.shard);
      let ticket: Job | undefined;
      try {
        ticket = await this.worker.getNextJob(token, { block: false });
        return ticket;
      } finally {
        if (!ticket) this.pool.releaseSlot();
      }
    }

    /** Waits without a slot, so that other shards can use it. If they have, the ticket goes back to its place. */
    private async waitForTicket(token: string): Promise<Job | undefined> {
      let ticket: Job | undefined;
      while (!ticket && !this.worker.closing) ticket = await this.worker.getNextJob(token);
      if (!ticket || this.pool.tryTakeSlot()) return ticket;
      await ticket.moveToWait(token);
      return undefined;
    }
  }
  return TicketProcessor;
}

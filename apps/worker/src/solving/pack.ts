import type { ClaimedJob, Hold, Shard } from '@primalq/store';
import type { Job } from 'bullmq';
import type { SolverThread } from './solver-thread';

/** A ticket that this worker holds, and the jobs that it claimed with it. */
export class Pack {
  readonly hold: Hold;
  lockRenewedAt = performance.now();
  thread: SolverThread | null = null;
  /** The job that has the thread to itself, once there is one. */
  long: { readonly job: ClaimedJob; readonly since: number; isYielding: boolean } | null = null;
  /** A write failed, so the ticket is left to stall and another attempt takes over from what was saved. */
  isAbandoned = false;

  constructor(
    readonly shard: Shard,
    readonly ticket: Job,
    token: string,
  ) {
    this.hold = { ticket: ticket.id as string, token };
  }
}

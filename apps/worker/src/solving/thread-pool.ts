import { Inject, Injectable } from '@nestjs/common';
import type { Shard } from '@primalq/store';
import { SETTINGS, type WorkerSettings } from '../worker-settings';
import { SolverThread } from './solver-thread';

/** A pack that was fetched ahead waits this long for a thread, then goes back where other workers can see it. */
const AHEAD_WAIT_MS = 80;

/**
 * The threads, and the slots that limit how many tickets this worker holds: one for each thread,
 * and one more for each that is getting through short jobs, so that it never waits for Redis.
 */
@Injectable()
export class ThreadPool {
  readonly threads: readonly SolverThread[];
  /** The best waiting rank in each shard, as last polled. A free slot goes to the shard with the most urgent work. */
  readonly headRanks = new Map<Shard, number>();
  private readonly free: SolverThread[];
  private readonly waitingForThread: ((thread: SolverThread | null) => void)[] = [];
  private readonly waitingForSlot: { shard: Shard; grant: () => void }[] = [];
  private slotsTaken = 0;
  private isClosed = false;

  constructor(@Inject(SETTINGS) settings: WorkerSettings) {
    this.threads = Array.from({ length: settings.threads }, () => new SolverThread(settings));
    this.free = [...this.threads];
  }

  get hasFreeThread(): boolean {
    return this.free.length > 0;
  }

  tryTakeSlot(): boolean {
    const slots = this.threads.reduce((sum, thread) => sum + (thread.isQuick ? 2 : 1), 0);
    if (this.isClosed || this.slotsTaken >= slots) return false;
    this.slotsTaken++;
    return true;
  }

  /** Never resolves once the pool is closed. */
  takeSlot(shard: Shard): Promise<void> {
    return new Promise((grant) => {
      this.waitingForSlot.push({ shard, grant });
      this.grantSlots();
    });
  }

  releaseSlot(): void {
    this.slotsTaken--;
    this.grantSlots();
  }

  /** Null if no thread comes free in time. */
  takeThread(): Promise<SolverThread | null> {
    if (this.isClosed || this.hasFreeThread)
      return Promise.resolve(this.isClosed ? null : (this.free.pop() ?? null));
    return new Promise((resolve) => {
      const waiter = (thread: SolverThread | null): void => {
        clearTimeout(timer);
        this.waitingForThread.splice(this.waitingForThread.indexOf(waiter), 1);
        resolve(thread);
      };
      const timer = setTimeout(waiter, AHEAD_WAIT_MS, null);
      this.waitingForThread.push(waiter);
    });
  }

  releaseThread(thread: SolverThread): void {
    if (this.waitingForThread.length > 0 && !this.isClosed) this.waitingForThread[0](thread);
    else this.free.push(thread);
  }

  close(): void {
    this.isClosed = true;
  }

  private grantSlots(): void {
    const rankOf = ({ shard }: { shard: Shard }): number => this.headRanks.get(shard) ?? Infinity;
    while (this.waitingForSlot.length > 0 && this.tryTakeSlot()) {
      const best = this.waitingForSlot.reduce((first, other) =>
        rankOf(other) < rankOf(first) ? other : first,
      );
      this.waitingForSlot.splice(this.waitingForSlot.indexOf(best), 1);
      best.grant();
    }
  }
}

import { setTimeout as sleep } from 'node:timers/promises';
import { duration } from '../terminal/figures';
import type { Log } from './log';

export interface Child {
  readonly pid: number;
  /** Settles with the exit status or the signal's name. */
  readonly ended: Promise<unknown>;
  stop(): Promise<void>;
}

/** Resolves once the child is ready. On abort, it ends the child and rejects. */
export type Starter = (signal: AbortSignal) => Promise<Child>;

const FIRST_DELAY_MS = 100;
const LONGEST_DELAY_MS = 10_000;
/** A child that has run this long is restarted at once again. */
const HEALTHY_AFTER_MS = 3000;

/** Keeps one child running. Only its first start may fail: that is a fault in the set-up, which waiting will not mend. */
export class Supervised {
  /** Settles when the child is first ready. */
  readonly started: Promise<unknown>;
  private readonly stopping = new AbortController();
  private readonly finished: Promise<void>;
  private child: Child | undefined;

  constructor(
    private readonly name: string,
    private readonly start: Starter,
    private readonly log: Log,
  ) {
    const first = start(this.stopping.signal);
    this.started = first;
    this.finished = first.then(
      (child) => this.keepAlive(child),
      () => undefined,
    );
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    await this.child?.stop();
    await this.finished;
  }

  private async keepAlive(first: Child): Promise<void> {
    const { signal } = this.stopping;
    this.child = first;
    let delayMs = FIRST_DELAY_MS;
    let cause = '';
    while (!signal.aborted) {
      if (this.child !== undefined) {
        const readyAt = performance.now();
        cause = `ended (${await this.child.ended})`;
        if (signal.aborted) return;
        if (performance.now() - readyAt > HEALTHY_AFTER_MS) delayMs = FIRST_DELAY_MS;
      }
      this.log({
        source: this.name,
        level: 'warn',
        message: `${cause}; starting it again in ${duration(delayMs)}`,
      });
      this.child = await sleep(delayMs, undefined, { signal })
        .then(() => this.start(signal))
        .catch((error: Error) => {
          cause = error.message;
          return undefined;
        });
      delayMs = Math.min(2 * delayMs, LONGEST_DELAY_MS);
    }
    await this.child?.stop();
  }
}

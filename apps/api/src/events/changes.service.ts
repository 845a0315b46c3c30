import { Inject, Injectable, type OnModuleDestroy } from '@nestjs/common';
import { LOGGER, type Logger, occasionalWarning } from '@primalq/runtime';
import { ChangeFeed, Store } from '@primalq/store';

/** News can be lost without a sign, so whoever waits for it also looks this often. */
const LOOK_AGAIN_MS = 2000;

/** One caller's interest in one job or batch. */
export interface Watch {
  /** The client has gone, or the server is stopping. */
  readonly isOver: boolean;
  /** Resolves when there has been news since the last call, or after a while at the latest. */
  next(atMostMs?: number): Promise<void>;
  close(): void;
}

/** Lets requests wait for news of a job or batch, all over one Redis connection. */
@Injectable()
export class ChangesService implements OnModuleDestroy {
  private readonly feed: ChangeFeed;
  private readonly open = new Set<() => void>();
  private isStopping = false;

  constructor(store: Store, @Inject(LOGGER) logger: Logger) {
    this.feed = new ChangeFeed(store.setup, occasionalWarning(logger, 'The change feed'));
  }

  onModuleDestroy(): void {
    this.isStopping = true;
    for (const alert of this.open) alert();
    this.feed.close();
  }

  /** Begin to watch before reading, so that nothing falls between the two. */
  watch(id: string, departure: AbortSignal): Watch {
    let hasNews = false;
    let wake: (() => void) | undefined;
    const alert = (): void => {
      hasNews = true;
      wake?.();
    };
    const stopListening = this.feed.listen(id, alert);
    departure.addEventListener('abort', alert);
    this.open.add(alert);
    const isOver = (): boolean => this.isStopping || departure.aborted;

    return {
      get isOver() {
        return isOver();
      },
      next: async (atMostMs = LOOK_AGAIN_MS) => {
        let timer: NodeJS.Timeout | undefined;
        if (!hasNews) {
          await new Promise<void>((resolve) => {
            wake = resolve;
            timer = setTimeout(resolve, Math.min(atMostMs, LOOK_AGAIN_MS));
          });
        }
        clearTimeout(timer);
        hasNews = false;
      },
      close: () => {
        stopListening();
        departure.removeEventListener('abort', alert);
        this.open.delete(alert);
      },
    };
  }

  /** Reads until `isDone`, or until the time is up, and gives the last value read. */
  async readUntil<Value>(
    id: string,
    read: () => Promise<Value>,
    isDone: (value: Value) => boolean,
    { waitMs, departure, pollMs = Infinity }: { waitMs: number; departure: AbortSignal; pollMs?: number },
  ): Promise<Value> {
    const deadline = performance.now() + waitMs;
    const watch = this.watch(id, departure);
    try {
      for (;;) {
        const value = await read();
        const leftMs = deadline - performance.now();
        if (isDone(value) || leftMs <= 0 || watch.isOver) return value;
        await watch.next(Math.min(leftMs, pollMs));
      }
    } finally {
      watch.close();
    }
  }
}

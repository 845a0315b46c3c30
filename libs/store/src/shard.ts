import type { Queue } from 'bullmq';
import { StoreUnavailableError } from './errors';
import { ticketJob } from './queue/ticket';
import type { Connection, Temper } from './redis/connect';
import type { Argument, Script } from './redis/script';

/** Leaves time to answer 503 within two seconds. */
const REPLY_MS = 1700;
/** The slowest link on which a large request should still get through. */
const BYTES_A_MS = 10_000;
const PASSING_FAULTS =
  /^(LOADING|BUSY|OOM|READONLY|MASTERDOWN|CLUSTERDOWN|TRYAGAIN|NOREPLICAS|MISCONF|NOAUTH)\b/;

/** One BullMQ queue and the records of its jobs, all in one cluster slot. A batch lives whole in one shard. */
export class Shard {
  constructor(
    readonly index: number,
    readonly base: string,
    readonly queue: Queue,
    readonly connection: Connection,
    private readonly temper: Temper,
  ) {}

  run<Reply>(script: Script<Reply>, args: readonly Argument[]): Promise<Reply> {
    const bytes = args.reduce<number>((sum, arg) => sum + (typeof arg === 'number' ? 0 : arg.length), 0);
    return this.guard(script.run(this.connection, this.base, args), bytes);
  }

  /** Turns Redis's absence or silence into `StoreUnavailableError`. `bytes` is how much must travel. */
  async guard<Reply>(reply: Promise<Reply>, bytes = 0): Promise<Reply> {
    let timer: NodeJS.Timeout | undefined;
    try {
      if (this.temper === 'patient') return await reply;
      return await new Promise<Reply>((resolve, reject) => {
        // The immediate lets a reply be read that came while this process was the one that stood still.
        const giveUp = (): unknown => setImmediate(reject, new Error('it did not answer in time'));
        timer = setTimeout(giveUp, REPLY_MS + bytes / BYTES_A_MS);
        reply.then(resolve, reject);
      });
    } catch (error) {
      const { name, message } = error as Error;
      if (name === 'ReplyError' && !PASSING_FAULTS.test(message)) throw error;
      const cause = this.connection.status === 'ready' ? message : 'there is no connection to it';
      throw new StoreUnavailableError(`Redis is unavailable: ${cause}`, { cause: error });
    } finally {
      clearTimeout(timer);
    }
  }

  /** Queues tickets that a script has opened. One that is lost on the way is queued again by the audit. */
  announce(tickets: readonly string[], delayMs = 0): void {
    for (const ticket of tickets) {
      const { name, data, opts } = ticketJob(ticket, delayMs);
      this.queue.add(name, data, opts).catch((error: Error) => this.queue.emit('error', error));
    }
  }
}

import { createHash, randomInt } from 'node:crypto';
import { quote } from '@primalq/problems';
import type { Queue } from 'bullmq';
import { StoreRefusal } from './errors';
import { type IdPrefix, shardIndexOf } from './ids';
import { keyPrefixOf } from './layout';
import { type Connection, connect, type Temper } from './redis/connect';
import type { RedisTarget } from './redis/redis-url';
import { Shard } from './shard';

export interface StoreSetup {
  readonly target: RedisTarget;
  readonly prefix: string;
  readonly temper: Temper;
}

const NOUNS: Record<IdPrefix, string> = { job: 'job', bat: 'batch', whk: 'webhook', msg: 'delivery' };

export function notFound(prefix: IdPrefix, id: string): StoreRefusal {
  return new StoreRefusal('missing', `There is no ${NOUNS[prefix]} ${quote(id)}.`);
}

/** What every store operation takes: the connection, and the way from an id to its shard. */
export class Store {
  readonly shards: readonly Shard[];

  private spare: Connection | undefined;

  constructor(
    readonly setup: StoreSetup,
    readonly connection: Connection,
    queues: readonly Queue[],
  ) {
    this.shards = queues.map(
      (queue, index) => new Shard(index, keyPrefixOf(setup.prefix, index), queue, connection, setup.temper),
    );
  }

  /** A second connection, made when it is first needed, for commands that block. */
  get replicaWatch(): Connection {
    // The first connection meets the same faults and reports them.
    this.spare ??= connect(this.setup.target, 'patient').on('error', () => {});
    return this.spare;
  }

  /** Holds what is not spread over the shards. */
  get home(): Shard {
    return this.shards[0];
  }

  /** Throws "missing" for text that is no such id, so users' text never becomes part of a key. */
  shardOf(prefix: IdPrefix, id: string): Shard {
    const shard = this.shards[shardIndexOf(id, prefix) ?? -1];
    if (shard === undefined) throw notFound(prefix, id);
    return shard;
  }

  /** The same shard for the same key, and any shard for none. */
  shardFor(key?: string): Shard {
    const { length } = this.shards;
    return this.shards[
      key === undefined ? randomInt(length) : createHash('sha1').update(key).digest().readUInt32BE() % length
    ];
  }

  onEveryShard<Reply>(operation: (shard: Shard) => Promise<Reply>): Promise<Reply[]> {
    return Promise.all(this.shards.map(operation));
  }
}

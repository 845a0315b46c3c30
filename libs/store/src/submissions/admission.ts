import { StoreUnavailableError } from '../errors';
import { isBatchId } from '../ids';
import { masterOf } from '../redis/connect';
import type { Shard } from '../shard';
import type { Store } from '../store';

const REPLICA_WAIT_MS = 1000;

/** What is left of a tenant's cap on unfinished jobs for one shard, once the other shards' jobs are counted. */
export async function allowanceIn(store: Store, shard: Shard, tenant: string, cap: number): Promise<number> {
  const others = store.shards.filter((other) => other !== shard);
  const counts = await Promise.all(
    others.map((other) => other.guard(other.connection.hget(`${other.base}unfinished`, tenant))),
  );
  return counts.reduce((left, count) => left - Number(count), cap);
}

/** Resolves once that many replicas hold the job or batch. */
export async function waitForReplicas(store: Store, id: string, replicas: number): Promise<void> {
  const shard = store.shardOf(isBatchId(id) ? 'bat' : 'job', id);
  // WAIT holds up its connection and covers only that connection's writes, so it has its own, and makes one there.
  const master = masterOf(store.replicaWatch, shard.base);
  const [, confirmed] = await shard.guard(
    Promise.all([
      master.set(`${shard.base}replicated`, 1, 'PX', 1000),
      master.wait(replicas, REPLICA_WAIT_MS),
    ]),
  );
  if (confirmed < replicas) {
    throw new StoreUnavailableError(
      `Only ${confirmed} of ${replicas} replicas confirmed the submission. It may still run; repeat it with the same Idempotency-Key.`,
    );
  }
}

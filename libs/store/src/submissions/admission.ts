import { StoreUnavailableError } from '../errors';
import { isBatchId } from '../ids';
import { type Connection, masterOf } from '../redis/connect';
import type { Shard } from '../shard';
import type { Store } from '../store';

/** Two of these fit in the time that a reply may take. */
const REPLICA_WAIT_MS = 750;

/** What is left of a tenant's cap on unfinished jobs for one shard, once the other shards' jobs are counted. */
export async function allowanceIn(store: Store, shard: Shard, tenant: string, cap: number): Promise<number> {
  const others = store.shards.filter((other) => other !== shard);
  const counts = await Promise.all(
    others.map((other) => other.guard(other.connection.hget(`${other.base}unfinished`, tenant))),
  );
  return counts.reduce((left, count) => left - Number(count), cap);
}

/** The submissions that share one WAIT. It gives those that the replicas hold. */
interface Round {
  readonly ids: string[];
  readonly confirmed: Promise<string[]>;
  hasBegun: boolean;
}

/** WAIT holds up its connection, so a shard has one under way, and whoever comes meanwhile shares the next. */
const latestRounds = new WeakMap<Shard, Round>();

async function confirm(
  connection: Connection,
  { base }: Shard,
  ids: string[],
  replicas: number,
): Promise<string[]> {
  // WAIT covers only its own connection's writes, and with them all that the master did before.
  await connection.set(`${base}replicated`, 1, 'PX', 1000);
  const master = masterOf(connection, base);
  // The master may not be the one that took the submission, so it is asked whether it has it.
  const [copies, ...found] = await Promise.all([
    master.wait(replicas, REPLICA_WAIT_MS),
    ...ids.map((id) => master.exists(base + id)),
  ]);
  return copies < replicas ? [] : ids.filter((_, at) => found[at] === 1);
}

function openRound(store: Store, shard: Shard, replicas: number): Round {
  const latest = latestRounds.get(shard);
  if (latest?.hasBegun === false) return latest;
  const round: Round = {
    ids: [],
    hasBegun: false,
    confirmed: Promise.allSettled([latest?.confirmed]).then(() => {
      round.hasBegun = true;
      return shard.guard(confirm(store.replicaWatch, shard, round.ids, replicas));
    }),
  };
  latestRounds.set(shard, round);
  return round;
}

/** Resolves once that many replicas hold the job or batch. */
export async function waitForReplicas(store: Store, id: string, replicas: number): Promise<void> {
  const shard = store.shardOf(isBatchId(id) ? 'bat' : 'job', id);
  const round = openRound(store, shard, replicas);
  round.ids.push(id);
  if ((await shard.guard(round.confirmed)).includes(id)) return;
  throw new StoreUnavailableError(
    `Fewer than ${replicas} replicas confirmed the submission. It may still run; repeat it with the same Idempotency-Key.`,
  );
}

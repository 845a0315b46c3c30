import { JOB_STATES, type JobCounts } from '@primalq/problems';
import { BASICS, LANES } from '../lua';
import { Script } from '../redis/script';
import type { Store } from '../store';

export interface Load {
  readonly counts: JobCounts;
  /** How long the oldest submission that still has queued jobs has had them. */
  readonly oldestWaitMs: number;
}

/** Gives the longest wait, then the count of each state. */
const read = new Script<[number, ...(string | null)[]]>(
  BASICS,
  LANES,
  `
local longest = 0
for rank = 1, rank_of(9, false) do
  local oldest = call('ZRANGEBYSCORE', base .. 'waiting', rank * RANK_WEIGHT, (rank + 1) * RANK_WEIGHT - 1, 'WITHSCORES', 'LIMIT', 0, 1)
  if oldest[1] then longest = math.max(longest, now - oldest[2] % RANK_WEIGHT) end
end
return { longest, unpack(call('HMGET', base .. 'counts', unpack(STATES))) }
`,
);

/** Over all tenants. */
export async function readLoad(store: Store): Promise<Load> {
  const replies = await store.onEveryShard((shard) => shard.run(read, []));
  const total = (at: number): number => replies.reduce((sum, reply) => sum + Number(reply[at + 1]), 0);
  return {
    counts: Object.fromEntries(JOB_STATES.map((state, at) => [state, total(at)])) as JobCounts,
    oldestWaitMs: Math.max(...replies.map(([wait]) => wait)),
  };
}

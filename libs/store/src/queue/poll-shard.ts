import { BASICS, EVEN_WHEN_FULL, LANES } from '../lua';
import { Script } from '../redis/script';
import type { Shard } from '../shard';

/** A lane that has waited less than this may yet be taken by an idle worker. */
const PATIENCE_MS = 100;

export interface ShardNews {
  /** The best rank among the waiting lanes; lower goes first. Infinity if none waits. */
  readonly headRank: number;
  /** Whether this caller should free a thread for that lane. One caller at a time is asked. */
  readonly shouldYield: boolean;
  /** Of the jobs asked about: those that are wanted back, or that the caller no longer holds. */
  readonly toStop: readonly string[];
}

/** ARGV: the worst rank that the caller would yield to, then a job's id and its token for each running job. */
const poll = new Script<[headRank: number, shouldYield: 0 | 1, toStop: string[]]>(
  BASICS,
  LANES,
  `
local to_stop = {}
for at = 2, #ARGV, 2 do
  local holder, control, is_amended = unpack(call('HMGET', base .. ARGV[at], 'holder', 'control', 'isAmended'))
  if holder ~= ARGV[at + 1] or control or is_amended then to_stop[#to_stop + 1] = ARGV[at] end
end
local lane, score = unpack(call('ZRANGE', base .. 'waiting', 0, 0, 'WITHSCORES'))
if not lane then return { 0, 0, to_stop } end
local rank, should_yield = math.floor(score / RANK_WEIGHT), false
if rank <= tonumber(ARGV[1]) and now - score % RANK_WEIGHT >= ${PATIENCE_MS} then
  ${EVEN_WHEN_FULL}
  should_yield = call('SET', base .. 'yielding:' .. lane, 1, 'NX', 'PX', ${PATIENCE_MS})
end
return { rank, should_yield and 1 or 0, to_stop }
`,
);

/** The worst rank of a waiting lane that a job gives way to: new or more urgent work, and after a full turn its equals too. */
export function yieldRank(priority: number, hasHadTurn: boolean): number {
  return hasHadTurn ? 2 * priority : 2 * priority - 1;
}

export async function pollShard(
  shard: Shard,
  yieldsTo: number,
  running: readonly { id: string; token: string }[],
): Promise<ShardNews> {
  const [rank, shouldYield, toStop] = await shard.run(poll, [
    yieldsTo,
    ...running.flatMap(({ id, token }) => [id, token]),
  ]);
  return { headRank: rank || Infinity, shouldYield: shouldYield === 1, toStop };
}

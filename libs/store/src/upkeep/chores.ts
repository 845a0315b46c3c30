import { CONTROL, LEDGER, REMOVAL } from '../lua';
import { Script } from '../redis/script';
import type { Shard } from '../shard';

/** A few milliseconds of Redis's time. */
const ITEMS_A_STEP = 250;
/** Whoever is doing a chore keeps it from the workers' upkeep for this long after each step. */
const LEASE_MS = 3000;

/**
 * ARGV: the id of a batch or of a deleted subscription. Does the next part of its chore, and gives
 * whether there is more, then new tickets.
 */
const step = new Script<[hasMore: 0 | 1, ...tickets: string[]]>(
  LEDGER,
  CONTROL,
  REMOVAL,
  `
local id = ARGV[1]

local function purge_deliveries()
  local deliveries = call('ZPOPMIN', base .. 'deliveries:' .. id, ${ITEMS_A_STEP})
  for at = 1, #deliveries, 2 do delete_delivery(deliveries[at]) end
  return #deliveries > 0
end

local function sweep(batch)
  if batch.hidden == 'uploading' then
    if tonumber(call('ZSCORE', base .. 'chores', id)) > now then return true end
    begin_batch_deletion(batch)
  end
  local action, argument, from = unpack(call('HMGET', batch.key, 'chore', 'choreArgument', 'choreAt'))
  if not action then return false end
  local size = tonumber(batch.size)
  local to = math.min(size, from + ${ITEMS_A_STEP})
  for index = from, to - 1 do
    local job = load(job_id_at(id, index))
    if not job then
    elseif action == 'delete' then erase(job)
    elseif action == 'resume' or action == 'reopen' then resume(job, argument, action == 'reopen')
    else request_stop(job, action, false) end
  end
  if to < size then
    call('HSET', batch.key, 'choreAt', to)
  elseif action == 'delete' then
    for priority = 1, 9 do call('UNLINK', lane_key(lane_name(id, priority))) end
    erase(batch)
  else
    call('HDEL', batch.key, 'chore', 'choreArgument', 'choreAt')
  end
  return to < size
end

if not call('ZSCORE', base .. 'chores', id) then return { 0 } end
local batch = is_batch_id(id) and load(id)
local has_more = batch and sweep(batch) or (not is_batch_id(id) and purge_deliveries())
if not has_more then call('ZREM', base .. 'chores', id)
elseif batch and batch.hidden == 'uploading' then has_more = false
else call('ZADD', base .. 'chores', now + ${LEASE_MS}, id) end
save()
return { has_more and 1 or 0, unpack(opened_tickets) }
`,
);

/** Work on a whole batch is recorded first and done in short steps, so Redis is never held and a crash leaves nothing half done. */
export async function finishChore(shard: Shard, id: string): Promise<void> {
  for (let hasMore = true; hasMore; ) {
    const [more, ...tickets] = await shard.run(step, [id]);
    shard.announce(tickets);
    hasMore = more === 1;
  }
}

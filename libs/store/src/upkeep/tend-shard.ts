import { LEDGER, REMOVAL } from '../lua';
import { ticketJob } from '../queue/ticket';
import { Script } from '../redis/script';
import type { Shard } from '../shard';
import { finishChore } from './chores';

export const UPKEEP_INTERVAL_MS = 500;
const ITEMS_A_ROUND = 250;
const AUDIT_INTERVAL_MS = 10_000;

/**
 * ARGV: the retention in milliseconds, whether the caller is continuing its own round.
 * Only one worker gets each round. Gives whether more has expired, tickets to audit, and chores that are due.
 */
const tend = new Script<[hasMore: 0 | 1, tickets: string[], chores: string[]]>(
  LEDGER,
  REMOVAL,
  `
if not call('SET', base .. 'upkeep', 1, 'NX', 'PX', ${UPKEEP_INTERVAL_MS * 0.8}) and ARGV[2] == '0' then return { 0, {}, {} } end
local has_more = false

local function due(set_name, time)
  local members = call('ZRANGEBYSCORE', base .. set_name, '-inf', time, 'LIMIT', 0, ${ITEMS_A_ROUND})
  has_more = has_more or (#members == ${ITEMS_A_ROUND} and set_name ~= 'tickets')
  return members
end

for _, id in ipairs(due('finished', now - ARGV[1])) do
  local record = load(id)
  call('ZREM', base .. 'finished', id)
  if record and is_batch_id(id) then begin_batch_deletion(record) elseif record then delete_job(record) end
end
for _, id in ipairs(due('finished-deliveries', now - ARGV[1])) do
  call('ZREM', base .. 'finished-deliveries', id)
  delete_delivery(id)
end
for _, id in ipairs(due('late-progress', now)) do
  call('ZREM', base .. 'late-progress', id)
  local batch = load(id)
  if batch and not batch.hidden then report_batch_progress(batch) end
end

local tickets = ARGV[2] == '0' and due('tickets', now) or {}
for _, ticket in ipairs(tickets) do call('ZADD', base .. 'tickets', now + ${AUDIT_INTERVAL_MS}, ticket) end
save()
return { has_more and 1 or 0, tickets, due('chores', now) }
`,
);

/**
 * One round of upkeep: expiry, progress that was held back, chores that a dead process left, and the audit.
 * The audit queues every open ticket again. BullMQ ignores those that it has, so only a lost one comes back.
 */
export async function tendShard(shard: Shard, retentionMs: number): Promise<void> {
  for (let round = 0, hasMore = true; hasMore; round++) {
    const [more, tickets, chores] = await shard.run(tend, [retentionMs, Number(round > 0)]);
    for (const id of chores) await finishChore(shard, id);
    if (tickets.length > 0)
      await shard.guard(shard.queue.addBulk(tickets.map((ticket) => ticketJob(ticket))));
    hasMore = more === 1;
  }
}

import type { DeliveryAttempt } from '@primalq/problems';
import { BASICS, EVEN_WHEN_FULL, OUTBOX } from '../lua';
import { Script } from '../redis/script';
import type { Shard } from '../shard';

/** Delivered progress and iterations are many and of little interest, so a subscription's log keeps only the latest. */
const KEPT_ROUTINE = 1000;
const ATTEMPT_LOG_BYTES = 8000;

/** Gives `close_delivery`. Closing a block of iterations opens the next, if the job has more. */
export const CLOSE_DELIVERY = `
local function continue_iterations(id, subscription_id, job_id)
  local last_id, is_followed = unpack(call('HMGET', base .. id, 'lastEventId', 'isFollowed'))
  local subscription = load_subscription(subscription_id)
  local latest = call('HGET', base .. job_id, 'lastIterationEventId')
  if is_followed or not (last_id and latest and subscription) then return end
  call('HSET', base .. id, 'isFollowed', 1)
  if tonumber(latest) > tonumber(last_id) and not subscription.is_disabled then open_iteration_delivery(subscription, job_id, last_id)
  else call('HSET', base .. job_id, 'iterations:' .. subscription_id, last_id) end
end

local function close_delivery(id, receiver, state)
  local type, subscription_id, subject = unpack(call('HMGET', base .. id, 'type', 'subscription', 'subject'))
  call('HSET', base .. id, 'state', state)
  call('ZREM', outbox_of(receiver), id)
  call('ZADD', base .. 'finished-deliveries', now, id)
  if type == 'job.iteration' then continue_iterations(id, subscription_id, subject) end
  if state == 'delivered' and (type == 'job.iteration' or string.find(type, 'progress')) then
    local routine = base .. 'routine:' .. subscription_id
    call('ZADD', routine, now, id)
    if call('ZCARD', routine) > ${KEPT_ROUTINE} then delete_delivery(call('ZRANGE', routine, 0, 0)[1]) end
  end
end
`;

/** ARGV: the delivery's id, the attempt as JSON, then `delivered`, `failed` or the wait before the next attempt. */
const settle = new Script<null>(
  BASICS,
  EVEN_WHEN_FULL,
  OUTBOX,
  CLOSE_DELIVERY,
  `
local id, attempt, outcome = unpack(ARGV)
local state, receiver, attempts = unpack(call('HMGET', base .. id, 'state', 'receiver', 'attempts'))
if state ~= 'pending' or string.find(attempts or '', attempt, 1, true) then return end
attempts = (attempts or '') .. attempt .. '\\n'
if #attempts > ${ATTEMPT_LOG_BYTES} then attempts = string.match(attempts, '\\n(.*)') end
call('HSET', base .. id, 'attempts', attempts)
if outcome ~= 'delivered' then call('HINCRBY', base .. id, 'failures', 1) end
if tonumber(outcome) then call('ZADD', outbox_of(receiver), now + outcome, id) else close_delivery(id, receiver, outcome) end
reschedule_receiver(receiver)
`,
);

/** ARGV: the delivery's id, its data, the id of the last event in it. Gives the data that it has, which an earlier call may have fixed. */
const pin = new Script<string | null>(
  BASICS,
  EVEN_WHEN_FULL,
  `
local key = base .. ARGV[1]
if call('EXISTS', key) == 0 then return false end
if call('HSETNX', key, 'data', ARGV[2]) == 1 then call('HSET', key, 'lastEventId', ARGV[3]) end
return call('HGET', key, 'data')
`,
);

export type DeliveryOutcome = 'delivered' | 'failed' | { readonly retryInMs: number };

export async function settleDelivery(
  shard: Shard,
  id: string,
  attempt: DeliveryAttempt,
  outcome: DeliveryOutcome,
): Promise<void> {
  await shard.run(settle, [
    id,
    JSON.stringify(attempt),
    typeof outcome === 'string' ? outcome : Math.round(outcome.retryInMs),
  ]);
}

/** Fixes the content of a block of iterations, so that every attempt under one `webhook-id` says the same. Null if it is gone. */
export function pinIterations(
  shard: Shard,
  id: string,
  dataJson: string,
  lastEventId: number,
): Promise<string | null> {
  return shard.run(pin, [id, dataJson, lastEventId]);
}

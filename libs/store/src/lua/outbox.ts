/** Deliveries: one hash each, due in their receiver's sorted set, and listed under their subscription and subject. */
export const OUTBOX = `
local subscriptions = {}

local function load_subscription(id)
  if subscriptions[id] == nil then
    local values = call('HMGET', base .. id, 'tenant', 'receiver', 'events', 'progressMs', 'maxBacklog', 'disabledAt')
    subscriptions[id] = values[1] and {
      id = id, tenant = values[1], receiver = values[2], events = ' ' .. values[3] .. ' ',
      progress_ms = tonumber(values[4]), max_backlog = tonumber(values[5]), is_disabled = values[6],
    }
  end
  return subscriptions[id]
end

local function outbox_of(receiver) return base .. 'outbox:' .. receiver end

-- A receiver is due when its earliest delivery is.
local function reschedule_receiver(receiver)
  local first = call('ZRANGE', outbox_of(receiver), 0, 0, 'WITHSCORES')
  if first[1] then call('ZADD', base .. 'receivers', first[2], receiver) else call('ZREM', base .. 'receivers', receiver) end
end

local has_new_deliveries = false

local function schedule_delivery(id, receiver, due)
  call('ZADD', outbox_of(receiver), due, id)
  call('ZADD', base .. 'receivers', 'LT', due, receiver)
  has_new_deliveries = true
end

local function delete_delivery(id)
  local subscription, subject, receiver = unpack(call('HMGET', base .. id, 'subscription', 'subject', 'receiver'))
  if not subscription then return end
  call('UNLINK', base .. id)
  call('ZREM', base .. 'deliveries:' .. subscription, id)
  call('ZREM', base .. 'deliveries:' .. subject, id)
  call('ZREM', base .. 'routine:' .. subscription, id)
  call('ZREM', base .. 'finished-deliveries', id)
  if call('ZREM', outbox_of(receiver), id) == 1 then reschedule_receiver(receiver) end
end

-- The id follows from what the message is about, so work that is redone after Redis lost it keeps its webhook-id.
local function open_delivery(subscription, subject_id, type, occasion, ...)
  if call('ZCARD', outbox_of(subscription.receiver)) >= subscription.max_backlog then
    call('HINCRBY', base .. subscription.id, 'dropped', 1)
    return false
  end
  local digest = redis.sha1hex(subscription.id .. subject_id .. type .. occasion)
  local id = 'msg_' .. string.sub(digest, 1, 10) .. string.sub(subject_id, 15, 16) .. string.sub(digest, 11, 20)
  local name, metadata = unpack(call('HMGET', base .. subject_id, 'name', 'metadata'))
  call('HSET', base .. id, 'tenant', subscription.tenant, 'subscription', subscription.id, 'subject', subject_id,
    'receiver', subscription.receiver, 'type', type, 'state', 'pending', 'createdAt', now,
    'name', name or 'null', 'metadata', metadata or 'null', ...)
  call('ZADD', base .. 'deliveries:' .. subscription.id, now, id)
  call('ZADD', base .. 'deliveries:' .. subject_id, now, id)
  schedule_delivery(id, subscription.receiver, now)
  return id
end

-- Iterations go one delivery at a time, to keep their order. Each takes its content from the log when it is first sent.
local function open_iteration_delivery(subscription, job_id, after_event_id)
  local id = open_delivery(subscription, job_id, 'job.iteration', after_event_id, 'afterEventId', after_event_id)
  call('HSET', base .. job_id, 'iterations:' .. subscription.id, id and 'open' or after_event_id)
end
`;

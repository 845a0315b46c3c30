/** Deleting jobs, batches and subscriptions with all their keys. Whatever may be large is finished as a chore. */
export const REMOVAL = `
local function delete_subscription(id)
  local tenant = call('HGET', base .. id, 'tenant')
  if not tenant then return end
  call('UNLINK', base .. id)
  call('ZREM', base .. 'standing:' .. tenant, id)
  subscriptions[id] = false
  if call('EXISTS', base .. 'deliveries:' .. id) == 1 then call('ZADD', base .. 'chores', now, id) end
end

local function unlist(record)
  local entry = index_entry_of(record.id)
  for _, index in ipairs({ 'all', 'batches', unpack(STATES) }) do call('ZREM', state_index(record.tenant, index), entry) end
  call('ZREM', base .. 'finished', record.id)
  call('ZREM', base .. 'late-progress', record.id)
  local idempotency = call('HGET', record.key, 'idempotency')
  if idempotency then call('UNLINK', base .. 'idempotency:' .. idempotency) end
end

local function erase(record)
  if record.webhook then delete_subscription(record.webhook) end
  local id = record.id
  call('UNLINK', record.key, base .. 'events:' .. id, base .. 'iterations:' .. id, base .. 'checkpoints:' .. id,
    base .. 'states:' .. id, base .. 'deliveries:' .. id)
  set(record, 'tenant', record.tenant)
  record.is_deleted, record.is_news = true, true
end

local function delete_job(job)
  if not job.batch then
    unlist(job)
    call('UNLINK', lane_key(lane_of(job)))
  end
  move(job, false)
  erase(job)
end

-- The batch is gone at once for its user and for the counts; its jobs go a few hundred at a time.
local function begin_batch_deletion(batch)
  if not batch.hidden then
    for _, state in ipairs(STATES) do count(batch.tenant, state, -batch[state]) end
    unlist(batch)
  end
  set(batch, 'hidden', 'deleting')
  batch.is_news = true
  for priority = 1, 9 do call('UNLINK', lane_key(lane_name(batch.id, priority))) end
  call('HSET', batch.key, 'chore', 'delete', 'choreAt', 0)
  call('ZADD', base .. 'chores', now, batch.id)
end
`;

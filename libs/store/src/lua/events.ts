/**
 * The event log, and the webhooks that an event owes, which are recorded in the same script.
 * Iterations lie packed in one list and all other events in another; ids run through both.
 */
export const EVENTS = `
local MOST_NAMED_EVENTS = 20000
-- Messages stay under 20 kB, so a larger solution could never be sent.
local LARGEST_ANSWER = 20000

local standing_ids = {}

local function subscriptions_of(record)
  if record.subscriptions then return record.subscriptions end
  standing_ids[record.tenant] = standing_ids[record.tenant] or call('ZRANGE', base .. 'standing:' .. record.tenant, 0, -1)
  local found = {}
  local function consider(id)
    local subscription = id and load_subscription(id)
    if subscription and not subscription.is_disabled then found[#found + 1] = subscription end
  end
  for _, id in ipairs(standing_ids[record.tenant]) do consider(id) end
  consider(record.webhook)
  consider(record.batch and record.batch.webhook)
  record.subscriptions = found
  return found
end

local function wants(subscription, type) return string.find(subscription.events, ' ' .. type .. ' ', 1, true) end

-- The last progress message to a subscription: when it was made, its id, and how it has fared.
local function last_progress(record, subscription)
  local at, id = string.match(call('HGET', record.key, 'progress:' .. subscription.id) or '', '(%d+) (.+)')
  if not at then return 0 end
  return tonumber(at), id, unpack(call('HMGET', base .. id, 'state', 'failures'))
end

-- Returns when to come back, if some subscription's interval has not passed yet.
local function owe_progress(record, type, data)
  local next_due
  for _, subscription in ipairs(subscriptions_of(record)) do
    if wants(subscription, type) then
      local at, last_id, state = last_progress(record, subscription)
      local due = at + subscription.progress_ms
      if now < due then
        next_due = math.min(next_due or due, due)
      elseif not last_id or call('HGET', base .. last_id, 'data') ~= data then
        if state == 'pending' then delete_delivery(last_id) end
        local id = open_delivery(subscription, record.id, type, now, 'data', data)
        if id then call('HSET', record.key, 'progress:' .. subscription.id, now .. ' ' .. id) end
      end
    end
  end
  return next_due
end

local function log_event(record, time, type, data)
  set(record, 'lastEventId', record.lastEventId + 1)
  record.is_news = true
  local log = base .. 'events:' .. record.id
  if call('RPUSH', log, record.lastEventId .. ' ' .. time .. ' ' .. type .. ' ' .. data) > MOST_NAMED_EVENTS then
    call('LPOP', log)
  end
end

local function add_event(record, time, type, data)
  log_event(record, time, type, data)
  for _, subscription in ipairs(subscriptions_of(record)) do
    if wants(subscription, type) then open_delivery(subscription, record.id, type, record.lastEventId, 'data', data) end
  end
end

-- The answer is a job's solution and conflict, which webhooks carry and the log does not.
local function add_end_event(record, type, data, answer)
  log_event(record, now, type, data)
  local ending
  for _, subscription in ipairs(subscriptions_of(record)) do
    -- Progress that would be retried after the end is stale.
    local _, progress_id, state, failures = last_progress(record, subscription)
    if state == 'pending' and failures then delete_delivery(progress_id) end
    if wants(subscription, type) then
      ending = ending or call('HINCRBY', record.key, 'endings', 1)
      open_delivery(subscription, record.id, type, ending, 'data', data, 'answer', answer and #answer < LARGEST_ANSWER and answer or '')
    end
  end
end

local function trim_iterations(job, log, kept)
  local held = tonumber(job.heldIterations)
  while held > kept do
    local oldest = tonumber(string.match(call('LINDEX', log, 0), '^%d+ (%d+)'))
    if held - oldest < kept then break end
    call('LPOP', log)
    held = held - oldest
  end
  set(job, 'heldIterations', held)
end

-- An empty block stands for iterations that the worker dropped before it could save them.
local function add_iterations(job, iterations, block, kept)
  local first_id = job.lastEventId + 1
  set(job, 'lastEventId', job.lastEventId + iterations)
  job.is_news = true
  if block == '' then return end
  set(job, 'lastIterationEventId', job.lastEventId)
  local log = base .. 'iterations:' .. job.id
  local is_first = call('RPUSH', log, first_id .. ' ' .. iterations .. ' ' .. block) == 1
  job.heldIterations = iterations + (is_first and 0 or job.heldIterations or call('HGET', job.key, 'heldIterations'))
  trim_iterations(job, log, kept)
  for _, subscription in ipairs(subscriptions_of(job)) do
    if wants(subscription, 'job.iteration') then
      local cursor = call('HGET', job.key, 'iterations:' .. subscription.id)
      if cursor ~= 'open' then open_iteration_delivery(subscription, job.id, cursor or first_id - 1) end
    end
  end
end
`;

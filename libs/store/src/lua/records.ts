/**
 * Jobs and batches as Lua tables. A script changes them with `set` and `move`, and `save_records`
 * writes each once, with the counts and indexes that follow from the changes.
 */
export const RECORDS = `
local JOB_FIELDS = { 'tenant', 'state', 'lastEventId', 'priority', 'holder', 'control', 'webhook', 'createdAt', 'startedAt' }
local BATCH_FIELDS = { 'tenant', 'hidden', 'lastEventId', 'webhook', 'size', 'total', 'startedAt', 'finishedAt', 'progressAt', unpack(STATES) }

local records, changed, count_changes, unfinished_changes = {}, {}, {}, {}

local function load(id)
  if records[id] ~= nil then return records[id] end
  local fields = is_batch_id(id) and BATCH_FIELDS or JOB_FIELDS
  local values = call('HMGET', base .. id, unpack(fields))
  local record = false
  if values[1] then
    record = { id = id, key = base .. id }
    for at = 1, #fields do record[fields[at]] = values[at] end
    record.lastEventId = tonumber(record.lastEventId) or 0
  end
  records[id] = record
  if record and is_batch_id(id) then
    record.was_held = {}
    for _, state in ipairs(STATES) do
      record[state] = tonumber(record[state]) or 0
      record.was_held[state] = record[state] > 0
    end
  elseif record and batch_id_of(id) then
    record.batch = load(batch_id_of(id))
  end
  return record
end

-- A value of false removes the field.
local function set(record, field, value)
  if not record.changes then
    record.changes = {}
    changed[#changed + 1] = record
  end
  record[field] = value
  record.changes[field] = value
end

local function state_index(tenant, state) return base .. 'index:' .. tenant .. ':' .. state end

local function count(tenant, state, change)
  count_changes[state] = (count_changes[state] or 0) + change
  if not HAS_ENDED[state] then unfinished_changes[tenant] = (unfinished_changes[tenant] or 0) + change end
end

-- A state of false is for a job that is being deleted.
local function move(job, state)
  local batch, from = job.batch, job.state
  if not (batch and batch.hidden) then
    count(job.tenant, from, -1)
    if state then count(job.tenant, state, 1) end
  end
  if batch then
    set(batch, from, batch[from] - 1)
    if state then set(batch, state, batch[state] + 1) else set(batch, 'total', batch.total - 1) end
    batch.has_moved = true
    call('SETRANGE', base .. 'states:' .. batch.id, string.sub(job.id, 28), STATE_LETTERS[state] or '-')
  else
    local entry = index_entry_of(job.id)
    call('ZREM', state_index(job.tenant, from), entry)
    if state then call('ZADD', state_index(job.tenant, state), 0, entry) end
    if HAS_ENDED[state] then call('ZADD', base .. 'finished', now, job.id)
    elseif HAS_ENDED[from] then call('ZREM', base .. 'finished', job.id) end
  end
  set(job, 'state', state)
end

local function write_record(record)
  local written, removed = {}, {}
  for field, value in pairs(record.changes) do
    if value then
      written[#written + 1] = field
      written[#written + 1] = value
    else
      removed[#removed + 1] = field
    end
  end
  if #written > 0 then call('HSET', record.key, unpack(written)) end
  if #removed > 0 then call('HDEL', record.key, unpack(removed)) end
end

local function save_records()
  local news = {}
  for _, record in ipairs(changed) do
    if not record.is_deleted then write_record(record) end
    if record.is_news then news[#news + 1] = record.id end
  end
  for state, change in pairs(count_changes) do
    if change ~= 0 then call('HINCRBY', base .. 'counts', state, change) end
  end
  for tenant, change in pairs(unfinished_changes) do
    if change ~= 0 then call('HINCRBY', base .. 'unfinished', tenant, change) end
  end
  if #news > 0 then call('PUBLISH', string.match(base, '^[^:]+') .. ':changes', table.concat(news, ' ')) end
end
`;

/** A job's changes of state, each with its event, and what they mean for its batch. */
export const LIFECYCLE = `
local BATCH_PROGRESS_MS = 1000

local function drop_holder(job)
  if job.holder then set(job, 'holder', false) end
  if job.control then set(job, 'control', false) end
end

-- A job keeps the result of its last checkpoint, so it can end with its best solution without a worker.
local function end_job(job, state, error, stop_reason)
  if not job.summary then job.summary, job.answer = unpack(call('HMGET', job.key, 'summary', 'answer')) end
  if job.summary and stop_reason then
    set(job, 'summary', (string.gsub(job.summary, '"stopReason":"%a+"', '"stopReason":"' .. stop_reason .. '"', 1)))
  end
  move(job, state)
  drop_holder(job)
  set(job, 'finishedAt', now)
  if error then set(job, 'error', error) end
  local data = '{"state":"' .. state .. '","error":' .. (error or 'null') .. ',"result":' .. (job.summary or 'null') .. '}'
  add_end_event(job, 'job.' .. state, data, job.answer)
end

local function stop_job(job, control)
  if control == 'cancel' then return end_job(job, 'cancelled', false, 'cancelled') end
  move(job, 'paused')
  drop_holder(job)
  add_event(job, now, 'job.paused', '{}')
end

-- For a job that its holder did not finish. The reason is 'turn' or 'crash'.
local function hand_back(job, reason)
  if job.control then return stop_job(job, job.control) end
  drop_holder(job)
  local was_running = job.state == 'running'
  if was_running then
    move(job, 'queued')
    set(job, 'resumeReason', reason)
  end
  enqueue(job, was_running and reason == 'turn' and 'turn' or 'front', reason == 'crash' or not job.startedAt)
end

local function batch_figures(batch)
  local counts = {}
  for at, state in ipairs(STATES) do counts[at] = '"' .. state .. '":' .. batch[state] end
  return '{"total":' .. batch.total .. ',"counts":{' .. table.concat(counts, ',') .. '}}'
end

local function report_batch_progress(batch)
  local data = batch_figures(batch)
  local due = owe_progress(batch, 'batch.progress', data)
  local log_due = (batch.progressAt or 0) + BATCH_PROGRESS_MS
  if now < log_due then
    due = math.min(due or log_due, log_due)
  elseif string.sub(call('LINDEX', base .. 'events:' .. batch.id, -1) or '', -#data) ~= data then
    set(batch, 'progressAt', now)
    log_event(batch, now, 'batch.progress', data)
  end
  -- Figures that were held back are sent later, in case no further change comes to carry them.
  if due then call('ZADD', base .. 'late-progress', due, batch.id) end
end

local function review_batch(batch)
  for _, state in ipairs(STATES) do
    local index, entry = state_index(batch.tenant, state), index_entry_of(batch.id)
    if batch[state] > 0 and not batch.was_held[state] then call('ZADD', index, 0, entry) end
    if batch[state] == 0 and batch.was_held[state] then call('ZREM', index, entry) end
  end
  if batch.queued + batch.running + batch.paused > 0 then
    if batch.finishedAt then
      set(batch, 'finishedAt', false)
      call('ZREM', base .. 'finished', batch.id)
    end
    report_batch_progress(batch)
  elseif not batch.finishedAt then
    set(batch, 'finishedAt', now)
    call('ZADD', base .. 'finished', now, batch.id)
    call('ZREM', base .. 'late-progress', batch.id)
    add_end_event(batch, 'batch.completed', batch_figures(batch))
  end
end

-- Ends every script that changes a job or a batch.
local function save()
  for _, record in ipairs(changed) do
    if record.has_moved and not record.hidden then review_batch(record) end
  end
  save_records()
end
`;

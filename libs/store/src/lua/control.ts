/** What users can do to a job. Each function returns whether the job was in a state for it. */
export const CONTROL = `
-- A running job is asked, so that its worker can save its latest solution first.
local function request_stop(job, control, is_forced)
  if HAS_ENDED[job.state] or (job.state == 'paused' and control == 'pause') then return false end
  if job.control == 'cancel' then control = 'cancel' end
  if job.state == 'running' and not is_forced then set(job, 'control', control) else stop_job(job, control) end
  return true
end

local function is_proved(job)
  return job.state == 'completed' and string.find(call('HGET', job.key, 'summary'), '"stopReason":"proved"', 1, true)
end

-- The amendment is JSON with new limits, or empty. Ended jobs are left alone unless \`reopens\` is set.
local function resume(job, amendment, reopens)
  local is_ended = HAS_ENDED[job.state]
  if is_ended and (not reopens or is_proved(job) or (job.state == 'completed' and amendment == '')) then return false end
  if amendment ~= '' then
    local earlier = call('HGET', job.key, 'amendments')
    set(job, 'amendments', earlier and earlier .. ',' .. amendment or amendment)
  end
  if job.state == 'running' then
    -- New limits are read when a job is claimed, so its worker hands it back.
    if amendment ~= '' then set(job, 'isAmended', 1) end
    set(job, 'control', false)
  elseif job.state == 'queued' then
    -- A worker that has fetched it ahead holds the old limits.
    if job.holder and amendment ~= '' then hand_back(job, 'turn') end
  else
    move(job, 'queued')
    job.is_news = true
    set(job, 'resumeReason', 'request')
    if is_ended then call('HDEL', job.key, 'finishedAt', 'error', 'crashes') end
    enqueue(job, 'back', true)
  end
  return true
end
`;

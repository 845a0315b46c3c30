/** Opens every script: the shard's key prefix, Redis's own clock, and the anatomy of ids. */
export const BASICS = `
local base = KEYS[1]
local call = redis.call
local clock = call('TIME')
local now = clock[1] * 1000 + math.floor(clock[2] / 1000)

local STATES = { 'queued', 'running', 'paused', 'completed', 'cancelled', 'failed' }
local HAS_ENDED = { completed = true, cancelled = true, failed = true }
-- A batch keeps one letter for each job's state, so that a list can find jobs without reading them.
local STATE_LETTERS = { queued = 'q', running = 'r', paused = 'p', completed = 'd', cancelled = 'c', failed = 'f' }

local function token_of(id) return string.sub(id, 5, 26) end
local function is_batch_id(id) return string.sub(id, 1, 3) == 'bat' end
local function batch_id_of(job_id) return #job_id > 26 and 'bat_' .. token_of(job_id) end
local function job_id_at(batch_id, index) return 'job_' .. token_of(batch_id) .. '_' .. index end
-- Sorts by age, whether it is a job or a batch.
local function index_entry_of(id) return token_of(id) .. string.sub(id, 1, 3) end

-- A batch and its jobs are hidden while it is being uploaded or deleted.
local function is_visible(id, tenant)
  if call('HGET', base .. id, 'tenant') ~= tenant then return false end
  local batch_id = is_batch_id(id) and id or batch_id_of(id)
  return not batch_id or call('HEXISTS', base .. batch_id, 'hidden') == 0
end
`;

/**
 * At its memory limit Redis refuses a script whose first write could grow it, and lets any other run to its end.
 * Work that was accepted must be able to finish, and deletion must be possible, so their scripts begin with this.
 */
export const EVEN_WHEN_FULL = `call('DEL', base .. 'nothing')`;

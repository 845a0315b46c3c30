/**
 * A lane is the list of one submission's waiting jobs at one priority. While it has any, it has one
 * ticket waiting in BullMQ. Whoever takes the ticket claims a few jobs and sends a new ticket to the
 * back of the queue, so lanes of equal priority take turns and every idle worker finds a ticket.
 */
export const LANES = `
local RANK_WEIGHT = 1e13
local FIRST_AUDIT_MS = 1000

local opened_tickets = {}

local function lane_name(submission_id, priority) return submission_id .. '-' .. priority end
local function lane_of(job) return lane_name(job.batch and job.batch.id or job.id, job.priority) end
local function lane_key(lane) return base .. 'lane:' .. lane end

-- A lane that is new, or has not used up its turn, ranks just ahead of the others of its priority.
local function rank_of(priority, is_ahead) return 2 * priority - (is_ahead and 1 or 0) end

local function open_ticket(lane, is_ahead, waiting_since)
  if call('ZSCORE', base .. 'waiting', lane) or call('EXISTS', lane_key(lane)) == 0 then return end
  local rank = rank_of(string.sub(lane, -1), is_ahead)
  local ticket = lane .. '-' .. rank .. '-' .. call('INCR', base .. 'ticket-serial')
  call('ZADD', base .. 'waiting', rank * RANK_WEIGHT + (waiting_since or now), lane)
  call('ZADD', base .. 'tickets', now + FIRST_AUDIT_MS, ticket)
  opened_tickets[#opened_tickets + 1] = ticket
end

-- A job that gave up its thread goes back behind about two seconds of its neighbours, not behind all of
-- them, so a batch of long solves has only a few that are half done.
local function jobs_in_a_turn(batch)
  local mean_ms = batch and call('HGET', batch.key, 'meanMs')
  return math.floor(math.min(4000, math.max(16, mean_ms and 2000 / mean_ms or 0)))
end

local function enqueue(job, place, is_ahead)
  local lane = lane_of(job)
  local pivot = place == 'turn' and call('LINDEX', lane_key(lane), jobs_in_a_turn(job.batch) - 1)
  if pivot then call('LINSERT', lane_key(lane), 'AFTER', pivot, job.id)
  else call(place == 'front' and 'LPUSH' or 'RPUSH', lane_key(lane), job.id) end
  open_ticket(lane, is_ahead)
end
`;

import type { StoredRequest } from '../jobs/read-job';
import { FORMAT_VERSION } from '../layout';
import { LEDGER } from '../lua';
import { Script } from '../redis/script';
import type { Shard } from '../shard';
import { type Hold, RELEASE, type WorkerTerms } from './ticket';

/** Small jobs are claimed in packs of about this much solving, to share the cost of the trips to Redis. */
const PACK_MS = 20;
const FIRST_PACK_JOBS = 4;
const MOST_PACK_JOBS = 128;
const MOST_PACK_BYTES = 2 ** 20;
/** A lane may hold entries for jobs that were cancelled or paused since; one claim looks at no more than this. */
const MOST_ENTRIES = 500;
/** Gives a newer worker time to come for what this one cannot read. */
const TOO_NEW_DELAY_MS = 1000;

export interface ClaimedJob extends StoredRequest {
  readonly id: string;
  readonly tenant: string;
  readonly priority: number;
  readonly lastEventId: number;
  /** The last iteration in the log, which a run that falls back to an older checkpoint must not log again. */
  readonly loggedIteration: number;
  readonly resumes: number;
  /** Null for a job that has never started. */
  readonly resumeReason: 'request' | 'crash' | 'turn' | null;
}

/**
 * ARGV: the ticket, the token, the key of BullMQ's lock, the newest checkpoint format that the worker reads, a turn's length.
 * A ticket that another token holds has stalled: its jobs go back to their lane, and the caller gets none.
 */
const claim = new Script<[tickets: string[], isTooNew: 0 | 1, jobs: string[]]>(
  LEDGER,
  RELEASE,
  `
local ticket, token, lock, readable, turn_ms = unpack(ARGV)
local submission, priority = string.match(ticket, '^([^-]+)-(%d)')
local lane = lane_name(submission, priority)
local batch = is_batch_id(submission) and load(submission)
local mean_ms = batch and tonumber(call('HGET', batch.key, 'meanMs'))
local claimed, too_new, has_long_job = {}, {}, false

local function describe(job, request)
  local details = call('HMGET', job.key, 'loggedIteration', 'resumes', 'resumeReason', 'amendments')
  local reason = job.startedAt and (details[3] or 'request') or ''
  claimed[#claimed + 1] = table.concat({ job.id, job.tenant, priority, job.lastEventId, details[1] or 0, details[2] or 0, reason, details[4] or '' }, '\\n')
  claimed[#claimed + 1] = request
end

local function claim_from_lane()
  local wanted = mean_ms and math.min(${MOST_PACK_JOBS}, math.max(1, ${PACK_MS} / mean_ms)) or ${FIRST_PACK_JOBS}
  local ids, bytes = { token }, 0
  for _ = 1, ${MOST_ENTRIES} do
    local id = call('LPOP', lane_key(lane))
    if not id then break end
    local job = load(id)
    if job and job.state == 'queued' and not job.holder then
      local format, checkpoint_format, crashes, request = unpack(call('HMGET', job.key, 'format', 'checkpointFormat', 'crashes', 'request'))
      -- A job that was there when a worker died goes alone, so that it is the only one to blame the next time.
      local goes_alone = crashes or job.startedAt
      if tonumber(format) > ${FORMAT_VERSION} or tonumber(checkpoint_format or 0) > tonumber(readable) then
        too_new[#too_new + 1] = id
      elseif goes_alone and #ids > 1 then
        call('LPUSH', lane_key(lane), id)
        break
      else
        set(job, 'holder', token)
        if job.startedAt then set(job, 'isAmended', false) end
        has_long_job = job.startedAt
        describe(job, request)
        ids[#ids + 1] = id
        bytes = bytes + #request
        if goes_alone or #ids > wanted or bytes > ${MOST_PACK_BYTES} then break end
      end
    end
  end
  if #too_new > 0 then call('RPUSH', lane_key(lane), unpack(too_new)) end
  return ids
end

-- Turns are measured in solving time: a lane of short jobs stays ahead for as long as one long job would run.
local function has_turn_left(jobs)
  if not batch or has_long_job then return false end
  if not mean_ms then return not batch.startedAt end
  if mean_ms > ${PACK_MS} * 5 then return false end
  if call('HINCRBY', batch.key, 'spentMs', math.ceil(jobs * mean_ms)) < tonumber(turn_ms) then return true end
  set(batch, 'spentMs', 0)
  return false
end

if call('GET', lock) ~= token or not call('ZSCORE', base .. 'tickets', ticket) then return { {}, 0, {} } end
local holding = call('HGET', base .. 'holdings', ticket)
if holding then
  -- With the same token this is a repeat of a claim whose reply was lost, and nobody is to blame.
  release_ticket(ticket, holding, string.match(holding, '^%S+') == token and 'turn' or 'crash')
else
  local waiting_since = (call('ZSCORE', base .. 'waiting', lane) or now) % RANK_WEIGHT
  call('ZREM', base .. 'waiting', lane)
  local ids = claim_from_lane()
  if #ids > 1 then call('HSET', base .. 'holdings', ticket, table.concat(ids, ' ')) else call('ZREM', base .. 'tickets', ticket) end
  local is_servable = #ids > 1 or #too_new == 0
  open_ticket(lane, is_servable and has_turn_left(#ids - 1), is_servable and waiting_since)
end
save()
return { opened_tickets, (#too_new > 0 and #claimed == 0) and 1 or 0, claimed }
`,
);

/** Claims the next jobs of a ticket's lane. They stay `queued` until their first report. */
export async function claimJobs(
  shard: Shard,
  { ticket, token }: Hold,
  terms: WorkerTerms,
): Promise<ClaimedJob[]> {
  const lock = `${shard.queue.toKey(ticket)}:lock`;
  const [tickets, isTooNew, parts] = await shard.run(claim, [
    ticket,
    token,
    lock,
    terms.checkpointFormat,
    terms.turnMs,
  ]);
  shard.announce(tickets, isTooNew ? TOO_NEW_DELAY_MS : 0);
  const jobs: ClaimedJob[] = [];
  for (let at = 0; at < parts.length; at += 2) {
    const [id, tenant, priority, lastEventId, loggedIteration, resumes, reason, amendmentsJson] =
      parts[at].split('\n');
    jobs.push({
      id,
      tenant,
      priority: Number(priority),
      lastEventId: Number(lastEventId),
      loggedIteration: Number(loggedIteration),
      resumes: Number(resumes),
      resumeReason: (reason || null) as ClaimedJob['resumeReason'],
      requestJson: parts[at + 1],
      amendmentsJson,
    });
  }
  return jobs;
}

import { LEDGER } from '../lua';
import { type Argument, Script } from '../redis/script';
import type { Shard } from '../shard';
import { type Hold, RELEASE, type WorkerTerms } from './ticket';

/** What a run has to tell about one job. All of it is stored, or none. */
export interface JobReport {
  readonly id: string;
  /**
   * `running` goes on; `proved` ends and drops the checkpoints; `stopped` ends at a limit and keeps them;
   * `failed` and `outOfMemory` end with the result of the last checkpoint.
   */
  readonly outcome: 'running' | 'proved' | 'stopped' | 'failed' | 'outOfMemory';
  /** The job's last event id before `log`, which makes a repeated or misplaced report harmless. Empty to skip the test. */
  readonly afterEventId: number | '';
  /** Lines from `eventLine` and `iterationsLine`. */
  readonly log: string;
  readonly progressJson: string;
  readonly summaryJson: string;
  readonly answerJson: string;
  readonly errorJson: string;
  /** A checkpoint, with the `summaryJson` and `answerJson` of that moment. */
  readonly checkpoint?: Uint8Array;
  /** The last iteration in the log after this report; 0 leaves it as it is. */
  readonly loggedIteration: number;
}

export const BLANK_REPORT = {
  afterEventId: '',
  log: '',
  progressJson: '',
  summaryJson: '',
  answerJson: '',
  errorJson: '',
  loggedIteration: 0,
} as const;

export function eventLine(time: number, type: string, dataJson: string): string {
  return `${time} ${type} ${dataJson}\n`;
}

/** `packed` is empty for iterations that were dropped. */
export function iterationsLine(count: number, packed: string): string {
  return `${count} job.iteration ${packed}\n`;
}

export interface Dispatch {
  readonly reports: readonly JobReport[];
  /** Jobs that were claimed and will not be started. */
  readonly returned: readonly string[];
  /** The holder is done with the ticket: whatever it still holds is handed back. */
  readonly isLast: boolean;
  /** The time that a job of this lane takes, for the size of the next packs. */
  readonly meanMs?: number;
}

/** ARGV: the ticket, the token, iterations to keep, the checkpoint format, isLast, meanMs, returned ids, then the reports. */
const record = new Script<[tickets: string[], hasNewDeliveries: 0 | 1, refused: string[]]>(
  LEDGER,
  RELEASE,
  `
local ticket, token, kept, checkpoint_format, is_last, mean_ms, returned = unpack(ARGV, 1, 7)
local REPORT_ARGUMENTS = 10
kept = tonumber(kept)
local refused = {}

local function start(job, time)
  if job.startedAt then return call('HINCRBY', job.key, 'resumes', 1) end
  set(job, 'startedAt', math.max(tonumber(job.createdAt), math.min(tonumber(time), now)))
  if job.batch and not job.batch.startedAt then set(job.batch, 'startedAt', job.startedAt) end
end

local function append_log(job, log)
  for number, type, data in string.gmatch(log, '(%d+) (%S+) ([^\\n]*)') do
    if type == 'job.iteration' then add_iterations(job, tonumber(number), data, kept)
    elseif type == 'job.progress' then log_event(job, number, type, data)
    else add_event(job, number, type, data) end
    if type == 'job.started' or type == 'job.resumed' then start(job, number) end
  end
end

local function events_in(log)
  local events = 0
  for number, type in string.gmatch(log, '(%d+) (%S+) [^\\n]*') do events = events + (type == 'job.iteration' and number or 1) end
  return events
end

local function save_checkpoint(job, checkpoint)
  local list = base .. 'checkpoints:' .. job.id
  call('LPUSH', list, checkpoint)
  call('LTRIM', list, 0, 1)
  set(job, 'checkpointFormat', checkpoint_format)
  set(job, 'crashes', false)
end

local function apply(job, outcome, log, progress, summary, answer, error, checkpoint, logged_iteration)
  local has_run_before = job.startedAt
  append_log(job, log)
  if progress ~= '' then set(job, 'progress', progress) end
  if summary ~= '' then
    set(job, 'summary', summary)
    set(job, 'answer', answer)
  end
  if checkpoint ~= '' then save_checkpoint(job, checkpoint) end
  if logged_iteration ~= '0' then set(job, 'loggedIteration', logged_iteration) end

  if outcome == 'running' then
    if job.state == 'queued' then move(job, 'running') end
    if progress ~= '' then owe_progress(job, 'job.progress', progress) end
  elseif outcome == 'outOfMemory' then
    end_job(job, 'failed', error, 'memoryLimit')
  elseif outcome == 'failed' then
    end_job(job, 'failed', error)
  elseif outcome == 'stopped' and has_run_before and call('HEXISTS', job.key, 'isAmended') == 1 then
    -- It met limits that have been raised meanwhile.
    hand_back(job, 'turn')
  else
    if outcome == 'proved' and has_run_before then call('UNLINK', base .. 'checkpoints:' .. job.id) end
    end_job(job, 'completed')
  end
end

for at = 8, #ARGV, REPORT_ARGUMENTS do
  local id, after, outcome, log = unpack(ARGV, at, at + 3)
  local job = load(id)
  local is_held = job and job.holder == token and not (job.batch and job.batch.hidden)
  if is_held and (after == '' or tonumber(after) == job.lastEventId) then
    apply(job, unpack(ARGV, at + 2, at + REPORT_ARGUMENTS - 1))
  elseif not (is_held and after + events_in(log) == job.lastEventId) then
    refused[#refused + 1] = id
  end
end

for id in string.gmatch(returned, '%S+') do
  local job = load(id)
  if job and job.holder == token then hand_back(job, 'turn') end
end

local batch = mean_ms ~= '' and is_batch_id(ticket) and load(string.match(ticket, '^[^-]+'))
if batch then set(batch, 'meanMs', mean_ms) end

local holding = is_last == '1' and call('HGET', base .. 'holdings', ticket)
if holding and string.match(holding, '^%S+') == token then release_ticket(ticket, holding, 'turn') end
save()
return { opened_tickets, has_new_deliveries and 1 or 0, refused }
`,
);

export interface Recorded {
  /** Jobs that the caller no longer holds. It should stop working on them. */
  readonly refused: readonly string[];
  readonly hasNewDeliveries: boolean;
}

/** Saves checkpoints, events, results and the webhooks that they owe, in one write that only the jobs' holder can make. */
export async function recordReports(
  shard: Shard,
  hold: Hold,
  dispatch: Dispatch,
  terms: WorkerTerms,
): Promise<Recorded> {
  const args: Argument[] = [
    hold.ticket,
    hold.token,
    terms.keptIterations,
    terms.checkpointFormat,
    Number(dispatch.isLast),
    dispatch.meanMs === undefined ? '' : Math.max(dispatch.meanMs, 0.001).toFixed(3),
    // Each goes to the front of its lane.
    dispatch.returned.toReversed().join(' '),
  ];
  for (const report of dispatch.reports) {
    const { checkpoint } = report;
    args.push(report.id, report.afterEventId, report.outcome, report.log, report.progressJson);
    args.push(report.summaryJson, report.answerJson, report.errorJson);
    args.push(
      checkpoint ? Buffer.from(checkpoint.buffer, checkpoint.byteOffset, checkpoint.length) : '',
      report.loggedIteration,
    );
  }
  const [tickets, hasNewDeliveries, refused] = await shard.run(record, args);
  shard.announce(tickets);
  return { refused, hasNewDeliveries: hasNewDeliveries === 1 };
}

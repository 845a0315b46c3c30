import { newId } from '../ids';
import { FORMAT_VERSION } from '../layout';
import { LEDGER, REMOVAL } from '../lua';
import { Script } from '../redis/script';
import type { Shard } from '../shard';
import { finishChore } from '../upkeep/chores';
import type { NewSubscription } from '../webhooks/subscription';
import { acceptedBy, type IntakeReply } from './intake-reply';
import {
  type Accepted,
  type Admission,
  admissionArguments,
  INTAKE,
  jobArguments,
  type NewJob,
  webhookArgument,
} from './new-job';

/** An upload that has not been heard of for this long is deleted, since its API has died. */
const ABANDONED_AFTER_MS = 20_000;
const JOBS_A_CALL = 256;
const BYTES_A_CALL = 2 ** 20;

/** ARGV: the admission, the batch's id, how many jobs it should hold so far, then `jobArguments` for each new one. */
const stage = new Script<IntakeReply>(
  LEDGER,
  INTAKE,
  `
local key, offset = base .. id, tonumber(ARGV[7])
local hidden, size = unpack(call('HMGET', key, 'hidden', 'size'))
if (hidden or 'uploading') ~= 'uploading' or tonumber(size or 0) ~= offset then return { 'abandoned' } end

local jobs = (#ARGV - 7) / JOB_ARGUMENTS
-- A repeat of an accepted request must reach its answer even when there is no room for a new one.
local is_repeat = idempotency ~= '' and call('EXISTS', idempotency_key) == 1
if not is_repeat then
  local declined = refusal(offset + jobs, 0)
  if declined then return declined end
  for index = 0, jobs - 1 do write_job(job_id_at(id, offset + index), 8 + index * JOB_ARGUMENTS) end
  if jobs > 0 then call('APPEND', base .. 'states:' .. id, string.rep(STATE_LETTERS.queued, jobs)) end
else
  call('HSET', key, 'isIncomplete', 1)
end
size = offset + jobs
call('HSET', key, 'format', ${FORMAT_VERSION}, 'tenant', tenant, 'hidden', 'uploading', 'size', size, 'total', size, 'queued', size)
call('ZADD', base .. 'chores', now + ${ABANDONED_AFTER_MS}, id)
return { 'ok' }
`,
);

/** ARGV: the admission, the batch's id, its size, name, metadata and webhook. Takes the same time for any size. */
const commit = new Script<IntakeReply>(
  LEDGER,
  INTAKE,
  `
local earlier = earlier_submission()
if earlier then return earlier end
local size = tonumber(ARGV[7])
local hidden, staged, is_incomplete = unpack(call('HMGET', base .. id, 'hidden', 'size', 'isIncomplete'))
if hidden ~= 'uploading' or tonumber(staged) ~= size or is_incomplete then return { 'abandoned' } end
local declined = refusal(size, 0)
if declined then return declined end

write_labels(id, unpack(ARGV, 8, 10))
local batch = load(id)
set(batch, 'hidden', false)
set(batch, 'createdAt', now)
admit(size)
call('ZADD', state_index(tenant, 'batches'), 0, index_entry_of(id))
call('ZREM', base .. 'chores', id)
for priority = 1, 9 do open_ticket(lane_name(id, priority), true) end
save()
return { 'ok', unpack(opened_tickets) }
`,
);

/** ARGV: the batch's id. Leaves alone a batch that was committed, though the reply to that was lost. */
const discard = new Script<null>(
  LEDGER,
  REMOVAL,
  `
local batch = load(ARGV[1])
if batch and batch.hidden == 'uploading' then begin_batch_deletion(batch) end
save()
`,
);

export interface BatchLabels {
  readonly nameJson?: string;
  readonly metadataJson?: string;
  readonly webhook?: NewSubscription;
}

/** Stores a batch piece by piece where nobody can see it, then shows and queues all of it in one write. */
export class BatchUpload {
  private readonly id: string;
  private readonly keepAlive: NodeJS.Timeout;
  private size = 0;
  private isCommitted = false;
  private lastCall: Promise<unknown> = Promise.resolve();

  /** Only the idempotency key matters until `commit`; the fingerprint and the receipt may be unknown. */
  constructor(
    private readonly shard: Shard,
    private readonly admission: Admission,
  ) {
    this.id = newId('bat', shard.index);
    // A failure here comes up again in the next call that matters.
    this.keepAlive = setInterval(() => this.stage([]).catch(() => {}), ABANDONED_AFTER_MS / 4);
  }

  /** Calls are stored in the order that they are made. */
  async add(jobs: readonly NewJob[]): Promise<void> {
    const calls: Promise<void>[] = [];
    for (let start = 0, end = 0; start < jobs.length; start = end) {
      let bytes = 0;
      while (end < jobs.length && end - start < JOBS_A_CALL && bytes < BYTES_A_CALL)
        bytes += jobs[end++].requestJson.length;
      calls.push(this.stage(jobs.slice(start, end)));
    }
    await Promise.all(calls);
  }

  async commit(
    admission: Admission,
    { nameJson = '', metadataJson = '', webhook }: BatchLabels,
  ): Promise<Accepted> {
    clearInterval(this.keepAlive);
    await this.lastCall;
    const labels = [nameJson, metadataJson, webhookArgument(webhook)];
    const reply = await this.shard.run(commit, [
      ...admissionArguments(admission),
      this.id,
      this.size,
      ...labels,
    ]);
    this.isCommitted = reply[0] === 'ok';
    return acceptedBy(this.shard, reply, this.id, admission.receiptJson);
  }

  /** Deletes what was not committed. If Redis is away, a worker does so later. */
  async close(): Promise<void> {
    clearInterval(this.keepAlive);
    if (this.isCommitted) return;
    await this.lastCall.catch(() => {});
    await this.shard.run(discard, [this.id]);
    await finishChore(this.shard, this.id);
  }

  private stage(jobs: readonly NewJob[]): Promise<void> {
    const args = [...admissionArguments(this.admission), this.id, this.size, ...jobs.flatMap(jobArguments)];
    this.size += jobs.length;
    const call = this.lastCall.then(async () => {
      acceptedBy(this.shard, await this.shard.run(stage, args), this.id, '');
    });
    this.lastCall = call;
    return call;
  }
}

import type { KindName } from '@primalq/problems';
import { FORMAT_VERSION } from '../layout';
import type { Argument } from '../redis/script';
import { type NewSubscription, subscriptionFields } from '../webhooks/subscription';

/** A validated job, with everything that is stored as JSON already in that form. */
export interface NewJob {
  readonly kind: KindName;
  /** A `SolveRequest`. */
  readonly requestJson: string;
  readonly priority: number;
  readonly nameJson?: string;
  readonly metadataJson?: string;
  readonly webhook?: NewSubscription;
}

export interface Idempotency {
  /** A digest of the tenant and the user's key. */
  readonly key: string;
  /** A digest of the request. */
  readonly fingerprint: string;
}

export interface Admission {
  readonly tenant: string;
  /** How many unfinished jobs the tenant may have in this shard. */
  readonly allowance: number;
  readonly idempotency?: Idempotency;
  /** Kept for a repeat of the request, which gets the same reply. */
  readonly receiptJson: string;
}

export interface Accepted {
  readonly id: string;
  readonly receiptJson: string;
  readonly isRepeat: boolean;
}

export function webhookArgument(webhook: NewSubscription | undefined): string {
  return webhook === undefined ? '' : JSON.stringify(subscriptionFields(webhook));
}

export function jobArguments(job: NewJob): Argument[] {
  return [
    job.kind,
    job.priority,
    job.requestJson,
    job.nameJson ?? '',
    job.metadataJson ?? '',
    webhookArgument(job.webhook),
  ];
}

export function admissionArguments({ tenant, allowance, idempotency, receiptJson }: Admission): Argument[] {
  return [tenant, allowance, idempotency?.key ?? '', idempotency?.fingerprint ?? '', receiptJson];
}

/** ARGV[1..5] are `admissionArguments`, and ARGV[6] is the id of the job or batch. */
export const INTAKE = `
local JOB_ARGUMENTS = 6
-- New work is refused at this share of maxmemory, counting what unfinished jobs will still write.
local MEMORY_SHARE, BYTES_A_RESULT = 0.85, 3000

local tenant, allowance, idempotency, fingerprint, receipt, id = unpack(ARGV, 1, 6)
local idempotency_key = base .. 'idempotency:' .. idempotency

local function earlier_submission()
  if idempotency == '' then return end
  local earlier = call('HMGET', idempotency_key, 'fingerprint', 'id', 'receipt')
  if not earlier[1] then return end
  if earlier[1] ~= fingerprint then return { 'mismatch' } end
  return { 'repeat', earlier[2], earlier[3] }
end

local function refusal(jobs, bytes)
  if (call('HGET', base .. 'unfinished', tenant) or 0) + jobs > tonumber(allowance) then return { 'quota' } end
  local info = redis.pcall('INFO', 'memory')
  local limit = type(info) == 'string' and tonumber(string.match(info, '\\nmaxmemory:(%d+)')) or 0
  if limit == 0 then return end
  local queued, running = unpack(call('HMGET', base .. 'counts', 'queued', 'running'))
  local owed = ((queued or 0) + (running or 0) + jobs) * BYTES_A_RESULT
  if string.match(info, 'used_memory:(%d+)') + bytes + owed > limit * MEMORY_SHARE then return { 'full' } end
end

local function write_labels(subject_id, name, metadata, webhook)
  local key = base .. subject_id
  if name ~= '' then call('HSET', key, 'name', name) end
  if metadata ~= '' then call('HSET', key, 'metadata', metadata) end
  if webhook == '' then return end
  local subscription_id = 'whk' .. string.sub(subject_id, 4)
  call('HSET', base .. subscription_id, 'tenant', tenant, 'createdAt', now, unpack(cjson.decode(webhook)))
  call('HSET', key, 'webhook', subscription_id)
end

-- Reads one job's arguments from ARGV[at].
local function write_job(job_id, at)
  local kind, priority, request, name, metadata, webhook = unpack(ARGV, at, at + JOB_ARGUMENTS - 1)
  call('HSET', base .. job_id, 'format', ${FORMAT_VERSION}, 'tenant', tenant, 'state', 'queued', 'kind', kind,
    'priority', priority, 'request', request, 'createdAt', now)
  write_labels(job_id, name, metadata, webhook)
  call('RPUSH', lane_key(lane_name(id, priority)), job_id)
end

local function admit(jobs)
  count(tenant, 'queued', jobs)
  call('ZADD', state_index(tenant, 'all'), 0, index_entry_of(id))
  if jobs > 0 then call('ZADD', state_index(tenant, 'queued'), 0, index_entry_of(id)) end
  if idempotency == '' then return end
  call('HSET', idempotency_key, 'fingerprint', fingerprint, 'id', id, 'receipt', receipt)
  call('HSET', base .. id, 'idempotency', idempotency)
end
`;

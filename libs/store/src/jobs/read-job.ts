import type { SolveOptions, SolveRequest } from '@primalq/problems';
import { BASICS } from '../lua';
import { Script } from '../redis/script';
import { notFound, type Store } from '../store';
import { JOB_ROW, type JobRow, parseJobRow } from './job-row';

/** How much a problem or a checkpoint may weigh, for the time that reading one is given. */
export const LARGE_VALUE_BYTES = 256 * 2 ** 20;

/** ARGV: the tenant, the job's id. */
const read = new Script<string | null>(
  BASICS,
  JOB_ROW,
  `return is_visible(ARGV[2], ARGV[1]) and job_row(ARGV[2], true)`,
);

export async function readJob(store: Store, tenant: string, id: string): Promise<JobRow> {
  const row = await store.shardOf('job', id).run(read, [tenant, id]);
  if (row === null) throw notFound('job', id);
  return parseJobRow(row);
}

export interface StoredRequest {
  readonly requestJson: string;
  /** The options given with each resume, separated by commas. */
  readonly amendmentsJson: string;
}

/** For a job that `readJob` has shown to be the caller's. */
export async function readRequest(store: Store, id: string): Promise<StoredRequest> {
  const shard = store.shardOf('job', id);
  const reading = shard.connection.hmget(shard.base + id, 'request', 'amendments');
  const [requestJson, amendmentsJson] = await shard.guard(reading, LARGE_VALUE_BYTES);
  if (requestJson === null) throw notFound('job', id);
  return { requestJson, amendmentsJson: amendmentsJson ?? '' };
}

export function parseRequest({ requestJson, amendmentsJson }: StoredRequest): SolveRequest {
  const request: SolveRequest = JSON.parse(requestJson);
  if (amendmentsJson === '') return request;
  const amendments: SolveOptions[] = JSON.parse(`[${amendmentsJson}]`);
  return { problem: request.problem, options: Object.assign(request.options, ...amendments) };
}

/** The latest first, then the one before it. For a job that is known to be the caller's. */
export function readCheckpoints(store: Store, id: string): Promise<Buffer[]> {
  const shard = store.shardOf('job', id);
  return shard.guard(
    shard.connection.lrangeBuffer(`${shard.base}checkpoints:${id}`, 0, -1),
    LARGE_VALUE_BYTES,
  );
}

import { randomUUID } from 'node:crypto';

/**
 * An id is a prefix and a token, and for a job of a batch its index: `job_<token>_17` belongs to `bat_<token>`.
 * A token is 10 characters of time, 2 of shard and 10 of chance, so ids sort by age and lead to their shard.
 */
const ID_SHAPE = /^(job|bat|whk|msg)_[0-9a-z]{10}([0-9a-f]{2})[0-9a-f]{10}(?:_(0|[1-9]\d{0,8}))?$/;
const TOKEN_END = 26;

export type IdPrefix = 'job' | 'bat' | 'whk' | 'msg';

let lastTick = 0;

export function newId(prefix: IdPrefix, shard: number): string {
  lastTick = Math.max(lastTick + 1, Date.now() * 1000);
  const time = lastTick.toString(36).padStart(10, '0');
  return `${prefix}_${time}${shard.toString(16).padStart(2, '0')}${randomUUID().slice(-10)}`;
}

/** The shard that an id names; null if the text is no id with that prefix. */
export function shardIndexOf(id: string, prefix?: IdPrefix): number | null {
  const match = ID_SHAPE.exec(id);
  return match === null || match[1] !== (prefix ?? match[1]) ? null : Number.parseInt(match[2], 16);
}

export function tokenOf(id: string): string {
  return id.slice(4, TOKEN_END);
}

export function isBatchId(id: string): boolean {
  return id.startsWith('bat_');
}

export function jobIdAt(batchId: string, index: number): string {
  return `job_${tokenOf(batchId)}_${index}`;
}

export function batchIdOf(jobId: string): string | null {
  return jobId.length > TOKEN_END ? `bat_${tokenOf(jobId)}` : null;
}

export function indexInBatch(jobId: string): number {
  return Number(jobId.slice(TOKEN_END + 1));
}

/** The id of the subscription that was made with a job or a batch. */
export function ownSubscriptionId(subjectId: string): string {
  return `whk${subjectId.slice(3)}`;
}

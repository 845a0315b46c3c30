import { hasEnded, type PrimalqClient } from '@primalq/client';
import { type Batch, JOB_STATES, type Job, type JobCounts } from '@primalq/problems';
import { describeResult } from '../answers/describe-result';
import { counted, describeProgress, duration, grouped } from '../terminal/figures';
import { paint } from '../terminal/output';
import { printable } from '../terminal/text';

export function endedCount({ completed, cancelled, failed }: JobCounts): number {
  return completed + cancelled + failed;
}

function labelOf({ id, name }: Job | Batch): string {
  return paint('bold', printable(name === null ? id : `${id} (${name})`));
}

export function describeBatch(batch: Batch): string {
  const { state, total, counts, createdAt, finishedAt } = batch;
  const parts = JOB_STATES.filter((name) => counts[name] > 0).map(
    (name) => `${grouped(counts[name])} ${name}`,
  );
  const time = finishedAt === null ? '' : ` in ${duration(Date.parse(finishedAt) - Date.parse(createdAt))}`;
  return `${labelOf(batch)}: ${state}${time}; ${counted(total, 'job')}: ${parts.join(', ')}`;
}

export function describeJob(job: Job): string {
  const { state, progress, error } = job;
  const figures =
    progress.iteration > 0 || progress.objective !== null ? `; ${describeProgress(progress)}` : '';
  return `${labelOf(job)}: ${state}${error === null ? figures : `: ${printable(error)}`}`;
}

/** With the answer laid out, once there is one. */
export async function describeJobInFull(client: PrimalqClient, job: Job): Promise<string[]> {
  if (!hasEnded(job) || job.result === null) return [describeJob(job)];
  const { problem } = await client.jobs.problem(job);
  const answer = describeResult(job.name ?? job.id, job.result, problem);
  return job.state === 'failed' ? [describeJob(job), ...answer] : answer;
}

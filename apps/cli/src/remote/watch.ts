import { hasEnded, type PrimalqClient } from '@primalq/client';
import type { Job } from '@primalq/problems';
import { EXIT_FAILURE, raiseExitCode } from '../failure';
import { describeProgress } from '../terminal/figures';
import { canShowStatus, hideStatus, print, printJson, say, showStatus } from '../terminal/output';
import { isBatchId, type ServiceFlags, withService } from './connect';
import { describeBatch, describeJobInFull } from './describe';
import { awaitBatch } from './progress';

export function watch(id: string, flags: ServiceFlags): Promise<void> {
  return withService(flags, async (client) => {
    const isBatch = isBatchId(id);
    if (flags.json) {
      for await (const event of (isBatch ? client.batches : client.jobs).events(id)) printJson(event);
    }
    if (isBatch) {
      const batch = await awaitBatch(client, await client.batches.get(id));
      if (!flags.json) print(describeBatch(batch));
      if (batch.counts.failed > 0) raiseExitCode(EXIT_FAILURE);
    } else {
      const job = await awaitJob(client, await client.jobs.get(id));
      if (!flags.json) print(await describeJobInFull(client, job));
      if (job.state === 'failed') raiseExitCode(EXIT_FAILURE);
    }
  });
}

/** Polls, because the event stream carries every iteration and a person needs only the latest figures. */
export async function awaitJob(client: PrimalqClient, first: Job): Promise<Job> {
  let job = first;
  let shown = '';
  try {
    while (!hasEnded(job)) {
      const line = job.startedAt === null ? job.state : `${job.state}: ${describeProgress(job.progress)}`;
      if (canShowStatus()) showStatus(line);
      else if (line !== shown) say(line);
      shown = line;
      job = await client.jobs.get(job, { wait: canShowStatus() ? 0.2 : 2 });
    }
    return job;
  } finally {
    hideStatus();
  }
}

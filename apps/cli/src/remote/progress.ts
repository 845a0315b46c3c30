import { hasEnded, type PrimalqClient } from '@primalq/client';
import type { Batch } from '@primalq/problems';
import { duration, grouped } from '../terminal/figures';
import { canShowStatus, hideStatus, paintMessage, say, showStatus } from '../terminal/output';
import { endedCount } from './describe';

const BAR_WIDTH = 24;
const REDRAW_SECONDS = 0.2;
/** Where there is no terminal to redraw, progress is a line this often. */
const LOG_SECONDS = 5;
const IDLE_NOTICE_MS = 3000;

export function progressBar(done: number, total: number): string {
  const filled = Math.floor((BAR_WIDTH * done) / Math.max(1, total));
  return paintMessage('green', '█'.repeat(filled)) + paintMessage('dim', '░'.repeat(BAR_WIDTH - filled));
}

/** Shows a batch's progress until it has ended. */
export async function awaitBatch(client: PrimalqClient, first: Batch, signal?: AbortSignal): Promise<Batch> {
  const startedAt = Date.now();
  const wait = canShowStatus() ? REDRAW_SECONDS : LOG_SECONDS;
  let hasLookedForWorkers = false;
  let batch = first;
  try {
    while (!hasEnded(batch)) {
      const elapsedMs = Date.now() - startedAt;
      const line = describeProgress(batch, (endedCount(batch.counts) - endedCount(first.counts)) / elapsedMs);
      if (canShowStatus()) showStatus(`${progressBar(endedCount(batch.counts), batch.total)} ${line}`);
      else if (batch !== first) say(line);

      if (batch.state === 'queued' && elapsedMs > IDLE_NOTICE_MS && !hasLookedForWorkers) {
        hasLookedForWorkers = true;
        if ((await client.workers({ signal })).length === 0)
          say('No worker is running. Start one with "primalq worker".', 'yellow');
      }
      batch = await client.batches.get(batch, { wait, signal });
    }
    return batch;
  } finally {
    hideStatus();
  }
}

function describeProgress({ state, counts, total }: Batch, jobsPerMs: number): string {
  const done = endedCount(counts);
  const parts = [`${grouped(done)} of ${grouped(total)} done`];
  if (counts.failed > 0) parts.push(`${grouped(counts.failed)} failed`);
  if (state !== 'running') parts.push(state);
  else if (jobsPerMs > 0) {
    const rate = jobsPerMs * 1000;
    parts.push(`${rate < 10 ? rate.toPrecision(2) : grouped(rate)} a second`);
    parts.push(`about ${duration(Math.max(1000, (total - done) / jobsPerMs))} left`);
  }
  return parts.join(', ');
}

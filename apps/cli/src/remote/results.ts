import { ApiError, hasEnded, type PrimalqClient } from '@primalq/client';
import type { ResultFormat } from '@primalq/formats';
import { type Batch, InputError, type Job } from '@primalq/problems';
import type { OutFlags } from '../commands/shared-flags';
import { EXIT_FAILURE, raiseExitCode, usageError } from '../failure';
import { type Outcome, openResultFiles, type ResultFiles } from '../files/result-files';
import { counted, grouped } from '../terminal/figures';
import { hideStatus, printJson, say, showStatus, write } from '../terminal/output';
import { printable } from '../terminal/text';
import { isBatchId, type ServiceFlags, withService } from './connect';
import { endedCount } from './describe';
import { awaitBatch, progressBar } from './progress';
import { awaitJob } from './watch';

interface ResultsFlags extends ServiceFlags, OutFlags {
  readonly wait?: boolean;
  readonly format?: ResultFormat;
}

const MOST_FAILURES_NAMED = 10;

export function results(id: string, flags: ResultsFlags): Promise<void> {
  const outFormat = flags.outFormat ?? flags.format;
  return withService(flags, (client) =>
    (isBatchId(id) ? batchResults : jobResult)(client, id, { ...flags, outFormat }),
  );
}

async function jobResult(
  client: PrimalqClient,
  id: string,
  { wait, out, outFormat }: ResultsFlags,
): Promise<void> {
  const found = await client.jobs.get(id);
  const job = wait ? await awaitJob(client, found) : found;
  if (!hasEnded(job))
    throw new Error(`${id} is ${job.state}; add --wait, or cancel it to get the best so far`);
  if (job.state === 'failed') reportFailedJob(job);
  if (job.result === null) throw new Error(`${id} has no result`);

  if (out !== undefined) {
    const files = openResultFiles({ out, outFormat }, 1);
    await files.add(outcomeOf(client, job));
    files.close();
  } else if (outFormat === undefined || outFormat === 'json') printJson(job.result);
  else writeDownload(outFormat, await client.jobs.download(job, outFormat));
}

async function batchResults(
  client: PrimalqClient,
  id: string,
  { wait, out, outFormat }: ResultsFlags,
): Promise<void> {
  if (out === undefined && !['json', 'csv', undefined].includes(outFormat)) {
    throw usageError(
      `a batch is printed as json or csv; for one ${outFormat} file a job, name a folder with --out`,
    );
  }
  const found = await client.batches.get(id);
  const batch = wait ? await awaitBatch(client, found) : found;
  if (!hasEnded(batch)) {
    say(
      `warning: ${grouped(batch.total - endedCount(batch.counts))} of the jobs have not ended; --wait waits for them`,
      'yellow',
    );
  }
  if (batch.counts.failed > 0) raiseExitCode(EXIT_FAILURE);

  if (out !== undefined) {
    const summary = await collectResults(client, batch, openResultFiles({ out, outFormat }, batch.total));
    say(`${summary}. Written to ${out}.`);
  } else if (outFormat === 'csv') writeDownload('csv', await client.batches.download(batch, 'csv'));
  else for await (const job of client.batches.results(batch)) printJson(job);
}

/** Reads a batch's jobs, writes them to `files` if there are any, and counts them by their verdicts. */
export async function collectResults(
  client: PrimalqClient,
  batch: Batch,
  files: ResultFiles | undefined,
  signal?: AbortSignal,
): Promise<string> {
  const tally = new Map<string, number>();
  let [read, failures, drawnAt] = [0, 0, Date.now()];
  const fail = (job: Job, cause: string): void => {
    raiseExitCode(EXIT_FAILURE);
    if (++failures <= MOST_FAILURES_NAMED) say(printable(`error: ${job.name ?? job.id}: ${cause}`), 'red');
  };
  try {
    for await (const job of client.batches.results(batch, { signal })) {
      const verdict = job.state === 'completed' && job.result !== null ? job.result.status : job.state;
      tally.set(verdict, (tally.get(verdict) ?? 0) + 1);
      if (job.state === 'failed') fail(job, `${job.error}`);
      await files?.add(outcomeOf(client, job)).catch((error) => {
        // A format may suit some of a batch's kinds and not others.
        if (!(error instanceof UnwritableResult)) throw error;
        fail(job, error.message);
      });
      read++;
      if (Date.now() - drawnAt < 200) continue;
      drawnAt = Date.now();
      showStatus(
        `${progressBar(read, batch.total)} ${grouped(read)} of ${grouped(batch.total)} results read`,
      );
    }
  } finally {
    hideStatus();
    files?.close();
  }
  if (failures > MOST_FAILURES_NAMED)
    say(`and ${counted(failures - MOST_FAILURES_NAMED, 'other failure')}`, 'red');
  return `${counted(read, 'job')}: ${[...tally].map(([verdict, count]) => `${grouped(count)} ${verdict}`).join(', ')}`;
}

class UnwritableResult extends InputError {}

function outcomeOf(client: PrimalqClient, job: Job): Outcome {
  const { id, name, result, state, error } = job;
  return {
    name: name ?? id,
    result,
    reason: error ?? (result === null ? `the job is ${state}` : undefined),
    render: (format) =>
      client.jobs.download(job, format).catch((refusal) => {
        if (!(refusal instanceof ApiError) || ![400, 409].includes(refusal.status)) throw refusal;
        throw new UnwritableResult([{ path: '', message: refusal.message }]);
      }),
  };
}

function reportFailedJob({ id, error }: Job): void {
  say(printable(`error: ${id} failed: ${error}`), 'red');
  raiseExitCode(EXIT_FAILURE);
}

/** A file holds users' text as it is, so on a terminal its control characters are spelt out. */
function writeDownload(format: ResultFormat, bytes: Uint8Array): void {
  if (format === 'xlsx' && process.stdout.isTTY)
    throw usageError('a workbook is not text; name a file with --out');
  write(
    process.stdout.isTTY ? Buffer.from(bytes).toString().split(/\r?\n/).map(printable).join('\n') : bytes,
  );
}

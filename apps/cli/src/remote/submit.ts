import { basename, resolve } from 'node:path';
import { ApiError, type BatchRequest, type PrimalqClient } from '@primalq/client';
import { type Batch, InputError } from '@primalq/problems';
import type { OptionFlags, OutFlags, ReadFlags } from '../commands/shared-flags';
import { usageError } from '../failure';
import { listInputs, STANDARD_INPUT } from '../files/input-paths';
import { inputLimits, optionsFrom } from '../files/read-input';
import { checkOut, openResultFiles } from '../files/result-files';
import { counted, duration } from '../terminal/figures';
import { EXIT_INTERRUPTED, onInterruption } from '../terminal/interruption';
import { print, printJson, say, showStatus } from '../terminal/output';
import { printable } from '../terminal/text';
import { type ServiceFlags, serviceUrl, withService } from './connect';
import { JobLines } from './job-lines';
import { awaitBatch } from './progress';
import { collectResults } from './results';
import { SubmissionRecord } from './submission-record';

interface SubmitFlags extends ServiceFlags, OptionFlags, ReadFlags, OutFlags {
  readonly wait?: boolean;
  readonly name?: string;
  readonly priority?: number;
  readonly webhook?: string;
  readonly webhookSecret?: string;
  readonly again?: boolean;
}

type BatchFields = Omit<BatchRequest, 'jobs'>;

export async function submit(paths: readonly string[], flags: SubmitFlags): Promise<void> {
  const { out, outFormat, format, charset } = flags;
  if (out === undefined && outFormat !== undefined) throw usageError('--out-format needs --out');
  const inputs = listInputs(paths);
  const inputPaths = inputs.map(({ path }) => path);
  if (out !== undefined) checkOut({ out, outFormat }, inputs.length, inputPaths);
  const fields: BatchFields = {
    name:
      flags.name ??
      (paths.length === 1 && paths[0] !== STANDARD_INPUT ? basename(resolve(paths[0])) : undefined),
    priority: flags.priority,
    options: await optionsFrom(flags, inputLimits()),
    webhook:
      flags.webhook === undefined
        ? undefined
        : { url: flags.webhook, secret: flags.webhookSecret || undefined },
  };
  const jobs = await JobLines.open(inputs, flags);
  const record = new SubmissionRecord([
    serviceUrl(flags),
    flags.apiKey,
    fields,
    format,
    charset,
    await jobs.fingerprint(),
  ]);
  const signal = onInterruption();

  const seeThrough = async (client: PrimalqClient): Promise<void> => {
    const earlier = flags.again ? undefined : await findEarlierBatch(client, record);
    if (flags.again) record.startAfresh();
    const submitted = earlier ?? (await upload(client, jobs, fields, record, signal));
    if (out === undefined && !flags.wait) {
      if (flags.json) printJson(submitted);
      else print(submitted.id);
    } else {
      // A file of lines or a sheet may have made more jobs than there were files.
      if (out !== undefined) checkOut({ out, outFormat }, submitted.total, inputPaths);
      const batch = await awaitBatch(client, submitted, signal);
      const files =
        out === undefined ? undefined : openResultFiles({ out, outFormat }, batch.total, inputPaths);
      const summary = await collectResults(client, batch, files, signal);
      const time = duration(Date.parse(`${batch.finishedAt}`) - Date.parse(batch.createdAt));
      if (flags.json) printJson({ ...batch, webhook: submitted.webhook });
      else print(`${batch.id} finished in ${time}. ${summary}.`);
      say(
        out === undefined
          ? `For the answers: primalq results ${batch.id} --out results/`
          : `Written to ${out}.`,
      );
    }
    record.close();
  };

  await withService(flags, seeThrough).catch((error) => {
    if (!signal.aborted) throw error;
    const running = record.batchId === undefined ? '' : ` The service goes on with ${record.batchId}.`;
    say(`Interrupted.${running} The same command picks up from here.`);
    process.exitCode = EXIT_INTERRUPTED;
  });
}

/** The batch of an interrupted run of this command, unless it has since been deleted or cancelled. */
async function findEarlierBatch(client: PrimalqClient, record: SubmissionRecord): Promise<Batch | undefined> {
  if (record.batchId === undefined) return undefined;
  const batch = await client.batches.get(record.batchId).catch((error) => {
    if (!(error instanceof ApiError && error.status === 404)) throw error;
  });
  if (batch === undefined || batch.counts.cancelled > 0) {
    record.startAfresh();
    return undefined;
  }
  say(`Picking up ${batch.id}, which an interrupted run of this command submitted.`);
  return batch;
}

async function upload(
  client: PrimalqClient,
  jobs: JobLines,
  fields: BatchFields,
  record: SubmissionRecord,
  signal: AbortSignal,
): Promise<Batch> {
  record.save();
  showStatus('Uploading');
  const { idempotencyKey } = record;
  const batch = await client.batches
    .submit({ ...fields, jobs: () => jobs.lines() }, { idempotencyKey, signal })
    .catch((error) => {
      if (!(error instanceof ApiError && error.errors.length > 0)) throw error;
      record.close();
      throw new InputError(error.errors.map((fault) => jobs.locate(fault)));
    });
  record.batchId = batch.id;
  record.save();

  for (const warning of batch.warnings ?? []) say(printable(`warning: ${warning}`), 'yellow');
  say(`Submitted ${counted(batch.total, 'job')} as ${batch.id}.`);
  if (batch.webhook?.secret) {
    say(`Its webhooks are signed with ${batch.webhook.secret}, which is not shown again.`);
  }
  return batch;
}

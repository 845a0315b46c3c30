import { Inject, Injectable } from '@nestjs/common';
import { decodeStream } from '@primalq/formats';
import { type Fault, InputError, MAX_FAULTS } from '@primalq/problems';
import {
  type Accepted,
  type Admission,
  allowanceIn,
  type BatchLabels,
  BatchUpload,
  type NewSubscription,
  ownSubscriptionId,
  type Shard,
  Store,
  submitJob,
  waitForReplicas,
} from '@primalq/store';
import { type ApiSettings, SETTINGS } from '../api-settings';
import { TaskPool } from '../thread/task-pool.service';
import { runTask, type TaskOutput } from '../thread/tasks';
import { lineChunks } from './line-chunks';
import { checkBatchLength, type Inherited, type Prepared, readBatchFields } from './prepare';
import type { Submission } from './submission';

/** Below this, parsing takes less than the trip to a thread. */
const INLINE_BYTES = 2 ** 15;
const GZIP_FIRST_BYTE = 0x1f;

export interface Submitted {
  readonly id: string;
  readonly isRepeat: boolean;
  /** The fields that only this reply has, as a JSON object; null if there are none. */
  readonly extrasJson: string | null;
}

/** Kept with an idempotency key, so that a repeat gets the same reply. */
interface Receipt {
  hasOwnWebhook?: boolean;
  madeSecret?: string;
  warnings?: string[];
}

/** Validates what is submitted and has it stored, all or nothing. */
@Injectable()
export class SubmissionService {
  constructor(
    private readonly store: Store,
    private readonly tasks: TaskPool,
    @Inject(SETTINGS) private readonly settings: ApiSettings,
  ) {}

  async submitJob(submission: Submission): Promise<Submitted> {
    const { context } = submission;
    const { jobs, warnings } =
      submission.shape === 'file'
        ? await this.tasks.run('prepareFile', {
            fields: submission.fields(),
            file: await submission.file(),
            context,
          })
        : await this.prepareJson('prepareJob', submission);
    if (jobs.length !== 1)
      throw InputError.at('file', `holds ${jobs.length} problems; send it to /v1/batches`);

    const receipt: Receipt = { hasOwnWebhook: jobs[0].webhook !== undefined };
    note(receipt, submission, [jobs[0].webhook], warnings);
    const shard = this.store.shardFor(submission.key);
    return this.confirm(await submitJob(shard, await this.admission(submission, shard, receipt), jobs[0]));
  }

  async submitBatch(submission: Submission): Promise<Submitted> {
    const receipt: Receipt = {};
    const { labels, parts } = await this.readBatch(submission, (warning) =>
      note(receipt, submission, [], [warning]),
    );
    receipt.hasOwnWebhook = labels.webhook !== undefined;
    note(receipt, submission, [labels.webhook], []);

    const shard = this.store.shardFor(submission.key);
    const upload = new BatchUpload(shard, await this.admission(submission, shard, {}));
    try {
      const faults: Fault[] = [];
      let length = 0;
      for await (const part of parts) {
        faults.push(...part.faults);
        if (faults.length >= MAX_FAULTS) break;
        length += part.jobs.length;
        checkBatchLength(length, submission.context);
        note(
          receipt,
          submission,
          part.jobs.map(({ webhook }) => webhook),
          part.warnings,
        );
        if (faults.length === 0) await upload.add(part.jobs);
      }
      if (faults.length > 0) throw new InputError(faults.slice(0, MAX_FAULTS));
      if (length === 0) throw InputError.at('', 'the batch has no jobs');
      return await this.confirm(
        await upload.commit(await this.admission(submission, shard, receipt), labels),
      );
    } finally {
      // If Redis is away, this fails too, and a worker clears the upload away later.
      upload.close().catch(() => {});
    }
  }

  private async readBatch(
    submission: Submission,
    warn: (warning: string) => void,
  ): Promise<{ labels: BatchLabels; parts: AsyncIterable<Prepared> | Prepared[] }> {
    const { shape, context } = submission;
    if (shape === 'json') {
      const prepared = await this.prepareJson('prepareBatch', submission);
      return { labels: prepared.labels, parts: [prepared] };
    }
    const { labels, inherited } = readBatchFields(submission.fields(), context);
    if (shape === 'lines') return { labels, parts: this.prepareLines(submission, inherited, warn) };
    return {
      labels,
      parts: [
        await this.tasks.run('prepareFile', {
          file: await submission.file(),
          fields: {},
          inherited,
          context,
        }),
      ],
    };
  }

  private async prepareJson<Name extends 'prepareJob' | 'prepareBatch'>(
    name: Name,
    submission: Submission,
  ): Promise<TaskOutput<Name>> {
    const bytes = await submission.jsonBody();
    const input = { bytes, charset: submission.charset, context: submission.context };
    // A packed body or a file may be far larger than it looks; escapes and UTF-16 could hide the word.
    const isLight =
      bytes.length < INLINE_BYTES &&
      bytes[0] !== GZIP_FIRST_BYTE &&
      !bytes.includes('"file"') &&
      !bytes.includes('\\u') &&
      !bytes.includes(0);
    return isLight ? runTask(name, input) : this.tasks.run(name, input);
  }

  /** Keeps every thread of the pool busy, reads no further ahead than that, and gives the parts in order. */
  private async *prepareLines(
    submission: Submission,
    inherited: Inherited,
    warn: (warning: string) => void,
  ): AsyncGenerator<Prepared> {
    const { context, charset } = submission;
    const { maxUploadBytes, maxBodyBytes } = this.settings;
    const text = decodeStream(submission.chunks(), {
      charset,
      warn,
      limits: { ...context.limits, unpackedBytes: maxUploadBytes },
    });
    const ahead: Promise<Prepared>[] = [];
    for await (const chunk of lineChunks(text, maxBodyBytes)) {
      const part = this.tasks.run('prepareLines', { ...chunk, inherited, context });
      // It is awaited in its turn, unless an earlier part has ended the upload.
      part.catch(() => {});
      if (ahead.push(part) > 2 * this.tasks.threads) yield await (ahead.shift() as Promise<Prepared>);
    }
    for (const part of ahead) yield await part;
  }

  private async admission(submission: Submission, shard: Shard, receipt: Receipt): Promise<Admission> {
    const { tenant } = submission;
    const allowance = await allowanceIn(this.store, shard, tenant, this.settings.maxQueuedJobs);
    return { tenant, allowance, idempotency: submission.idempotency(), receiptJson: JSON.stringify(receipt) };
  }

  private async confirm({ id, isRepeat, receiptJson }: Accepted): Promise<Submitted> {
    if (this.settings.replicas > 0) await waitForReplicas(this.store, id, this.settings.replicas);
    const { hasOwnWebhook, madeSecret, warnings }: Receipt = JSON.parse(receiptJson);
    const webhook =
      hasOwnWebhook || madeSecret
        ? { id: hasOwnWebhook ? ownSubscriptionId(id) : null, secret: madeSecret }
        : undefined;
    return { id, isRepeat, extrasJson: webhook || warnings ? JSON.stringify({ webhook, warnings }) : null };
  }
}

function note(
  receipt: Receipt,
  { context }: Submission,
  webhooks: readonly (NewSubscription | undefined)[],
  warnings: readonly string[],
): void {
  const { secret } = context.webhooks;
  if (webhooks.some((webhook) => webhook?.secret === secret)) receipt.madeSecret = secret;
  if (warnings.length > 0) receipt.warnings = [...(receipt.warnings ?? []), ...warnings].slice(0, MAX_FAULTS);
}

import type { Batch, BatchEvent, Job, Page, Solution } from '@primalq/problems';
import { newIdempotencyKey, toAsciiJson, toJson, withFileAsText } from './encode';
import { followEvents, followLines, waitForEnd } from './follow';
import { isPassing } from './retry';
import { route, type Transport } from './transport';
import type {
  BatchRequest,
  CallOptions,
  EventOptions,
  Limits,
  PageOptions,
  SubmitOptions,
  WaitOptions,
} from './types';
import { JobUpload } from './upload';

export type BatchRef = string | Batch;

/** A longer array is streamed, so that no body limit applies to it. */
const LONGEST_JSON_BATCH = 100;

function pathOf(batch: BatchRef): string {
  return route`/v1/batches/${typeof batch === 'string' ? batch : batch.id}`;
}

export class Batches {
  constructor(private readonly transport: Transport) {}

  /** All or nothing. Anything but a short array is streamed as NDJSON, and its faults are placed by line. */
  async submit(
    request: BatchRequest,
    { idempotencyKey = newIdempotencyKey(), signal }: SubmitOptions = {},
  ): Promise<Batch> {
    const call = {
      method: 'POST',
      path: '/v1/batches',
      headers: { 'idempotency-key': idempotencyKey },
      signal,
    } as const;
    const { jobs, name, priority, options, metadata, webhook } = request;
    if (
      Array.isArray(jobs) &&
      jobs.length <= LONGEST_JSON_BATCH &&
      jobs.every((job) => typeof job !== 'string')
    ) {
      return this.transport.json({ ...call, json: { ...request, jobs: jobs.map(withFileAsText) } });
    }

    const upload = new JobUpload(jobs);
    try {
      return await this.transport.json({
        ...call,
        query: {
          name,
          priority,
          options: options && toJson(options),
          metadata: metadata === undefined ? undefined : toJson(metadata),
        },
        headers: {
          ...call.headers,
          'content-type': 'application/x-ndjson',
          'primalq-webhook': webhook && toAsciiJson(webhook),
        },
        upload: () => upload.open(),
        mayRetry: (error) => upload.isRepeatable && upload.failure === null && isPassing(error),
      });
    } catch (error) {
      throw upload.failure === null ? error : upload.failure.error;
    }
  }

  get(batch: BatchRef, { wait, signal }: WaitOptions = {}): Promise<Batch> {
    return this.transport.json({ path: pathOf(batch), query: { wait }, signal });
  }

  /** Resolves when every job has ended, however long that takes. */
  wait(batch: BatchRef, options: CallOptions = {}): Promise<Batch> {
    return waitForEnd(this.transport, pathOf(batch), options);
  }

  list({ signal, ...query }: PageOptions = {}): Promise<Page<Batch>> {
    return this.transport.json({ path: '/v1/batches', query, signal });
  }

  /** The events so far and then the live ones, each once, until the batch ends. It reconnects by itself. */
  events(batch: BatchRef, options: EventOptions = {}): AsyncGenerator<BatchEvent, void> {
    return followEvents(this.transport, pathOf(batch), options);
  }

  /** The jobs as they stand, in submission order, skipping the first `from`. It reconnects by itself. */
  results<Answer = Solution>(
    batch: BatchRef,
    options: CallOptions & { readonly from?: number } = {},
  ): AsyncGenerator<Job<Answer>, void> {
    return followLines(this.transport, `${pathOf(batch)}/results`, options);
  }

  /** All results as one file: a summary table, or NDJSON. */
  download(batch: BatchRef, format: 'csv' | 'ndjson', { signal }: CallOptions = {}): Promise<Uint8Array> {
    const query = { format: format === 'csv' ? format : undefined };
    return this.transport.bytes({
      path: `${pathOf(batch)}/results`,
      query,
      headers: { accept: '*/*' },
      signal,
    });
  }

  cancel(batch: BatchRef, { signal }: CallOptions = {}): Promise<Batch> {
    return this.transport.json({ method: 'POST', path: `${pathOf(batch)}/cancel`, signal });
  }

  pause(batch: BatchRef, { signal }: CallOptions = {}): Promise<Batch> {
    return this.transport.json({ method: 'POST', path: `${pathOf(batch)}/pause`, signal });
  }

  resume(
    batch: BatchRef,
    { options, signal }: CallOptions & { readonly options?: Limits } = {},
  ): Promise<Batch> {
    return this.transport.json({
      method: 'POST',
      path: `${pathOf(batch)}/resume`,
      json: { options },
      signal,
    });
  }

  delete(batch: BatchRef, { signal }: CallOptions = {}): Promise<void> {
    return this.transport.json({ method: 'DELETE', path: pathOf(batch), signal });
  }
}

import type { Batch, Job, JobEvent, JobState } from '@primalq/problems';
import { until } from './until';

// biome-ignore lint/suspicious/noExplicitAny: a test asserts a reply's shape rather than assumes it
export type Loose = any;

export interface Reply {
  status: number;
  headers: Headers;
  text: string;
  body: Loose;
}

export function ndjson(entries: readonly unknown[]): string {
  return entries.map((entry) => `${JSON.stringify(entry)}\n`).join('');
}

export const NDJSON = { 'content-type': 'application/x-ndjson' };

/** Plain HTTP, with none of the client library's retries, so that a test sees each reply as it is. */
export class ApiCaller {
  constructor(
    public url: string,
    private readonly key?: string,
  ) {}

  as(key: string): ApiCaller {
    return new ApiCaller(this.url, key);
  }

  /** A body that is not text or bytes is sent as JSON. */
  async call(
    method: string,
    path: string,
    body?: unknown,
    headers: Record<string, string> = {},
  ): Promise<Reply> {
    const isRaw = typeof body === 'string' || ArrayBuffer.isView(body);
    const response = await fetch(this.url + path, {
      method,
      body: isRaw ? (body as string) : JSON.stringify(body),
      headers: {
        ...(body === undefined ? {} : { 'content-type': 'application/json' }),
        ...(this.key === undefined ? {} : { authorization: `Bearer ${this.key}` }),
        ...headers,
      },
    });
    const text = await response.text();
    const isJson = /[/+]json/.test(response.headers.get('content-type') ?? '');
    return {
      status: response.status,
      headers: response.headers,
      text,
      body: isJson ? JSON.parse(text) : undefined,
    };
  }

  /** The body of a reply that must succeed. */
  async ok(method: string, path: string, body?: unknown, headers?: Record<string, string>): Promise<Loose> {
    const reply = await this.call(method, path, body, headers);
    if (reply.status >= 300) throw new Error(`${method} ${path} gave ${reply.status}: ${reply.text}`);
    return reply.body ?? reply.text;
  }

  submit(job: object): Promise<Job> {
    return this.ok('POST', '/v1/jobs', job);
  }

  submitBatch(jobs: readonly object[], fields: object = {}): Promise<Batch> {
    return this.ok('POST', '/v1/batches', { jobs, ...fields });
  }

  job(id: string, wait = 0): Promise<Job> {
    return this.ok('GET', `/v1/jobs/${id}?wait=${wait}`);
  }

  batch(id: string, wait = 0): Promise<Batch> {
    return this.ok('GET', `/v1/batches/${id}?wait=${wait}`);
  }

  jobIn(id: string, state: JobState): Promise<Job> {
    return until(`${id} to be ${state}`, () => this.job(id).then((job) => job.state === state && job));
  }

  async results(batchId: string, query = ''): Promise<Job[]> {
    const lines: string = await this.ok('GET', `/v1/batches/${batchId}/results${query}`);
    return lines
      .split('\n')
      .filter(Boolean)
      .map((line) => JSON.parse(line));
  }

  /** Every page of a list. */
  async all(path: string): Promise<Loose[]> {
    const items: Loose[] = [];
    for (let cursor: string | null = ''; cursor !== null; ) {
      const query: string = cursor && `${path.includes('?') ? '&' : '?'}cursor=${cursor}`;
      const page = await this.ok('GET', path + query, undefined, { accept: 'application/json' });
      items.push(...page.data);
      cursor = page.nextCursor;
    }
    return items;
  }

  events(jobId: string): Promise<JobEvent[]> {
    return this.all(`/v1/jobs/${jobId}/events?limit=10000`);
  }
}

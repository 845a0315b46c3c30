import type { Page, Problem, Result, SolveOptions, WorkerStatus } from '@primalq/problems';
import { Batches } from './batches';
import { JobError } from './errors';
import { hasEnded } from './follow';
import { Jobs } from './jobs';
import { type ClientOptions, Transport } from './transport';
import type { CallOptions, SolutionFor, SubmitOptions } from './types';
import { Deliveries, Webhooks } from './webhooks';

const FIRST_WAIT_SECONDS = 25;

/** The service's HTTP API. It needs only `fetch`, so it runs in Node and in browsers. */
export class PrimalqClient {
  readonly jobs: Jobs;
  readonly batches: Batches;
  readonly webhooks: Webhooks;
  readonly deliveries: Deliveries;
  private readonly transport: Transport;

  constructor(options: ClientOptions = {}) {
    this.transport = new Transport(options);
    this.jobs = new Jobs(this.transport);
    this.batches = new Batches(this.transport);
    this.webhooks = new Webhooks(this.transport);
    this.deliveries = new Deliveries(this.transport);
  }

  /** Submits one problem and waits for its result. Throws `JobError` if there is none. */
  async solve<Given extends Problem>(
    problem: Given,
    { signal, idempotencyKey, ...options }: SolveOptions<SolutionFor<Given>> & SubmitOptions = {},
  ): Promise<Result<SolutionFor<Given>>> {
    const submitted = await this.jobs.submit<Given>(
      { problem, options },
      { wait: FIRST_WAIT_SECONDS, idempotencyKey, signal },
    );
    const job = hasEnded(submitted) ? submitted : await this.jobs.wait(submitted, { signal });
    if (job.state === 'failed' || job.result === null) throw new JobError(job);
    return job.result;
  }

  async workers({ signal }: CallOptions = {}): Promise<readonly WorkerStatus[]> {
    return (await this.transport.json<Page<WorkerStatus>>({ path: '/v1/workers', signal })).data;
  }

  /** Resolves when the service can take jobs, and throws why not once the retries are used up. */
  async ready({ signal }: CallOptions = {}): Promise<void> {
    await this.transport.bytes({ path: '/readyz', signal });
  }
}

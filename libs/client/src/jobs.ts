import type {
  CheckpointView,
  Job,
  JobEvent,
  Page,
  Problem,
  Result,
  Solution,
  SolveOptions,
} from '@primalq/problems';
import { newIdempotencyKey, withFileAsText } from './encode';
import { followEvents, waitForEnd } from './follow';
import { route, type Transport } from './transport';
import type {
  CallOptions,
  EventOptions,
  JobEventFilter,
  JobFilter,
  JobRequest,
  Limits,
  PageOptions,
  ResultFormat,
  SolutionFor,
  SubmitOptions,
  WaitOptions,
} from './types';

/** A job's id, or the job itself, whose type then carries the shape of its solution along. */
export type JobRef<Answer = Solution> = string | Job<Answer>;

function pathOf(job: JobRef<unknown>): string {
  return route`/v1/jobs/${typeof job === 'string' ? job : job.id}`;
}

export class Jobs {
  constructor(private readonly transport: Transport) {}

  submit<Given extends Problem>(
    request: JobRequest<Given>,
    { wait, idempotencyKey = newIdempotencyKey(), signal }: SubmitOptions & WaitOptions = {},
  ): Promise<Job<SolutionFor<Given>>> {
    const headers = { 'idempotency-key': idempotencyKey };
    const json = withFileAsText(request);
    return this.transport.json({ method: 'POST', path: '/v1/jobs', query: { wait }, headers, json, signal });
  }

  get<Answer = Solution>(job: JobRef<Answer>, { wait, signal }: WaitOptions = {}): Promise<Job<Answer>> {
    return this.transport.json({ path: pathOf(job), query: { wait }, signal });
  }

  /** Resolves when the job has ended, however long that takes. */
  wait<Answer = Solution>(job: JobRef<Answer>, options: CallOptions = {}): Promise<Job<Answer>> {
    return waitForEnd(this.transport, pathOf(job), options);
  }

  list({ signal, ...query }: PageOptions & JobFilter = {}): Promise<Page<Job>> {
    return this.transport.json({ path: '/v1/jobs', query, signal });
  }

  /** The events so far and then the live ones, each once, until the job ends. It reconnects by itself. */
  events(job: JobRef<unknown>, options: EventOptions & JobEventFilter = {}): AsyncGenerator<JobEvent, void> {
    return followEvents(this.transport, pathOf(job), options);
  }

  listEvents(
    job: JobRef<unknown>,
    { signal, ...query }: PageOptions & JobEventFilter = {},
  ): Promise<Page<JobEvent>> {
    return this.transport.json({ path: `${pathOf(job)}/events`, query, signal });
  }

  checkpoint(job: JobRef<unknown>, { signal }: CallOptions = {}): Promise<CheckpointView> {
    return this.transport.json({ path: `${pathOf(job)}/checkpoint`, signal });
  }

  problem(
    job: JobRef<unknown>,
    { signal }: CallOptions = {},
  ): Promise<{ problem: Problem; options: SolveOptions }> {
    return this.transport.json({ path: `${pathOf(job)}/problem`, signal });
  }

  result<Answer = Solution>(job: JobRef<Answer>, { signal }: CallOptions = {}): Promise<Result<Answer>> {
    return this.transport.json({ path: `${pathOf(job)}/result`, signal });
  }

  /** The result as a file. */
  download(job: JobRef<unknown>, format: ResultFormat, { signal }: CallOptions = {}): Promise<Uint8Array> {
    const headers = { accept: '*/*' };
    return this.transport.bytes({ path: `${pathOf(job)}/result`, query: { format }, headers, signal });
  }

  /** Keeps the best solution so far. */
  cancel<Answer = Solution>(job: JobRef<Answer>, { signal }: CallOptions = {}): Promise<Job<Answer>> {
    return this.transport.json({ method: 'POST', path: `${pathOf(job)}/cancel`, signal });
  }

  pause<Answer = Solution>(job: JobRef<Answer>, { signal }: CallOptions = {}): Promise<Job<Answer>> {
    return this.transport.json({ method: 'POST', path: `${pathOf(job)}/pause`, signal });
  }

  /** Continues after a pause, a cancel or a limit; `options` gives the larger limits. */
  resume<Answer = Solution>(
    job: JobRef<Answer>,
    { options, signal }: CallOptions & { readonly options?: Limits } = {},
  ): Promise<Job<Answer>> {
    return this.transport.json({ method: 'POST', path: `${pathOf(job)}/resume`, json: { options }, signal });
  }

  delete(job: JobRef<unknown>, { signal }: CallOptions = {}): Promise<void> {
    return this.transport.json({ method: 'DELETE', path: pathOf(job), signal });
  }
}

import type { JobState, Problem, SolutionOf, SolveOptions, WebhookRequest } from '@primalq/problems';

/** The shape of solution that a problem's kind fixes. */
export type SolutionFor<Given extends Problem> = SolutionOf<Given['kind']>;

export interface FileUpload {
  readonly name?: string;
  /** Recognised from the name and the content if it is left out. */
  readonly format?: 'json' | 'mps' | 'lp' | 'jobshop' | 'flexible' | 'psplib' | 'roster' | 'csv' | 'xlsx';
  /** Bytes are sent as base64. */
  readonly content: string | Uint8Array;
  /** Of content that is a string. */
  readonly encoding?: 'utf8' | 'base64';
}

export type ResultFormat = 'json' | 'csv' | 'xlsx' | 'svg' | 'ics' | 'sol';

export interface Submission<Options = SolveOptions> {
  readonly name?: string;
  readonly options?: Options;
  /** From 1, which goes first, to 9. The default is 5. */
  readonly priority?: number;
  /** Any JSON, which comes back with the job. */
  readonly metadata?: unknown;
  readonly webhook?: WebhookRequest;
}

export type JobRequest<Given extends Problem = Problem> = Submission<SolveOptions<SolutionFor<Given>>> &
  (
    | { readonly problem: Given; readonly file?: undefined }
    | { readonly file: FileUpload; readonly problem?: undefined }
  );

/** Each entry is a job, or one line of JSON text that is sent as it is. */
export type JobSource = Iterable<JobRequest | string> | AsyncIterable<JobRequest | string>;

export interface BatchRequest extends Submission {
  /** An iterator can be read only once. Give an array, or a function that starts afresh, to allow retries. */
  readonly jobs: JobSource | (() => JobSource);
}

export type Limits = Pick<SolveOptions, 'timeLimit' | 'iterationLimit' | 'gap'>;

export interface CallOptions {
  /** Aborts the call. It does not cancel the job or the batch. */
  readonly signal?: AbortSignal;
}

export interface WaitOptions extends CallOptions {
  /** Holds the reply until the end, for at most this many seconds. */
  readonly wait?: number;
}

export interface SubmitOptions extends CallOptions {
  /** One is made for each call. Give your own to make a repeat safe across restarts of your program too. */
  readonly idempotencyKey?: string;
}

export interface EventOptions extends CallOptions {
  /** Starts after the event with this id. */
  readonly after?: number;
}

export interface JobEventFilter {
  /** False leaves out the `job.iteration` events, which are nearly all of a long solve's. */
  readonly iterations?: boolean;
}

export interface JobFilter {
  readonly state?: JobState;
  readonly batch?: string;
  /** False leaves the solutions out of the results. */
  readonly solutions?: boolean;
}

export interface PageOptions extends CallOptions {
  readonly cursor?: string | null;
  readonly limit?: number;
}

import type { KindName, Solution } from './kinds';
import type { Numeric } from './numbers/decimal';
import type { EngineName, Progress, Result } from './result';

export const JOB_STATES = ['queued', 'running', 'paused', 'completed', 'cancelled', 'failed'] as const;
export type JobState = (typeof JOB_STATES)[number];

export function hasEnded(state: JobState): boolean {
  return state === 'completed' || state === 'cancelled' || state === 'failed';
}

/** On the reply to a submission that has a webhook. */
export interface WebhookReceipt {
  /** The subscription. Null where only the jobs of a batch have webhooks. */
  readonly id: string | null;
  /** Where one had to be made. It is shown nowhere else. */
  readonly secret?: string;
}

export interface Job<Answer = Solution> {
  readonly id: string;
  readonly name: string | null;
  readonly batchId: string | null;
  readonly kind: KindName;
  readonly state: JobState;
  readonly priority: number;
  readonly progress: Progress;
  /** Null until the job ends, and for a job that ended before it had solved anything. */
  readonly result: Result<Answer> | null;
  readonly error: string | null;
  readonly metadata: unknown;
  readonly createdAt: string;
  readonly startedAt: string | null;
  readonly finishedAt: string | null;
  readonly webhook?: WebhookReceipt;
  /** On the reply to a submission: what the reader of a file passed over. */
  readonly warnings?: readonly string[];
}

export type JobCounts = Readonly<Record<JobState, number>>;

export interface Batch {
  readonly id: string;
  readonly name: string | null;
  readonly state: 'queued' | 'running' | 'paused' | 'completed';
  readonly total: number;
  readonly counts: JobCounts;
  readonly metadata: unknown;
  readonly createdAt: string;
  readonly startedAt: string | null;
  readonly finishedAt: string | null;
  readonly webhook?: WebhookReceipt;
  readonly warnings?: readonly string[];
}

export interface Page<Item> {
  readonly data: readonly Item[];
  readonly nextCursor: string | null;
}

export interface Iteration {
  readonly iteration: number;
  readonly engine: EngineName;
  readonly objective: Numeric | null;
  readonly bound: Numeric | null;
  readonly phase?: number;
  readonly pivotColumn?: number;
  readonly sourceRow?: number;
  readonly cycle?: 'stationary' | 'transition';
}

export type ResultSummary = Omit<Result, 'solution' | 'conflict'>;

interface JobEnd {
  readonly state: JobState;
  readonly result: ResultSummary | null;
  readonly error: string | null;
}

interface BatchFigures {
  readonly batchId: string;
  readonly total: number;
  readonly counts: JobCounts;
}

/** The data of each job event, beside its `jobId`. */
export interface JobEventData {
  'job.started': object;
  'job.resumed': { readonly fromIteration: number; readonly reason: 'request' | 'crash' | 'turn' };
  'job.paused': object;
  'job.iteration': Iteration;
  'job.improved': Progress;
  'job.progress': Progress;
  'job.checkpointed': { readonly iteration: number; readonly bytes: number };
  'checkpoint.damaged': { readonly fallback: 'previous' | 'start' };
  'job.completed': JobEnd;
  'job.cancelled': JobEnd;
  'job.failed': JobEnd;
  'events.skipped': { readonly count: number };
}

interface EventOf<Type, Data> {
  readonly id: number;
  readonly type: Type;
  readonly timestamp: string;
  readonly data: Data;
}

export type JobEvent = {
  [Type in keyof JobEventData]: EventOf<Type, { readonly jobId: string } & JobEventData[Type]>;
}[keyof JobEventData];

export type BatchEvent =
  | EventOf<'batch.progress' | 'batch.completed', BatchFigures>
  | EventOf<'events.skipped', { readonly batchId: string; readonly count: number }>;

export const WEBHOOK_EVENTS = [
  'job.started',
  'job.resumed',
  'job.paused',
  'job.iteration',
  'job.improved',
  'job.progress',
  'job.checkpointed',
  'checkpoint.damaged',
  'job.completed',
  'job.cancelled',
  'job.failed',
  'batch.progress',
  'batch.completed',
] as const;
export type WebhookEventType = (typeof WEBHOOK_EVENTS)[number];

export interface WebhookRequest {
  readonly url: string;
  /** `whsec_` and base64. One is made if it is not given. */
  readonly secret?: string;
  readonly events?: readonly WebhookEventType[];
  /** Seconds between progress messages about one job or batch; 1 by default. */
  readonly progressInterval?: number;
}

interface MessageOf<Type, Data> {
  readonly type: Type;
  readonly timestamp: string;
  readonly data: Data;
}

interface JobLabels {
  readonly jobId: string;
  readonly batchId: string | null;
  readonly name: string | null;
  /** Left out where it would make the message too large. */
  readonly metadata?: unknown;
}

type JobEndType = 'job.completed' | 'job.cancelled' | 'job.failed';
type PlainJobType = Exclude<keyof JobEventData, JobEndType | 'job.iteration' | 'events.skipped'>;

/** The body of a webhook. */
export type WebhookMessage =
  | { [Type in PlainJobType]: MessageOf<Type, JobLabels & JobEventData[Type]> }[PlainJobType]
  | MessageOf<
      'job.iteration',
      JobLabels & { readonly iterations: readonly Iteration[]; readonly skipped: number }
    >
  | MessageOf<
      JobEndType,
      JobLabels &
        Omit<JobEnd, 'result'> & {
          readonly result: Result | (ResultSummary & { readonly solutionUrl: string }) | null;
        }
    >
  | MessageOf<'batch.progress' | 'batch.completed', BatchFigures & Pick<JobLabels, 'name' | 'metadata'>>;

export interface Subscription {
  readonly id: string;
  readonly url: string;
  readonly events: readonly WebhookEventType[];
  readonly progressInterval: number;
  /** Set once the receiver has answered 410. */
  readonly disabledAt: string | null;
  /** Messages that were not queued because the receiver's backlog was full. */
  readonly dropped: number;
  readonly createdAt: string;
  /** Only on the reply that creates or rotates it. */
  readonly secret?: string;
}

export interface DeliveryAttempt {
  readonly at: string;
  /** The receiver's HTTP status; null where there was no answer. */
  readonly status: number | null;
  readonly error: string | null;
  readonly durationMs: number;
}

export interface Delivery {
  /** Sent as `webhook-id`. */
  readonly id: string;
  readonly webhookId: string;
  readonly url: string;
  readonly type: WebhookEventType;
  readonly jobId: string | null;
  readonly batchId: string | null;
  readonly state: 'pending' | 'delivered' | 'failed';
  readonly attempts: readonly DeliveryAttempt[];
  readonly createdAt: string;
  readonly nextAttemptAt: string | null;
}

export interface WorkerStatus {
  readonly id: string;
  readonly host: string;
  readonly pid: number;
  readonly threads: number;
  readonly busyThreads: number;
  /** The caller's own jobs that have been on a thread for more than a moment. */
  readonly jobs: readonly string[];
  readonly startedAt: string;
}

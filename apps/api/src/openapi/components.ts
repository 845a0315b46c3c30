import {
  closed,
  ENGINE_NAMES,
  JOB_STATES,
  KINDS,
  oneOf,
  optionsSchema,
  PROOFS,
  STATUSES,
  STOP_REASONS,
  WEBHOOK_EVENTS,
} from '@primalq/problems';
import { type TSchema, Type } from '@sinclair/typebox';
import {
  batchEnvelopeSchema,
  jobEnvelopeSchema,
  resumeSchema,
  rotationSchema,
  webhookSchema,
} from '../submissions/envelopes';

function ref(name: string): TSchema {
  return Type.Ref(`#/components/schemas/${name}`);
}

function orNull(schema: TSchema): TSchema {
  return Type.Union([schema, Type.Null()]);
}

function pageOf(name: string): TSchema {
  return closed({ data: Type.Array(ref(name)), nextCursor: orNull(Type.String()) });
}

const { Optional } = Type;
const [words, count] = [Type.String(), Type.Integer({ minimum: 0 })];
const time = Type.String({ format: 'date-time' });
const figure = Type.Union([Type.Number(), Type.String({ description: 'Beyond 2^53.' })]);
const standing = { objective: orNull(figure), bound: orNull(figure), gap: orNull(Type.Number()) };
const lifetime = { createdAt: time, startedAt: orNull(time), finishedAt: orNull(time) };
const receipt = {
  webhook: Optional(
    closed(
      { id: orNull(words), secret: Optional(words) },
      { description: 'Only on the reply to a submission.' },
    ),
  ),
  warnings: Optional(Type.Array(words, { description: 'Only on the reply to a submission.' })),
};

function kindComponents(suffix: 'Problem' | 'Solution'): Record<string, TSchema> {
  return Object.fromEntries(
    Object.entries(KINDS).map(([name, kind]) => [
      name[0].toUpperCase() + name.slice(1) + suffix,
      suffix === 'Problem' ? kind.schema : kind.solutionSchema,
    ]),
  );
}

const [problems, solutions] = [kindComponents('Problem'), kindComponents('Solution')];

const NAMED = {
  Problem: Type.Union(Object.keys(problems).map(ref)),
  Solution: Type.Union(Object.keys(solutions).map(ref)),
  Options: optionsSchema,
  SolveRequest: closed({ problem: ref('Problem'), options: ref('Options') }),
  JobRequest: jobEnvelopeSchema,
  BatchRequest: batchEnvelopeSchema,
  ResumeRequest: resumeSchema,
  WebhookRequest: webhookSchema,
  RotationRequest: rotationSchema,
  Result: closed({
    status: oneOf(STATUSES),
    stopReason: oneOf(STOP_REASONS),
    ...standing,
    proof: orNull(oneOf(PROOFS)),
    engine: oneOf(ENGINE_NAMES),
    solution: Optional(orNull(ref('Solution'))),
    conflict: Optional(Type.Array(words)),
    stats: closed({ iterations: count, solveMs: Type.Number(), resumes: count }),
  }),
  Job: closed({
    id: words,
    name: orNull(words),
    batchId: orNull(words),
    kind: oneOf(Object.keys(KINDS)),
    state: oneOf(JOB_STATES),
    priority: count,
    progress: closed({ iteration: count, ...standing }),
    result: orNull(ref('Result')),
    error: orNull(words),
    metadata: Type.Unknown(),
    ...lifetime,
    ...receipt,
  }),
  Batch: closed({
    id: words,
    name: orNull(words),
    state: oneOf(['queued', 'running', 'paused', 'completed']),
    total: count,
    counts: closed(Object.fromEntries(JOB_STATES.map((state) => [state, count]))),
    metadata: Type.Unknown(),
    ...lifetime,
    ...receipt,
  }),
  Event: closed({
    id: count,
    type: oneOf([...WEBHOOK_EVENTS, 'events.skipped']),
    timestamp: time,
    data: Type.Object(
      { jobId: Optional(words), batchId: Optional(words) },
      { description: 'The rest depends on the type.' },
    ),
  }),
  Checkpoint: closed({
    engine: oneOf(ENGINE_NAMES),
    iteration: count,
    tableau: Optional(
      Type.Object({
        rowNames: Type.Array(words),
        columnNames: Type.Array(words),
        rows: Type.Array(Type.Array(figure)),
        pivot: orNull(closed({ row: count, column: count })),
        phase: count,
      }),
    ),
  }),
  Subscription: closed({
    id: words,
    url: words,
    events: Type.Array(oneOf(WEBHOOK_EVENTS)),
    progressInterval: Type.Number(),
    disabledAt: orNull(time),
    dropped: count,
    createdAt: time,
    secret: Optional(Type.String({ description: 'Only on the reply that made it.' })),
  }),
  Delivery: closed({
    id: words,
    webhookId: words,
    url: words,
    type: oneOf(WEBHOOK_EVENTS),
    jobId: orNull(words),
    batchId: orNull(words),
    state: oneOf(['pending', 'delivered', 'failed']),
    attempts: Type.Array(
      closed({ at: time, status: orNull(count), error: orNull(words), durationMs: Type.Number() }),
    ),
    createdAt: time,
    nextAttemptAt: orNull(time),
  }),
  Worker: closed({
    id: words,
    host: words,
    pid: count,
    threads: count,
    busyThreads: count,
    jobs: Type.Array(words),
    startedAt: time,
  }),
  JobPage: pageOf('Job'),
  BatchPage: pageOf('Batch'),
  EventPage: pageOf('Event'),
  SubscriptionPage: pageOf('Subscription'),
  DeliveryPage: pageOf('Delivery'),
  WorkerPage: pageOf('Worker'),
  Health: closed({ status: Type.Literal('ok') }),
  Error: closed({
    type: words,
    title: words,
    status: count,
    detail: words,
    errors: Optional(Type.Array(closed({ path: words, message: words }))),
  }),
};

export type ComponentName = keyof typeof NAMED;

export const COMPONENTS: Record<string, TSchema> = { ...NAMED, ...problems, ...solutions };

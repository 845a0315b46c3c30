import { availableParallelism } from 'node:os';
import { DEFAULT_LIMITS, FaultList, type InputLimits } from '@primalq/problems';
import { asBytes, asDuration, asList, asOneOf, asText, asWhole, type Setting } from './setting-types';

function setting<Value>(
  variable: string,
  fallback: string | number,
  parse: (text: string) => Value,
  description: string,
  flag?: string,
): Setting<Value> {
  return { variable, fallback: String(fallback), parse, description, flag };
}

/** Each tenant's keys, from `tenant:key,...`. */
function asApiKeys(text: string): { tenant: string; key: string }[] {
  return asList(text).map((entry, index) => {
    const [, tenant, key] = /^([\w.-]{1,64}):(\S+)$/.exec(entry) ?? [];
    if (key === undefined)
      throw new Error(`entry ${index + 1} must be tenant:key, with a tenant of letters, digits, _ . or -`);
    return { tenant, key };
  });
}

function asPrefix(text: string): string {
  if (!/^[\w.-]{1,64}$/.test(text)) throw new Error('must be letters, digits, _ . or -');
  return text;
}

const positive = asWhole(1);

/** Read by the API and by workers. */
export const SHARED_SETTINGS = {
  redisUrl: setting(
    'REDIS_URL',
    '',
    asText,
    'The Redis to use: redis://, rediss://, redis+sentinel://, redis+cluster:// or unix://.',
    '--redis <url>',
  ),
  prefix: setting(
    'PRIMALQ_PREFIX',
    'primalq',
    asPrefix,
    'Starts every Redis key, so that services can share a Redis.',
    '--prefix <name>',
  ),
  shards: setting(
    'PRIMALQ_SHARDS',
    0,
    asWhole(0, 256),
    'Queues to spread jobs over, fixed at first use; 0 is one, or twelve on a cluster.',
  ),
  retentionMs: setting(
    'PRIMALQ_RETENTION',
    '7d',
    asDuration,
    'How long finished jobs, batches and deliveries are kept.',
    '--retention <time>',
  ),
  logLevel: setting(
    'PRIMALQ_LOG_LEVEL',
    'info',
    asOneOf('debug', 'info', 'warn', 'error', 'silent'),
    'The least level that is logged.',
    '--log-level <level>',
  ),
};

export const API_SETTINGS = {
  port: setting(
    'PORT',
    3000,
    asWhole(0, 65535),
    'The port to listen on; 0 takes a free one.',
    '--port <number>',
  ),
  host: setting(
    'HOST',
    '127.0.0.1',
    asText,
    'The address to listen on. Any but loopback needs API keys.',
    '--host <address>',
  ),
  apiKeys: setting('PRIMALQ_API_KEYS', '', asApiKeys, 'Who may call, as tenant:key,...'),
  publicUrl: setting(
    'PRIMALQ_PUBLIC_URL',
    '',
    asText,
    'The URL that users reach the API at, for links in webhooks.',
    '--public-url <url>',
  ),
  replicas: setting(
    'PRIMALQ_WAIT_FOR_REPLICAS',
    0,
    asWhole(0),
    'Replicas that must hold a submission before it is accepted.',
  ),
  webhookAllowList: setting(
    'PRIMALQ_WEBHOOK_ALLOW',
    '',
    asList,
    'Private hosts or CIDR ranges that webhooks may reach when the API listens beyond loopback.',
  ),
  maxWebhookBacklog: setting(
    'PRIMALQ_WEBHOOK_BACKLOG',
    250_000,
    positive,
    'Undelivered messages for one receiver, beyond which new ones are dropped and counted.',
  ),
  requestsPerSecond: setting(
    'PRIMALQ_RATE_LIMIT',
    2000,
    positive,
    'Requests a second for each tenant, when there are API keys.',
  ),
  maxQueuedJobs: setting('PRIMALQ_MAX_QUEUED_JOBS', 2_000_000, positive, 'Unfinished jobs for each tenant.'),
  maxBodyBytes: setting(
    'PRIMALQ_MAX_BODY',
    '128MB',
    asBytes,
    'One JSON body, one file or one NDJSON line, as sent.',
  ),
  maxUploadBytes: setting('PRIMALQ_MAX_UPLOAD', '8GB', asBytes, 'One NDJSON upload, after gunzip.'),
  maxBatchLength: setting('PRIMALQ_MAX_BATCH_LENGTH', 1_000_000, positive, 'Jobs in one batch.'),
};

/** Read by the API and by the commands that solve in their own process. */
export const LIMIT_SETTINGS: { [Name in keyof InputLimits]: Setting<number> } = {
  unpackedBytes: setting(
    'PRIMALQ_MAX_UNPACKED',
    `${DEFAULT_LIMITS.unpackedBytes / 2 ** 20}MB`,
    asBytes,
    'One body or file, after gunzip.',
  ),
  nesting: setting(
    'PRIMALQ_MAX_NESTING',
    DEFAULT_LIMITS.nesting,
    asWhole(8, 1000),
    'Depth of JSON arrays and objects.',
  ),
  variables: setting(
    'PRIMALQ_MAX_VARIABLES',
    DEFAULT_LIMITS.variables,
    positive,
    'Variables, shifts, assignment options or roster cells in one problem.',
  ),
  nonzeros: setting(
    'PRIMALQ_MAX_NONZEROS',
    DEFAULT_LIMITS.nonzeros,
    positive,
    'Coefficients in one problem.',
  ),
  tasks: setting('PRIMALQ_MAX_TASKS', DEFAULT_LIMITS.tasks, positive, 'Tasks in one problem.'),
  digits: setting('PRIMALQ_MAX_DIGITS', DEFAULT_LIMITS.digits, asWhole(20), 'Digits of one number.'),
  exponent: setting(
    'PRIMALQ_MAX_EXPONENT',
    DEFAULT_LIMITS.exponent,
    asWhole(20),
    "Size of one number's power of ten.",
  ),
  timeLimit: setting(
    'PRIMALQ_MAX_TIME_LIMIT',
    DEFAULT_LIMITS.timeLimit,
    positive,
    'The largest timeLimit, in seconds.',
  ),
};

export const WORKER_SETTINGS = {
  threads: setting(
    'PRIMALQ_THREADS',
    availableParallelism(),
    asWhole(1, 1024),
    'Solving threads in one worker process.',
    '--threads <count>',
  ),
  threadMemoryBytes: setting(
    'PRIMALQ_THREAD_MEMORY',
    '2GB',
    asBytes,
    "One thread's heap. An engine keeps its own data within half of it.",
    '--thread-memory <size>',
  ),
  lockMs: setting('PRIMALQ_LOCK_DURATION', '5s', asDuration, 'How long a silent worker keeps its jobs.'),
  turnMs: setting(
    'PRIMALQ_TURN',
    '2s',
    asDuration,
    'How long a long solve runs before it gives way to another that waits.',
  ),
  unresponsiveMs: setting(
    'PRIMALQ_UNRESPONSIVE_AFTER',
    '60s',
    asDuration,
    'How long a solve may go without a sign of life before it fails.',
  ),
  keptIterations: setting(
    'PRIMALQ_KEPT_ITERATIONS',
    250_000,
    asWhole(10_000),
    "How many of a job's latest iterations stay in its event log.",
  ),
  retryDelaysMs: setting(
    'PRIMALQ_WEBHOOK_RETRIES',
    '5s,5m,30m,2h,5h,10h,14h,20h,24h',
    (text) => asList(text).map(asDuration),
    'The waits between attempts at a webhook.',
  ),
  webhookTimeoutMs: setting(
    'PRIMALQ_WEBHOOK_TIMEOUT',
    '15s',
    asDuration,
    'How long a receiver has to answer.',
  ),
  metricsPort: setting(
    'PRIMALQ_METRICS_PORT',
    0,
    asWhole(0, 65535),
    "Serves this worker's /metrics and /healthz; 0 is off.",
    '--metrics-port <number>',
  ),
  metricsHost: setting('PRIMALQ_METRICS_HOST', '127.0.0.1', asText, "The address for this worker's metrics."),
};

export type SettingTable = Record<string, Setting<unknown>>;
export type ValuesOf<Table extends SettingTable> = {
  readonly [Name in keyof Table]: ReturnType<Table[Name]['parse']>;
};

/** Throws an `InputError` that names every bad variable. Values are left out, since some are secrets. */
export function readSettings<Table extends SettingTable>(
  table: Table,
  environment: Record<string, string | undefined> = process.env,
): ValuesOf<Table> {
  const faults = new FaultList();
  const values: Record<string, unknown> = {};
  for (const [name, { variable, fallback, parse }] of Object.entries(table)) {
    try {
      values[name] = parse(environment[variable]?.trim() || fallback);
    } catch (error) {
      faults.add(variable, (error as Error).message);
    }
  }
  faults.throwIfAny();
  return values as ValuesOf<Table>;
}

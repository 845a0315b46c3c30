import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import {
  API_SETTINGS,
  LIMIT_SETTINGS,
  readSettings,
  SHARED_SETTINGS,
  WORKER_SETTINGS,
} from '@primalq/runtime';
import { findRedis } from '../redis/find-redis';
import { privateRedisUrl, startPrivateRedis } from '../redis/private-redis';
import { claimDataFolder } from './data-folder';
import { forkProgram } from './fork-program';
import type { Log } from './log';
import { SERVE_SETTINGS } from './serve-settings';
import { Supervised } from './supervise';

export interface Stack {
  readonly url: string;
  /** Null where the Redis is not ours. */
  readonly dataFolder: string | null;
  /** The threads of each worker. */
  readonly threads: readonly number[];
  readonly needsKey: boolean;
  stop(): Promise<void>;
}

/** Starts the whole service as `environment` describes it. If that fails or is aborted, nothing is left running. */
export async function startStack(
  environment: NodeJS.ProcessEnv,
  log: Log,
  signal: AbortSignal,
): Promise<Stack> {
  const settings = readSettings(
    { ...SERVE_SETTINGS, ...SHARED_SETTINGS, ...API_SETTINGS, ...WORKER_SETTINGS, ...LIMIT_SETTINGS },
    environment,
  );
  const threads = environment.PRIMALQ_THREADS?.trim()
    ? new Array<number>(settings.workers).fill(settings.threads)
    : divideCores(availableParallelism(), settings.workers);
  const dataFolder = settings.redisUrl === '' ? resolve(settings.dataFolder) : null;

  const release = dataFolder === null ? undefined : await claimDataFolder(dataFolder);
  let redis: Supervised | undefined;
  const programs: Supervised[] = [];
  const stop = async (): Promise<void> => {
    // Redis goes last, because workers save their checkpoints as they stop.
    await Promise.all(programs.map((program) => program.stop()));
    await redis?.stop();
    release?.();
  };

  signal.addEventListener('abort', stop);
  try {
    const shared = { ...environment };
    if (dataFolder !== null) {
      const program = await findRedis(
        (message) => log({ source: 'redis', level: 'info', message }),
        environment,
      );
      signal.throwIfAborted();
      redis = new Supervised('redis', (stopping) => startPrivateRedis(program, dataFolder, stopping), log);
      await redis.started;
      shared.REDIS_URL = privateRedisUrl(dataFolder);
    }
    signal.throwIfAborted();

    let url = '';
    const startApi = async (stopping: AbortSignal): ReturnType<typeof forkProgram> => {
      // A port that was picked freely must stay the same over restarts.
      const port = url !== '' && settings.port === 0 ? new URL(url).port : String(settings.port);
      const api = await forkProgram(
        { file: 'api', name: 'api', environment: { ...shared, PORT: port } },
        log,
        stopping,
      );
      url = api.url as string;
      return api;
    };
    programs.push(new Supervised('api', startApi, log));

    threads.forEach((count, index) => {
      const name = threads.length === 1 ? 'worker' : `worker-${index + 1}`;
      const own = {
        PRIMALQ_THREADS: String(count),
        PRIMALQ_METRICS_PORT: String(settings.metricsPort && settings.metricsPort + index),
      };
      const worker = { file: 'worker', name, environment: { ...shared, ...own } } as const;
      programs.push(new Supervised(name, (stopping) => forkProgram(worker, log, stopping), log));
    });
    await Promise.all(programs.map((program) => program.started));
    return { url, dataFolder, threads, needsKey: settings.apiKeys.length > 0, stop };
  } catch (error) {
    await stop();
    throw error;
  } finally {
    signal.removeEventListener('abort', stop);
  }
}

/** As evenly as they go, and at least one each. */
function divideCores(cores: number, workers: number): number[] {
  return Array.from({ length: workers }, (_, index) => Math.max(1, Math.ceil((cores - index) / workers)));
}

import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { InputError, type Result, type SolveRequest, withDefaults } from '@primalq/problems';
import { programPath } from '../program-path';
import type { ThreadMessage, ThreadTask } from './thread-messages';
import { now, type RunListeners } from './watch-run';

/** How long a HiGHS step that shows no sign of life may hold up a stop or the time limit. */
const SILENCE_PATIENCE_MS = 750;
const START_ALLOWANCE_MS = 3000;
const WATCHDOG_INTERVAL_MS = 50;
const IDLE_LIFE_MS = 10_000;

/** Threads between solves, with the timers that end them. They do not keep the process alive. */
const idleThreads = new Map<Worker, NodeJS.Timeout>();

function takeThread(): Worker {
  const [[thread, timer] = []] = idleThreads;
  // Flags of the caller's, such as --input-type or a loader, are not for this file.
  if (thread === undefined) return new Worker(programPath('solve-thread'), { execArgv: [] });
  clearTimeout(timer);
  idleThreads.delete(thread);
  thread.ref();
  return thread;
}

function releaseThread(thread: Worker): void {
  const end = (): void => {
    idleThreads.delete(thread);
    void thread.terminate();
  };
  thread.unref();
  if (idleThreads.size >= availableParallelism()) end();
  else idleThreads.set(thread, setTimeout(end, IDLE_LIFE_MS).unref());
}

/** Continues a solve on another thread. `standing` is its answer so far. */
export function runInThread(
  request: SolveRequest,
  checkpoint: Uint8Array | undefined,
  standing: Result,
  { signal, onProgress, onCheckpoint }: RunListeners & { readonly signal?: AbortSignal },
): Promise<Result> {
  if (checkpoint !== undefined) onCheckpoint?.(checkpoint);
  const thread = takeThread();
  const stopFlag = new Int32Array(new SharedArrayBuffer(4));
  let latest = standing;
  let heardAt = now() + START_ALLOWANCE_MS;
  const timeLimitMs = withDefaults(request.options).timeLimit * 1000;

  return new Promise((resolve, reject) => {
    const settle = (outcome: () => void, isThreadFree: boolean): void => {
      clearInterval(watchdog);
      signal?.removeEventListener('abort', askToStop);
      thread.off('message', onMessage);
      if (isThreadFree) releaseThread(thread.off('error', fail));
      else void thread.terminate();
      outcome();
    };
    const fail = (error: unknown): void => settle(() => reject(error), false);
    const askToStop = (): void => void Atomics.store(stopFlag, 0, 1);
    const watchdog = setInterval(() => {
      const silentMs = now() - heardAt;
      if (latest.engine !== 'highs' || silentMs < SILENCE_PATIENCE_MS) return;
      const stats = { ...latest.stats, solveMs: Math.round(latest.stats.solveMs + silentMs) };
      if (!signal?.aborted && stats.solveMs < timeLimitMs) return;
      settle(
        () => resolve({ ...latest, stats, stopReason: signal?.aborted ? 'cancelled' : 'timeLimit' }),
        false,
      );
    }, WATCHDOG_INTERVAL_MS);
    const receive = (message: ThreadMessage): void => {
      heardAt = now();
      if (message.type === 'progress') {
        const { engine, iteration, solveMs } = message.progress;
        latest = { ...latest, engine, stats: { ...latest.stats, iterations: iteration, solveMs } };
        onProgress?.(message.progress);
      } else if (message.type === 'checkpoint') onCheckpoint?.(message.checkpoint);
      else if (message.type === 'standing') latest = message.result;
      else if (message.type === 'done') settle(() => resolve(message.result), true);
      else settle(() => reject(new InputError(message.faults)), true);
    };
    const onMessage = (message: ThreadMessage): void => {
      try {
        receive(message);
      } catch (error) {
        fail(error);
      }
    };

    thread.on('message', onMessage).on('error', fail);
    const { resumes } = standing.stats;
    const wantsCheckpoints = onCheckpoint !== undefined;
    thread.postMessage({ request, checkpoint, resumes, wantsCheckpoints, stopFlag } satisfies ThreadTask);
    if (signal?.aborted) askToStop();
    else signal?.addEventListener('abort', askToStop);
  });
}

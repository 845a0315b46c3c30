import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { InputError, type Result, type SolveRequest } from '@primalq/problems';
import { programPath } from '../program-path';
import type { ThreadMessage, ThreadTask } from './thread-messages';
import type { RunListeners } from './watch-run';

/** How long a HiGHS step that shows no sign of life may hold up a stop. */
const STOP_PATIENCE_MS = 750;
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

/** Continues a solve on another thread. `standing` is its answer as of `checkpoint`. */
export function runInThread(
  request: SolveRequest,
  checkpoint: Uint8Array,
  standing: Result,
  { signal, onProgress, onCheckpoint }: RunListeners & { readonly signal?: AbortSignal },
): Promise<Result> {
  onCheckpoint?.(checkpoint);
  const thread = takeThread();
  const stopFlag = new Int32Array(new SharedArrayBuffer(4));
  let latest = standing;
  let patience: NodeJS.Timeout | undefined;

  return new Promise((resolve, reject) => {
    const settle = (outcome: () => void, isThreadFree: boolean): void => {
      clearTimeout(patience);
      signal?.removeEventListener('abort', askToStop);
      thread.off('message', onMessage);
      if (isThreadFree) releaseThread(thread.off('error', fail));
      else void thread.terminate();
      outcome();
    };
    const fail = (error: unknown): void => settle(() => reject(error), false);
    const askToStop = (): void => {
      Atomics.store(stopFlag, 0, 1);
      patience = setTimeout(() => {
        if (latest.engine === 'highs') settle(() => resolve(latest), false);
        else patience?.refresh();
      }, STOP_PATIENCE_MS);
    };
    const receive = (message: ThreadMessage): void => {
      patience?.refresh();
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

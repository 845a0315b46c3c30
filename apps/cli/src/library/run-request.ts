import { InputError, type Result, type SolveRequest } from '@primalq/problems';
import { CheckpointError, type SolveRun } from '@primalq/solver';
import { now, type RunListeners, WatchedRun } from './watch-run';

export interface RunControls extends RunListeners {
  /** Aborting stops the solve, which then gives the best so far with `stopReason: "cancelled"`. */
  readonly signal?: AbortSignal;
  /** Continues from bytes that `onCheckpoint` gave for the same problem, method, seed and start. */
  readonly checkpoint?: Uint8Array;
}

/** Most solves end within this, which is about what starting a thread costs. */
const FIRST_MOMENTS_MS = 80;

/**
 * Solves on the calling thread at first. A solve that goes on moves to another thread through its
 * checkpoint, so that the caller's timers, signals and requests are served meanwhile.
 */
export async function runRequest(request: SolveRequest, controls: RunControls): Promise<Result> {
  const { signal, checkpoint } = controls;
  const staysHere = controls.onTableau !== undefined;
  let heldAt = 0;
  const mayGoOn = (run: SolveRun, midStep: boolean): boolean => {
    if (signal?.aborted) return false;
    if (staysHere) return midStep || now() < heldAt;
    // One step of HiGHS can take minutes.
    return run.engineName !== 'highs' && now() < heldAt;
  };

  const watched = open(() => new WatchedRun(request, { checkpoint }, controls, mayGoOn));
  const { run } = watched;
  let moving: { checkpoint: Uint8Array; standing: Result };
  try {
    do {
      await new Promise(setImmediate);
      heldAt = now() + FIRST_MOMENTS_MS;
      const stopReason = signal?.aborted ? 'cancelled' : await run.advance();
      if (stopReason !== null || signal?.aborted) return watched.finish(stopReason ?? 'cancelled');
    } while (staysHere);
    moving = { checkpoint: run.checkpoint(), standing: run.result('cancelled') };
  } finally {
    run.dispose();
  }

  const { runInThread } = await import('./run-in-thread');
  return runInThread(request, moving.checkpoint, moving.standing, controls);
}

function open(create: () => WatchedRun): WatchedRun {
  try {
    return create();
  } catch (error) {
    throw error instanceof CheckpointError ? InputError.at('checkpoint', error.message) : error;
  }
}

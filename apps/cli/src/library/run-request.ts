import { InputError, type Result, type SolveRequest, type StopReason } from '@primalq/problems';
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
  const isTraced = controls.onTableau !== undefined;
  let heldAt = 0;
  let wasCutShort = false;
  const mayGoOn = (run: SolveRun, midStep: boolean): boolean => {
    if (signal?.aborted || mayBlock(run)) return false;
    if (now() < heldAt || (isTraced && midStep)) return true;
    wasCutShort ||= midStep;
    return false;
  };

  const watched = open(() => new WatchedRun(request, { checkpoint }, controls, mayGoOn));
  const { run } = watched;
  let moving: { checkpoint: Uint8Array | undefined; standing: Result };
  try {
    let stopReason: StopReason | null = null;
    do {
      await new Promise(setImmediate);
      heldAt = now() + FIRST_MOMENTS_MS;
      if (!signal?.aborted && !mayBlock(run)) stopReason = await run.advance();
    } while (isTraced && stopReason === null && !signal?.aborted && !mayBlock(run));

    // The search for a small conflict cannot be saved, so one that was cut short is done again.
    const isRedone = wasCutShort && stopReason === 'proved' && run.result(stopReason).status === 'infeasible';
    if (signal?.aborted || (stopReason !== null && !isRedone))
      return watched.finish(stopReason ?? 'cancelled');
    moving = { checkpoint: isRedone ? checkpoint : run.checkpoint(), standing: run.result('cancelled') };
  } finally {
    run.dispose();
  }

  const { runInThread } = await import('./run-in-thread');
  return runInThread(request, moving.checkpoint, moving.standing, controls);
}

/** One step of HiGHS can take minutes. */
function mayBlock(run: SolveRun): boolean {
  return run.engineName === 'highs';
}

function open(create: () => WatchedRun): WatchedRun {
  try {
    return create();
  } catch (error) {
    throw error instanceof CheckpointError ? InputError.at('checkpoint', error.message) : error;
  }
}

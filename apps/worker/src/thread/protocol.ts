import type { EngineName } from '@primalq/problems';
import type { ClaimedJob, Dispatch } from '@primalq/store';

/**
 * A solving thread never returns to its event loop during a job, so it is steered through shared memory.
 * These are the places in that `Int32Array`.
 */
export const Signal = {
  /** A `StopRequest`, written by the main thread. */
  stop: 0,
  /** The position in its pack of the job being solved. */
  currentJob: 1,
  /** Dispatches that Redis has not confirmed yet. */
  unsaved: 2,
  /** Rises while the thread is alive. */
  pulses: 3,
} as const;

export const SIGNAL_COUNT = Object.keys(Signal).length;

/** `whenCheap` waits for a moment at which the engine loses little or nothing. */
export const StopRequest = { none: 0, whenCheap: 1, now: 2 } as const;

export interface ThreadSetup {
  readonly signals: Int32Array;
  readonly memoryBytes: number;
  readonly keptIterations: number;
  readonly turnMs: number;
}

export interface PackedJob extends ClaimedJob {
  /** The latest first. */
  readonly checkpoints: readonly Uint8Array[];
}

/** From the thread to the main thread. */
export interface ThreadMessage extends Dispatch {
  /** The job that has settled in for a long solve and now has the thread to itself. */
  readonly longJobId?: string;
  readonly finished: readonly { readonly engine: EngineName; readonly solveMs: number }[];
}

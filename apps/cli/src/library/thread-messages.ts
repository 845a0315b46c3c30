import type { Fault, Result, SolveRequest } from '@primalq/problems';
import type { SolveProgress } from './watch-run';

export interface ThreadTask {
  readonly request: SolveRequest;
  readonly checkpoint: Uint8Array | undefined;
  readonly resumes: number;
  readonly wantsCheckpoints: boolean;
  /** Shared, since a thread that is solving reads no messages. Its one entry becomes 1 to ask for a stop. */
  readonly stopFlag: Int32Array;
}

export type ThreadMessage =
  | { readonly type: 'progress'; readonly progress: SolveProgress }
  | { readonly type: 'checkpoint'; readonly checkpoint: Uint8Array }
  /** The answer to give if the thread has to be ended in the middle of a step. */
  | { readonly type: 'standing'; readonly result: Result }
  | { readonly type: 'done'; readonly result: Result }
  | { readonly type: 'refused'; readonly faults: readonly Fault[] };

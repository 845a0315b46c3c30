import type { Result, SolveRequest } from '@primalq/problems';
import { type RunHost, type RunSetup, SolveRun } from './solve-run';

/** Runs to the end in one go. A stop by the host's `onPulse` counts as a cancel. */
export async function solveRequest(request: SolveRequest, host: RunHost, setup?: RunSetup): Promise<Result> {
  const run = new SolveRun(request, host, setup);
  try {
    return run.result((await run.advance()) ?? 'cancelled');
  } finally {
    run.dispose();
  }
}

import {
  makeRequest,
  type Result,
  type SolveOptions,
  type TasksProblem,
  type TasksSolution,
  validateProblem,
} from '@primalq/problems';
import { SolveRun } from '../../run/solve-run';

/** A clock that stands still leaves the iteration limit as the only one. */
export const stillHost = { now: () => 0 };

export function startRun(
  problem: TasksProblem,
  options: SolveOptions = {},
  checkpoint?: Uint8Array,
): SolveRun {
  return new SolveRun(makeRequest(validateProblem(problem), options), stillHost, { checkpoint });
}

export async function finishRun(run: SolveRun): Promise<Result<TasksSolution>> {
  return run.result((await run.advance()) ?? 'cancelled') as Result<TasksSolution>;
}

export function solve(problem: TasksProblem, options: SolveOptions = {}): Promise<Result<TasksSolution>> {
  return finishRun(startRun(problem, options));
}

/** Stops at each of the iteration counts in turn, and goes on from nothing but the checkpoint. */
export async function solveInLegs(
  problem: TasksProblem,
  stops: readonly number[],
  options: SolveOptions = {},
) {
  let checkpoint: Uint8Array | undefined;
  const results: Result<TasksSolution>[] = [];
  for (const iterationLimit of [...stops, options.iterationLimit ?? null]) {
    const run = startRun(problem, { ...options, iterationLimit }, checkpoint);
    results.push(await finishRun(run));
    checkpoint = run.checkpoint();
  }
  return results;
}

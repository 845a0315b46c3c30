import {
  makeRequest,
  type Result,
  type RosterProblem,
  type RosterSolution,
  type SolveOptions,
} from '@primalq/problems';
import { type RunSetup, SolveRun } from '../../run/solve-run';

export interface RosterRun {
  result: Result<RosterSolution>;
  checkpoint: Uint8Array;
  /** The objective and the bound at each iteration. */
  trail: string[];
}

/** Solves with a clock that stands still, so that only iterations limit it. */
export async function runRoster(
  problem: RosterProblem,
  options: SolveOptions = {},
  setup?: RunSetup,
): Promise<RosterRun> {
  const trail: string[] = [];
  const request = makeRequest(problem, { iterationLimit: 100_000, ...options });
  const figures = (_key: string, value: unknown) => (typeof value === 'bigint' ? String(value) : value);
  const onIteration = (...event: unknown[]) => trail.push(JSON.stringify(event, figures));
  const run = new SolveRun(request, { now: () => 0, onIteration }, setup);
  const result = run.result((await run.advance()) ?? 'cancelled') as Result<RosterSolution>;
  return { result, checkpoint: run.checkpoint(), trail };
}

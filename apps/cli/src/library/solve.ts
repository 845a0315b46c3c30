import {
  makeRequest,
  type SolveOptions as PlainOptions,
  type Problem,
  type Result,
  type Solution,
  type SolutionOf,
  type Verification,
  validateOptions,
  validateProblem,
  verifyResult,
} from '@primalq/problems';
import { type RunControls, runRequest } from './run-request';

export type SolveOptions<Answer = Solution> = PlainOptions<Answer> & RunControls;

/**
 * Solves in this process. A long solve moves to a thread, so the event loop stays free.
 * Rejects with `InputError` for a bad problem, option or checkpoint.
 */
export async function solve<Given extends Problem>(
  problem: Given,
  {
    signal,
    checkpoint,
    onProgress,
    onCheckpoint,
    onTableau,
    ...options
  }: SolveOptions<SolutionOf<Given['kind']>> = {},
): Promise<Result<SolutionOf<Given['kind']>>> {
  // A copy, so that the caller may change its problem for the next solve while this one runs.
  const request = structuredClone(makeRequest(validateProblem(problem), validateOptions(options)));
  const result = await runRequest(request, { signal, checkpoint, onProgress, onCheckpoint, onTableau });
  return result as Result<SolutionOf<Given['kind']>>;
}

/** Checks a result's solution and objective against the problem, without any solver. */
export function verify(problem: Problem, result: Partial<Result>): Verification {
  return verifyResult(validateProblem(problem), result);
}

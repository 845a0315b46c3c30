import type { Iteration, JobEvent, LinearProblem, SolveOptions, SolveRequest } from '@primalq/problems';
import { toNumeric } from '@primalq/problems';
import { SolveRun } from '@primalq/solver';
import { longSolveProblem } from './long-solve';

/** Solved in one iteration or two. Its optimum is `optimum`. */
export function tinyJob(optimum = 7) {
  const problem: LinearProblem = {
    kind: 'linear',
    sense: 'max',
    variables: [{ id: 'x' }, { id: 'y' }],
    objective: { x: 1, y: 1 },
    constraints: [{ terms: { x: 2, y: 2 }, max: 2 * optimum + 1 }],
  };
  return { problem };
}

/** Iterates until a limit stops it. */
export function longJob(options: SolveOptions = {}, seed = 1): SolveRequest {
  return { problem: longSolveProblem(seed), options: { method: 'primal', timeLimit: 600, ...options } };
}

export function iterationsIn(events: readonly JobEvent[]): Iteration[] {
  return events.flatMap(({ type, data: { jobId: _jobId, ...data } }) =>
    type === 'job.iteration' ? [data as Iteration] : [],
  );
}

export function typesIn(events: readonly JobEvent[], ...kept: string[]): string[] {
  return events.map(({ type }) => type).filter((type) => kept.includes(type));
}

/** The same request solved in this process with no break, for the service to be compared with. */
export async function unbrokenRun(request: SolveRequest) {
  const iterations: Iteration[] = [];
  const run = new SolveRun(request, {
    now: () => 0,
    onIteration: (engine, objective, bound, cut) =>
      iterations.push({
        iteration: iterations.length + 1,
        engine,
        objective: objective === null ? null : toNumeric(objective),
        bound: bound === null ? null : toNumeric(bound),
        ...(cut && {
          phase: cut.phase,
          pivotColumn: cut.pivotColumn,
          sourceRow: cut.sourceRow,
          cycle: cut.isTransition ? ('transition' as const) : ('stationary' as const),
        }),
      }),
  });
  const { stats, ...answer } = run.result((await run.advance()) ?? 'cancelled');
  return { answer, iterations, iterationCount: stats.iterations, tableau: run.tableau() };
}

import { type ChildProcess, fork } from 'node:child_process';
import type { Problem } from '@primalq/problems';
import { warmUpProblems } from './families';
import { type Attempt, SOLVERS, type Solver, type SolverName } from './solvers';

export const LANE_FLAG = '--as-lane';
/** A solver that is this far past its time limit is killed. */
const GRACE_MS = 2000;
const WARM_UP_SECONDS = 1;

export interface Task {
  readonly solver: SolverName;
  readonly problem: Problem;
  readonly seconds: number;
}

export type Reply = Attempt | { readonly missing: string };

/** A child process that solves one task at a time. It is this same program, started with `LANE_FLAG`. */
export class Lane {
  private child: ChildProcess | undefined;

  run(task: Task): Promise<Reply> {
    this.child ??= fork(__filename, [LANE_FLAG]);
    const { child } = this;
    return new Promise((resolve) => {
      let deadline: NodeJS.Timeout | undefined;
      const finish = (reply: Reply): void => {
        clearTimeout(deadline);
        child.removeAllListeners('message').removeAllListeners('exit');
        resolve(reply);
      };
      child.on('message', (message: Reply | 'started') => {
        if (message !== 'started') finish(message);
        else deadline = setTimeout(() => child.kill('SIGKILL'), 1000 * task.seconds + GRACE_MS);
      });
      child.on('exit', () => {
        this.child = undefined;
        finish({ ms: 1000 * task.seconds, optimum: null });
      });
      child.send(task);
    });
  }

  close(): void {
    this.child?.kill();
  }
}

export function serveAsLane(): void {
  const solvers = new Map<SolverName, Solver>();
  process.on('message', async ({ solver: name, problem, seconds }: Task) => {
    let solver = solvers.get(name);
    if (solver === undefined) {
      try {
        solver = await SOLVERS[name]();
      } catch (error) {
        process.send?.({ missing: String(error).split('\n')[0] });
        return;
      }
      for (const warmUp of warmUpProblems()) await solver(warmUp, WARM_UP_SECONDS);
      solvers.set(name, solver);
    }
    await new Promise((sent) => process.send?.('started', sent));
    process.send?.(await solver(problem, seconds));
  });
}

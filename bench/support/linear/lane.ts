import { type ChildProcess, fork } from 'node:child_process';
import type { Problem } from '@primalq/problems';
import { warmUpProblems } from './families';
import { type Attempt, SOLVERS, type Solver, type SolverName } from './solvers';

export const LANE_FLAG = '--as-lane';
/** A solver that is this far past its time limit is killed. */
const GRACE_MS = 2000;
const WARM_UP_LIMIT_SECONDS = 1;

export interface Task {
  readonly solver: SolverName;
  readonly problem: Problem;
  readonly seconds: number;
  /** Before its first task, a solver works on other problems for this long, and on one at least. */
  readonly warmUpSeconds: number;
}

export type Reply = Attempt | { readonly missing: string };

/**
 * Solves one task at a time, in this same program started with `LANE_FLAG`. Each solver has a process of its own,
 * so that none pays for another's garbage.
 */
export class Lane {
  private readonly children = new Map<SolverName, ChildProcess>();

  run(task: Task): Promise<Reply> {
    const child = this.children.get(task.solver) ?? fork(__filename, [LANE_FLAG]);
    this.children.set(task.solver, child);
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
        this.children.delete(task.solver);
        finish({ ms: 1000 * task.seconds, optimum: null });
      });
      child.send(task);
    });
  }

  close(): void {
    for (const child of this.children.values()) child.kill();
  }
}

export function serveAsLane(): void {
  let solver: Solver | undefined;
  process.on('message', async ({ solver: name, problem, seconds, warmUpSeconds }: Task) => {
    if (solver === undefined) {
      try {
        solver = await SOLVERS[name]();
      } catch (error) {
        process.send?.({ missing: String(error).split('\n')[0] });
        return;
      }
      const warmAt = performance.now() + 1000 * warmUpSeconds;
      for (const warmUp of warmUpProblems()) {
        await solver(warmUp, WARM_UP_LIMIT_SECONDS);
        if (performance.now() >= warmAt) break;
      }
    }
    await new Promise((sent) => process.send?.('started', sent));
    process.send?.(await solver(problem, seconds));
  });
}

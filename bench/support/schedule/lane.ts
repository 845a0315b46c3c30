import { fork } from 'node:child_process';
import { type TasksProblem, validateProblem } from '@primalq/problems';
import { CheckpointPace, SolveRun, solveRequest } from '@primalq/solver';
import { LARGE_PROBLEMS } from '../../../libs/solver/src/schedule/testing/large-problems';
import { readTasksInstance } from '../../../test/support/tasks-instances';
import { type Answer, solveWithCpSat } from './cp-sat-peer';

export const LANE_FLAG = '--as-lane';
export type SolverName = 'primalq' | 'CP-SAT';

/** A leg of a proof: the checkpoint that a kill left behind, or null if the proof was finished. */
export interface Leg {
  readonly ms: number;
  readonly checkpoint: Uint8Array | null;
}

const host = { now: () => performance.now() };

async function solveWith(solver: SolverName, problem: TasksProblem, timeLimit: number): Promise<Answer> {
  if (solver === 'CP-SAT') return solveWithCpSat(problem, timeLimit);
  const { objective, status, stats } = await solveRequest({ problem, options: { timeLimit } }, host);
  return {
    objective: objective === null ? null : Number(objective),
    isProved: status === 'optimal',
    ms: stats.solveMs,
  };
}

/** What a lane, a child process that solves one thing at a time, can be asked. */
const JOBS = {
  /** Lets V8 compile the solver's JavaScript or WebAssembly, on problems that are not measured. */
  async warmUp(solver: SolverName): Promise<null> {
    for (const shape of ['job shop', 'flexible shop', 'project']) {
      for (const taskCount of [40, 100]) await solveWith(solver, LARGE_PROBLEMS[shape](taskCount), 0.7);
    }
    return null;
  },

  async solve(solver: SolverName, file: string, timeLimit: number): Promise<Answer> {
    return solveWith(solver, readTasksInstance(file), timeLimit);
  },

  /** Saves checkpoints as a worker does. After `stopAfterMs` it drops all that it did since the last one. */
  async prove(file: string, seed: number, stopAfterMs: number, from?: Uint8Array): Promise<Leg> {
    const problem = readTasksInstance(file);
    const startedAt = host.now();
    const pace = new CheckpointPace(1000, startedAt);
    let checkpoint = from ?? null;
    const onPulse = (run: SolveRun): boolean => {
      const now = host.now();
      if (now - startedAt >= stopAfterMs) return false;
      if (!pace.isDue(now)) return true;
      checkpoint = run.checkpoint();
      pace.noteCheckpoint(now, host.now());
      return true;
    };
    const run = new SolveRun(
      { problem, options: { seed, timeLimit: 3600 } },
      { ...host, onPulse },
      { checkpoint: from },
    );
    const isProved = (await run.advance()) === 'proved';
    return { ms: host.now() - startedAt, checkpoint: isProved ? null : checkpoint };
  },

  /** From the parsed JSON to a schedule that has passed the checker. */
  async firstSchedule(shape: string, taskCount: number): Promise<{ ms: number; megabytes: number }> {
    const input = LARGE_PROBLEMS[shape](taskCount);
    const startedAt = host.now();
    const onPulse = (run: SolveRun): boolean => run.progress().objective === null;
    const { solution } = await solveRequest(
      { problem: validateProblem(input), options: {} },
      { ...host, onPulse },
    );
    if (solution === null) throw new Error(`no schedule for a ${shape} of ${taskCount} tasks`);
    return { ms: host.now() - startedAt, megabytes: process.resourceUsage().maxRSS / 1024 };
  },
};

type Jobs = typeof JOBS;

export function serveAsLane(): void {
  process.on('disconnect', () => process.exit());
  process.on('message', async ([name, ...args]: [keyof Jobs, ...unknown[]]) => {
    process.send?.({ answer: await (JOBS[name] as (...given: unknown[]) => unknown)(...args) });
  });
}

export class Lane {
  private readonly child = fork(__filename, [LANE_FLAG], { serialization: 'advanced' });

  ask<Name extends keyof Jobs>(
    name: Name,
    ...args: Parameters<Jobs[Name]>
  ): Promise<Awaited<ReturnType<Jobs[Name]>>> {
    return new Promise((resolve, reject) => {
      const fail = (): void => reject(new Error(`a lane died during ${name} ${args.slice(0, 2).join(' ')}`));
      this.child.once('exit', fail);
      this.child.once('message', ({ answer }: { answer: Awaited<ReturnType<Jobs[Name]>> }) => {
        this.child.off('exit', fail);
        resolve(answer);
      });
      this.child.send([name, ...args]);
    });
  }

  /** Gives `use` a fresh process, and kills it afterwards. */
  static async fresh<Value>(use: (lane: Lane) => Promise<Value>): Promise<Value> {
    const lane = new Lane();
    try {
      return await use(lane);
    } finally {
      lane.child.kill('SIGKILL');
    }
  }
}

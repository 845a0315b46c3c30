import { readFileSync } from 'node:fs';
import { type Task, type TasksProblem, verifyResult } from '@primalq/problems';
import { createScheduleEngine } from '.';
import { LARGE_PROBLEMS } from './testing/large-problems';
import { randomProblem } from './testing/random-problem';
import { solve, solveInLegs } from './testing/solve';

const example = (name: string): TasksProblem => JSON.parse(readFileSync(`examples/${name}.json`, 'utf8'));

const onSaw = (id: string, duration: number, rest: Partial<Task> = {}): Task => ({
  id,
  duration,
  uses: { saw: 1 },
  ...rest,
});
const sawing = (...tasks: Task[]): TasksProblem => ({ kind: 'tasks', resources: [{ id: 'saw' }], tasks });

describe('answers', () => {
  it.each(['job-shop', 'project'])('proves the %s example, and takes the result as a start', async (name) => {
    const result = await solve(example(name), { iterationLimit: 5000 });
    expect(result).toMatchObject({ status: 'optimal', proof: 'exact', engine: 'schedule' });
    const again = await solve(example(name), { start: result.solution ?? undefined, iterationLimit: 0 });
    expect(again.objective).toBe(result.objective);
  });

  it.each(['auto', 'primal'] as const)('schedules no tasks at all with %s', async (method) => {
    const result = await solve({ kind: 'tasks', tasks: [] }, { method });
    expect(result).toMatchObject({ status: 'optimal', objective: 0, solution: { schedule: [] } });
  });

  it.each(['auto', 'primal'] as const)(
    'puts a task between two whose setup takes longer, with %s',
    async (method) => {
      const setups = [{ from: 'a', to: 'b', duration: 9 }];
      const tasks = [
        onSaw('a', 2, { family: 'a' }),
        onSaw('b', 2, { family: 'b', after: ['a'] }),
        onSaw('rinse', 1),
      ];
      const result = await solve({ kind: 'tasks', resources: [{ id: 'saw', setups }], tasks }, { method });
      expect(result).toMatchObject({ status: 'optimal', objective: 5 });
    },
  );

  it('tells apart weights that differ beyond the digits of a double', async () => {
    const tasks = [
      onSaw('light', 1, { weight: 1 }),
      onSaw('heavy', 1, { weight: '1.00000000000000000000001' }),
    ];
    const { status, solution } = await solve({ ...sawing(...tasks), objective: 'weightedCompletion' });
    expect(status).toBe('optimal');
    expect(solution?.schedule.map(({ start }) => start)).toEqual([1, 0]);
  });
});

describe('conflicts', () => {
  const bystanders = Array.from({ length: 30 }, (_, index) => onSaw(`other-${index}`, 1 + (index % 4)));
  const cases: Record<string, Task[]> = {
    'a cycle': [
      onSaw('a', 1, { after: ['c'] }),
      onSaw('b', 1, { after: ['a'] }),
      onSaw('c', 1, { after: ['b'] }),
    ],
    'a task after itself': [onSaw('a', 1, { after: ['a'] })],
    'a chain that misses its deadline': [onSaw('a', 4), onSaw('b', 4, { after: ['a'], deadline: 7 })],
    'a task that fits no resource': [{ id: 'a', duration: 1, uses: { saw: 2 } }],
    'deadlines that overload a machine': ['a', 'b', 'c'].map((id) => onSaw(id, 4, { deadline: 11 })),
    'lags that need a machine twice at once': [
      onSaw('a', 10 ** 9),
      onSaw('b', 10 ** 9 + 7, { after: [{ task: 'a', minLag: -5, maxLag: -1 }] }),
    ],
  };

  it.each(Object.keys(cases))('names the tasks of %s, and no others', async (name) => {
    const { status, proof, conflict } = await solve(sawing(...bystanders, ...cases[name]));
    expect([status, proof]).toEqual(['infeasible', 'exact']);
    expect(conflict?.toSorted()).toEqual(cases[name].map(({ id }) => id));
  });

  it('finds three deadlines that overload a machine among 20,000 tasks', async () => {
    const problem = LARGE_PROBLEMS['job shop'](20_000);
    for (const id of ['a', 'b', 'c']) problem.tasks.push({ id, duration: 4, uses: { M0: 1 }, deadline: 11 });
    expect((await solve(problem)).conflict).toEqual(['a', 'b', 'c']);
  });

  it('finds a short cycle among 20,000 tasks', async () => {
    const problem = LARGE_PROBLEMS['job shop'](20_000);
    problem.tasks[15_000].after = ['t15002'];
    expect((await solve(problem)).conflict?.toSorted()).toEqual(['t15000', 't15001', 't15002']);
  });
});

describe('the search', () => {
  it.each(['job shop', 'plant'])(
    'takes the same path on a %s however its work is cut into steps',
    (shape) => {
      const pathWith = (work: number) => {
        const engine = createScheduleEngine(LARGE_PROBLEMS[shape](250, 3), { seed: 5, memoryBytes: 2 ** 30 });
        const path: unknown[] = [];
        const iteration = () => path.push([engine.objective, engine.bound]) < 150;
        while (path.length < 150 && engine.verdict === null) {
          void engine.step(work, { iteration, pulse: () => true });
          if (work > 10 ** 6) engine.snapshot();
        }
        return [path, engine.solution()];
      };
      expect(pathWith(1)).toEqual(pathWith(5_000_000));
    },
  );

  it('does the same work whatever the unit of time', async () => {
    const problem = LARGE_PROBLEMS.project(25);
    const scaled = {
      ...problem,
      tasks: problem.tasks.map((task) => ({ ...task, duration: Number(task.duration) * 10 ** 9 })),
    };
    const [coarse, fine] = [
      await solve(problem, { iterationLimit: 500 }),
      await solve(scaled, { iterationLimit: 500 }),
    ];
    expect([fine.objective, fine.stats.iterations]).toEqual([
      Number(coarse.objective) * 10 ** 9,
      coarse.stats.iterations,
    ]);
  });

  it('proves the same optimum from other seeds and across restores, on problems too large for brute force', async () => {
    for (let seed = 0; seed < 40; seed++) {
      const problem = randomProblem(seed, 8, 9);
      const first = await solve(problem, { seed: 1 });
      const legs = await solveInLegs(problem, [10, 40, 160], { seed: 2 });
      expect([seed, legs[3].status, legs[3].objective]).toEqual([seed, first.status, first.objective]);
    }
  });

  it.each(Object.keys(LARGE_PROBLEMS))(
    'schedules a %s of 20,000 tasks in its first iteration',
    async (shape) => {
      const problem = LARGE_PROBLEMS[shape](20_000);
      expect((await solve(problem, { iterationLimit: 1 })).solution?.schedule).toHaveLength(20_000);
    },
  );
});

describe('method primal', () => {
  it('proves the optimum, with a variable for each multiple of the common unit', async () => {
    const problem: TasksProblem = {
      ...sawing(
        onSaw('a', 4000, { weight: 1 }),
        onSaw('b', 1000, { release: 1000, weight: 9 }),
        onSaw('c', 1000),
      ),
      objective: 'weightedCompletion',
    };
    const result = await solve(problem, { method: 'primal' });
    expect(result).toMatchObject({ status: 'optimal', engine: 'primal', objective: 25_000 });
    expect(verifyResult(problem, result).violations).toEqual([]);
  });

  it.each([100, 20_000])('refuses a shop of %i tasks, and suggests auto', (taskCount) => {
    expect(() => solve(LARGE_PROBLEMS['job shop'](taskCount), { method: 'primal' })).toThrow(
      /^options.method: .*use "auto"$/,
    );
  });
});

import type { Task, TasksProblem } from '@primalq/problems';
import { Random } from '../../random';

const OPERATIONS_PER_JOB = 10;

function shop(taskCount: number, random: Random, choices: number): TasksProblem {
  const resources = Array.from({ length: 20 }, (_, machine) => ({ id: `M${machine}` }));
  const mode = () => ({
    duration: random.between(1, 99),
    uses: { [`M${random.below(resources.length)}`]: 1 },
  });
  const tasks = Array.from(
    { length: taskCount },
    (_, index): Task => ({
      id: `t${index}`,
      ...(choices === 1 ? mode() : { modes: Array.from({ length: choices }, mode) }),
      after: index % OPERATIONS_PER_JOB === 0 ? [] : [`t${index - 1}`],
    }),
  );
  return { kind: 'tasks', resources, tasks };
}

function project(taskCount: number, random: Random): TasksProblem {
  const resources = Array.from({ length: 4 }, (_, index) => ({ id: `R${index}`, capacity: 20 }));
  const tasks = Array.from(
    { length: taskCount },
    (_, index): Task => ({
      id: `t${index}`,
      duration: random.between(1, 10),
      uses: Object.fromEntries(resources.map(({ id }) => [id, random.below(10)])),
      after: [1, 2]
        .map(() => index - random.between(1, 60))
        .filter((other) => other >= 0)
        .map((other) => `t${other}`),
    }),
  );
  return { kind: 'tasks', resources, tasks };
}

/** A flexible shop with a shared crew, setups, windows, releases, lags, due dates and a calendar. */
function plant(taskCount: number, random: Random): TasksProblem {
  const { resources = [], tasks } = shop(taskCount, random, 2);
  const span = 3 * taskCount;
  const families = ['A', 'B', 'C', 'D'];
  for (const machine of resources) {
    machine.setups = families.flatMap((from) =>
      families.map((to) => ({ from, to, duration: from === to ? 0 : random.between(5, 30) })),
    );
    machine.unavailable = Array.from({ length: Math.ceil(span / 1440) }, (_, day) => [
      1440 * day + 1320,
      1440 * (day + 1),
    ]);
  }
  let release = 0;
  tasks.forEach((task, index) => {
    const step = index % OPERATIONS_PER_JOB;
    if (step === 0) release = random.below(span);
    Object.assign(task, {
      release,
      family: families[random.below(families.length)],
      uses: { crew: random.below(3) },
    });
    if (step === 5) task.after = [{ task: `t${index - 1}`, minLag: 10, maxLag: 240 }];
    if (step === OPERATIONS_PER_JOB - 1)
      Object.assign(task, { due: release + 700, weight: random.between(1, 5) });
  });
  return {
    kind: 'tasks',
    objective: 'weightedTardiness',
    calendar: { origin: '2027-03-01T06:00', unit: 'minute', timeZone: 'Europe/Paris' },
    resources: [...resources, { id: 'crew', capacity: 24 }],
    tasks,
  };
}

/** Seeded problems of any size, by their shape. */
export const LARGE_PROBLEMS: Record<string, (taskCount: number, seed?: number) => TasksProblem> = {
  'job shop': (taskCount, seed = 1) => shop(taskCount, new Random(seed), 1),
  'flexible shop': (taskCount, seed = 1) => shop(taskCount, new Random(seed), 3),
  project: (taskCount, seed = 1) => project(taskCount, new Random(seed)),
  plant: (taskCount, seed = 1) => plant(taskCount, new Random(seed)),
};

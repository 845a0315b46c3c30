import { type Exact, exact, type TasksProblem, tasksKind } from '@primalq/problems';

/** `start[to] ≥ start[from] + distance`. */
type Arc = [from: number, to: number, distance: number];

/**
 * The optimum, or null if there is no schedule, by a method that shares nothing with the engine. For every choice
 * of modes it takes the earliest starts, finds a broken rule, and tries each way of mending it. The checker
 * judges and values what comes out.
 */
export function bruteForce(problem: TasksProblem): Exact | null {
  const { tasks, resources = [] } = problem;
  const origin = tasks.length;
  let best: Exact | null = null;

  const tryModes = (modes: number[]) => {
    const durations = tasks.map((task, at) => task.modes?.[modes[at]].duration ?? task.duration ?? 0);
    const uses = tasks.map(
      (task, at) => new Map(Object.entries({ ...task.uses, ...task.modes?.[modes[at]].uses })),
    );

    /** The ways to mend the first broken rule on a renewable resource, or null if none is broken. */
    const mendings = (starts: number[]): Arc[][] | null => {
      const before = (a: number, b: number, gap = 0): Arc => [a, b, durations[a] + gap];
      const end = (task: number) => starts[task] + durations[task];
      for (const { id, capacity = 1, renewable = true, unavailable = [], setups = [] } of resources) {
        const amount = (task: number) => (renewable && durations[task] > 0 ? (uses[task].get(id) ?? 0) : 0);
        const users = [...tasks.keys()].filter(amount).sort((a, b) => starts[a] - starts[b]);
        for (const task of users) {
          const window = unavailable.find(([from, to]) => from < to && starts[task] < to && end(task) > from);
          if (window) return [[[origin, task, window[1]]]];
          const running = users.filter((other) => starts[other] <= starts[task] && starts[task] < end(other));
          if (running.reduce((load, other) => load + amount(other), 0) <= capacity) continue;
          return running.flatMap((a) => running.filter((b) => b !== a).map((b) => [before(a, b)]));
        }
        for (let place = 1; place < users.length && capacity === 1; place++) {
          const [a, b] = [users[place - 1], users[place]];
          const setup =
            setups.find(({ from, to }) => from === tasks[a].family && to === tasks[b].family)?.duration ?? 0;
          if (starts[b] >= end(a) + setup) continue;
          const between = users.filter((other) => other !== a && other !== b);
          return [
            [before(a, b, setup)],
            [before(b, a)],
            ...between.map((other) => [before(a, other), before(other, b)]),
          ];
        }
      }
      return null;
    };

    const explore = (arcs: Arc[]) => {
      const starts = earliestStarts(arcs, origin);
      if (starts === null) return;
      const schedule = tasks.map(({ id }, at) => ({ task: id, start: starts[at], mode: modes[at] }));
      const { violations, objective } = tasksKind.check(problem, { schedule });
      if (best !== null && exact.compare(objective, best) >= 0) return;
      if (violations.length === 0) best = objective;
      else for (const mending of mendings(starts) ?? []) explore([...arcs, ...mending]);
    };

    const isOverBudget = resources.some(
      ({ id, capacity = 1, renewable }) =>
        renewable === false && uses.reduce((sum, own) => sum + (own.get(id) ?? 0), 0) > capacity,
    );
    if (!isOverBudget) explore(givenArcs(problem, durations));
  };

  const chooseModes = (modes: number[]) => {
    if (modes.length === tasks.length) tryModes(modes);
    else for (const mode of (tasks[modes.length].modes ?? [0]).keys()) chooseModes([...modes, mode]);
  };
  chooseModes([]);
  return best;
}

function givenArcs({ tasks }: TasksProblem, durations: number[]): Arc[] {
  const origin = tasks.length;
  return tasks.flatMap(({ release = 0, deadline = Infinity, after = [] }, to): Arc[] => [
    [origin, to, release],
    [to, origin, durations[to] - deadline],
    ...after.flatMap((link): Arc[] => {
      const { task, minLag = 0, maxLag = Infinity } = typeof link === 'string' ? { task: link } : link;
      const from = tasks.findIndex(({ id }) => id === task);
      return [
        [from, to, durations[from] + minLag],
        [to, from, -durations[from] - maxLag],
      ];
    }),
  ]);
}

/** Bellman and Ford's longest paths from the origin; null if there is a positive cycle. */
function earliestStarts(arcs: Arc[], origin: number): number[] | null {
  const starts = new Array<number>(origin + 1).fill(0);
  for (let pass = 0; pass <= origin + 1; pass++) {
    const broken = arcs.filter(([from, to, distance]) => starts[to] < starts[from] + distance);
    if (broken.length === 0) return starts;
    for (const [from, to, distance] of broken) starts[to] = Math.max(starts[to], starts[from] + distance);
  }
  return null;
}

import { type IndexedTasks, indexTasks, type TasksProblem } from '@primalq/problems';

export interface Answer {
  readonly objective: number | null;
  readonly isProved: boolean;
  readonly ms: number;
}

/**
 * The usual interval model of the benchmark families: precedences without lags, modes, machines, pooled
 * resources and budgets, with the makespan as its objective.
 */
function intervalModel({ tasks, resources, links, horizon }: IndexedTasks): object {
  const variables: { domain: number[] }[] = [];
  const constraints: object[] = [];
  const variable = (least: number, most: number): number => variables.push({ domain: [least, most] }) - 1;
  const plus = (index: number, offset = 0) => ({ vars: [index], coeffs: [1], offset });
  const noLaterThan = (end: { vars: number[]; offset: number }, time: number): number =>
    constraints.push({
      linear: { vars: [time, end.vars[0]], coeffs: [1, -1], domain: [end.offset, horizon] },
    });
  const users = resources.map((): { interval: number; chosen: number; amount: number }[] => []);

  const makespan = variable(0, horizon);
  const times = tasks.map(({ modes }) => {
    const start = variable(0, horizon);
    const isSingle = modes.length === 1;
    const chosen = modes.map(() => variable(isSingle ? 1 : 0, 1));
    modes.forEach(({ duration, uses }, mode) => {
      const interval = { start: plus(start), size: { offset: duration }, end: plus(start, duration) };
      const index = constraints.push({ enforcementLiteral: isSingle ? [] : [chosen[mode]], interval }) - 1;
      for (const { resource, amount } of uses)
        users[resource].push({ interval: index, chosen: chosen[mode], amount });
    });
    if (isSingle) return { start, end: plus(start, modes[0].duration) };

    const durations = modes.map(({ duration }) => duration);
    const [size, end] = [variable(Math.min(...durations), Math.max(...durations)), variable(0, horizon)];
    constraints.push(
      { exactlyOne: { literals: chosen } },
      { linear: { vars: [size, ...chosen], coeffs: [-1, ...durations], domain: [0, 0] } },
      { linear: { vars: [start, size, end], coeffs: [1, 1, -1], domain: [0, 0] } },
    );
    return { start, end: plus(end) };
  });

  for (const { from, to } of links) noLaterThan(times[from].end, times[to].start);
  const hasSuccessor = new Set(links.map(({ from }) => from));
  for (const [task, { end }] of times.entries()) if (!hasSuccessor.has(task)) noLaterThan(end, makespan);
  resources.forEach(({ capacity, renewable }, resource) => {
    const intervals = users[resource].map(({ interval }) => interval);
    const amounts = users[resource].map(({ amount }) => amount);
    const demands = amounts.map((offset) => ({ offset }));
    const vars = users[resource].map(({ chosen }) => chosen);
    if (!renewable) constraints.push({ linear: { vars, coeffs: amounts, domain: [0, capacity] } });
    else if (capacity === 1) constraints.push({ noOverlap: { intervals } });
    else constraints.push({ cumulative: { capacity: { offset: capacity }, intervals, demands } });
  });
  return { variables, constraints, objective: { vars: [makespan], coeffs: [1] } };
}

/** Times the solve alone, without building the model or loading the package. */
export async function solveWithCpSat(problem: TasksProblem, timeLimit: number): Promise<Answer> {
  const { CpSat } = await import('or-tools-wasm/cp-sat');
  const indexed = indexTasks(problem);
  const model = await CpSat.createModel(intervalModel(indexed));
  const startedAt = performance.now();
  const { response } = await CpSat.solve(model, {
    numWorkers: 1,
    linearizationLevel: 0,
    maxTimeInSeconds: timeLimit,
  });
  const ms = performance.now() - startedAt;
  const status = String(response?.status);
  if (!['OPTIMAL', 'FEASIBLE', 'UNKNOWN'].includes(status)) throw new Error(`CP-SAT answered ${status}`);
  const objective = status === 'UNKNOWN' ? null : Number(response?.objectiveValue) * indexed.unit;
  return { objective, isProved: status === 'OPTIMAL', ms };
}

import { exact } from '@primalq/problems';
import { sequence } from '../groups';
import { MaxHeap } from '../max-heap';
import type { Steps } from '../searcher';
import type { Context } from '../standing';

/** The least that a task takes of one resource over its whole duration, whatever its mode. */
interface Load {
  readonly task: number;
  readonly work: number;
}

const PRICE_ROUNDS = 60;
/** Rounds times uses. */
const PRICE_EFFORT = 400_000;
/** Far more than the relative error of summing a million doubles. */
const ROUNDING_MARGIN = 1e-9;

/** Raises the bound by arguments that need no search. */
export function* raiseStaticBound(context: Context): Steps {
  const { model, objective, times, standing } = context;
  const earliestEnds = times.head.map((head, task) => head + model.shortest[task]);
  const alone = earliestEnds.map((end, task) =>
    objective.isMaximum ? end - objective.due[task] : objective.weight[task] * objective.penalty(task, end),
  );
  const total = alone.reduce(
    (all, own) => (objective.isMaximum ? Math.max(all, own) : all + own),
    objective.leastScore,
  );
  standing.raiseBound(total);

  const counts = (task: number): boolean =>
    objective.isMaximum ? times.tail[task] > -Infinity : objective.weight[task] > 0;
  for (const [resource, { renewable }] of model.resources.entries()) {
    if (!renewable) continue;
    const { loads, rate } = loadsOn(context, resource, counts);
    if (objective.isMaximum) standing.raiseBound(preemptiveBound(context, loads, rate, times.tail));
    else if (!objective.countsTasks && loads.length > 1 && rate === 1) {
      standing.raiseBound(
        loads.reduce((rest, { task }) => rest - alone[task], total) + smithBound(context, loads),
      );
    }
    yield false;
  }
  if (objective.isMaximum && model.duration.length > model.taskCount) yield* raisePricedBound(context);
}

/** Whether a budget cannot cover the least demands, or a resource cannot do its work by the deadlines. */
export function* findOverload(context: Context): Steps<boolean> {
  const { model, times } = context;
  const { horizon, tasks } = model.problem;
  const hasDeadlines = tasks.some(({ deadline }) => deadline < horizon);
  const negatedEnds = times.latestEnd.map((end) => 0 - end);
  for (const [resource, { renewable, capacity }] of model.resources.entries()) {
    if (renewable && !hasDeadlines) continue;
    const { loads, rate } = loadsOn(context, resource, () => true);
    const isOverloaded = renewable
      ? preemptiveBound(context, loads, rate, negatedEnds) > 0
      : loads.reduce((total, { work }) => total + work, 0) > capacity;
    if (isOverloaded) return true;
    yield false;
  }
  return false;
}

/** `rate` is the work that the resource does in a unit of time. */
function loadsOn(
  { model, meter }: Context,
  resource: number,
  counts: (task: number) => boolean,
): { loads: Load[]; rate: number } {
  const { renewable, capacity } = model.resources[resource];
  const isMachine = model.isMachine(resource);
  const workOf = (use: number): number =>
    (renewable ? model.duration[model.modeOfUse[use]] : 1) * (isMachine ? 1 : model.amount[use]);
  const all = [...model.usesByTask(resource)].map(([task, uses]) => ({
    task,
    work: model.leastOver(task, uses, workOf),
  }));
  meter.work += 600 * all.length;
  return { loads: all.filter(({ task, work }) => work > 0 && counts(task)), rate: isMachine ? 1 : capacity };
}

/** Jackson's schedule: the resource does `rate` work in a unit of time, always on the released task of longest tail. */
function preemptiveBound(
  { times, model }: Context,
  loads: readonly Load[],
  rate: number,
  tail: Float64Array,
): number {
  if (2 * rate * model.problem.horizon > Number.MAX_SAFE_INTEGER) return -Infinity;
  const byHead = loads.toSorted((a, b) => times.head[a.task] - times.head[b.task]);
  const remaining = byHead.map(({ work }) => work);
  const tails = new Float64Array(byHead.map(({ task }) => tail[task]));
  const released = new MaxHeap(tails);
  let bound = -Infinity;
  let now = 0;
  for (let next = 0; next < byHead.length; next++) {
    now = times.head[byHead[next].task] * rate;
    released.push(next);
    const nextRelease = next + 1 < byHead.length ? times.head[byHead[next + 1].task] * rate : Infinity;
    while (released.size > 0 && now < nextRelease) {
      const done = Math.min(remaining[released.top], nextRelease - now);
      now += done;
      remaining[released.top] -= done;
      if (remaining[released.top] === 0)
        bound = Math.max(bound, Math.ceil(now / rate) + tails[released.pop()]);
    }
  }
  return bound;
}

/** Smith's rule minimises weighted lateness on a machine that has all its tasks from the first one's head. */
function smithBound({ times, objective }: Context, loads: readonly Load[]): number {
  const { weight, due } = objective;
  const byRatio = loads.toSorted((a, b) =>
    exact.compare(exact.multiply(a.work, weight[b.task]), exact.multiply(b.work, weight[a.task])),
  );
  let now = loads.reduce((least, { task }) => Math.min(least, times.head[task]), Infinity);
  let bound: exact.Int = 0;
  for (const { task, work } of byRatio) {
    now += work;
    bound = exact.add(bound, exact.multiply(weight[task], now - due[task]));
  }
  return Math.max(0, Number(bound));
}

/**
 * For tasks that can choose their resources. At any prices for the resources' time, the tasks' cheapest modes
 * cost no more than all the time that is on offer. Prices rise where the cheapest modes crowd.
 */
function* raisePricedBound(context: Context): Steps {
  const { model, times, standing } = context;
  const { resources, firstMode, firstUse, resourceOfUse } = model;
  const counted = sequence(model.taskCount).filter((task) => times.tail[task] > -Infinity);
  const share = model.amount.map((amount, use) => {
    const { renewable, capacity } = resources[resourceOfUse[use]];
    return renewable ? (model.duration[model.modeOfUse[use]] * amount) / capacity : 0;
  });
  const leastHead = counted.reduce((least, task) => Math.min(least, times.head[task]), Infinity);
  const leastTail = counted.reduce((least, task) => Math.min(least, times.tail[task]), Infinity);
  const price = new Float64Array(resources.map(({ renewable }) => (renewable ? 1 : 0)));
  const rounds = Math.min(PRICE_ROUNDS, Math.ceil(PRICE_EFFORT / (share.length + price.length + 1)));

  for (let round = 0; round < rounds && !standing.isClosed; round++) {
    const load = new Float64Array(resources.length);
    let cost = 0;
    for (const task of counted) {
      let cheapest = -1;
      let least = Infinity;
      for (let mode = firstMode[task]; mode < firstMode[task + 1]; mode++) {
        let own = 0;
        for (let use = firstUse[mode]; use < firstUse[mode + 1]; use++)
          own += price[resourceOfUse[use]] * share[use];
        if (own >= least) continue;
        least = own;
        cheapest = mode;
      }
      cost += least;
      for (let use = firstUse[cheapest]; use < firstUse[cheapest + 1]; use++)
        load[resourceOfUse[use]] += share[use];
    }
    context.meter.work += 10 * share.length;
    if (cost === 0) return;
    const span = cost / price.reduce((sum, own) => sum + own, 0);
    standing.raiseBound(leastHead + Math.ceil(span * (1 - ROUNDING_MARGIN)) + leastTail);
    for (const resource of price.keys()) {
      price[resource] *= Math.exp((Math.min(1, load[resource] / span - 1) * 2) / (round + 4));
    }
    yield false;
  }
}

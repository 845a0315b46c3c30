import type { Model } from '../model';
import type { Objective } from '../objective';
import type { Steps } from '../searcher';

/** What the links alone say about each task, with every resource ignored. */
export interface TimeBounds {
  /** The earliest start. */
  readonly head: Float64Array;
  /** Some task's lateness is at least this task's end plus its tail; −∞ if no due date follows it. */
  readonly tail: Float64Array;
  /** The latest end that meets every deadline. */
  readonly latestEnd: Float64Array;
}

/** Maximum lags can need many sweeps. Bounds are valid after any number, and the clause search does the rest. */
const MOST_SWEEPS = 64;

/** The bounds, or the tasks of a cycle or of a chain that misses its deadline. */
export function* findTimeBounds(model: Model, objective: Objective): Steps<TimeBounds | number[]> {
  const { tasks } = model.problem;
  const unfit = [...tasks.keys()].find((task) => model.modeCount(task) === 0);
  if (unfit !== undefined) return [unfit];

  const head = new Float64Array(tasks.map(({ release }) => release));
  const pushedBy = new Int32Array(tasks.length).fill(-1);
  for (let sweep = 0; sweep < MOST_SWEEPS && raiseHeads(model, head, pushedBy); sweep++) {
    const cycle = findCycle(pushedBy);
    if (cycle !== null) return cycle;
    yield false;
  }
  const late = tasks.findIndex(({ deadline }, task) => head[task] + model.shortest[task] > deadline);
  if (late !== -1) return chainTo(late, pushedBy);

  const tail = tailsFrom(
    model,
    objective.due.map((due) => 0 - due),
  );
  const latestEnd = tailsFrom(model, new Float64Array(tasks.map(({ deadline }) => 0 - deadline)));
  return { head, tail, latestEnd: latestEnd.map((negated) => 0 - negated) };
}

/** One sweep along the minimum lags and one back along the maximum lags. Returns whether a head rose. */
function raiseHeads(model: Model, head: Float64Array, pushedBy: Int32Array): boolean {
  const { order, links, linksInto, shortest, longest } = model;
  let hasRisen = false;
  const raise = (task: number, by: number, distance: number): void => {
    if (head[by] + distance <= head[task]) return;
    head[task] = head[by] + distance;
    pushedBy[task] = by;
    hasRisen = true;
  };
  for (const task of order) {
    for (let at = linksInto.first[task]; at < linksInto.first[task + 1]; at++) {
      const { from, minLag } = links[linksInto.items[at]];
      raise(task, from, shortest[from] + minLag);
    }
  }
  for (const task of order.toReversed()) {
    for (let at = linksInto.first[task]; at < linksInto.first[task + 1]; at++) {
      const { from, maxLag } = links[linksInto.items[at]];
      raise(from, task, -maxLag - longest[from]);
    }
  }
  return hasRisen;
}

function tailsFrom({ order, links, linksInto, shortest }: Model, tail: Float64Array): Float64Array {
  for (const task of order.toReversed()) {
    for (let at = linksInto.first[task]; at < linksInto.first[task + 1]; at++) {
      const { from, minLag } = links[linksInto.items[at]];
      tail[from] = Math.max(tail[from], minLag + shortest[task] + tail[task]);
    }
  }
  return tail;
}

/** Tasks that pushed each other in a circle lie on a cycle of positive length. */
function findCycle(pushedBy: Int32Array): number[] | null {
  const reachedFrom = new Int32Array(pushedBy.length).fill(-1);
  for (let origin = 0; origin < pushedBy.length; origin++) {
    let task = origin;
    for (; task !== -1 && reachedFrom[task] === -1; task = pushedBy[task]) reachedFrom[task] = origin;
    if (task !== -1 && reachedFrom[task] === origin) return chainTo(task, pushedBy);
  }
  return null;
}

function chainTo(last: number, pushedBy: Int32Array): number[] {
  const chain = [last];
  for (let task = pushedBy[last]; task !== -1 && task !== last; task = pushedBy[task]) chain.push(task);
  return chain.reverse();
}

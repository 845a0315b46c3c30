import { positionsById } from '../model/ids';
import { toExact } from '../numbers/decimal';
import type { Exact } from '../numbers/exact';
import { clockOf } from './calendar';
import type { ScheduledTask, Task, TaskObjective, TaskResource, TasksProblem, TasksSolution } from './schema';

export interface IndexedMode {
  readonly duration: number;
  /** Positive amounts only. A mode of no duration has none of a renewable resource. */
  readonly uses: readonly { readonly resource: number; readonly amount: number }[];
}

export interface IndexedTask {
  readonly modes: readonly IndexedMode[];
  readonly release: number;
  /** No later than the horizon. */
  readonly deadline: number;
  /** In the user's time, not in units. Null for none. */
  readonly due: number | null;
  readonly weight: Exact;
  /** −1 for none. */
  readonly family: number;
}

export interface IndexedResource {
  readonly capacity: number;
  readonly renewable: boolean;
  /** Rising, and neither empty nor touching. */
  readonly windows: readonly (readonly [number, number])[];
  /** Positive setups between families that tasks have. */
  readonly setups: readonly { readonly from: number; readonly to: number; readonly duration: number }[];
}

/** `minLag ≤ start(to) − end(from) ≤ maxLag`. A lag too wide to bind is infinite. */
export interface IndexedLink {
  readonly from: number;
  readonly to: number;
  readonly minLag: number;
  readonly maxLag: number;
}

/**
 * A problem with positions for ids, defaults filled in, and times counted in `unit`.
 * Rounding a schedule's starts down to multiples of the unit keeps it feasible and no worse.
 */
export interface IndexedTasks {
  readonly objective: TaskObjective;
  readonly tasks: readonly IndexedTask[];
  readonly resources: readonly IndexedResource[];
  readonly links: readonly IndexedLink[];
  readonly familyCount: number;
  /** The greatest common divisor of the durations, lags, releases, windows and setups. */
  readonly unit: number;
  readonly horizon: number;
}

/** Each task's start, in units, and the position of its mode. */
export interface Placement {
  readonly starts: ArrayLike<number>;
  readonly modes: ArrayLike<number>;
}

/**
 * If the problem has a schedule, it has a best one that ends by this time. Every objective favours early
 * ends, and in a schedule shifted left a chain of distinct tasks leads to each task from a release or a window.
 */
export function horizonOf({ tasks, resources = [] }: TasksProblem): number {
  let lastFixedTime = 0;
  let longestSetup = 0;
  let chain = 0;
  for (const { unavailable = [], setups = [] } of resources) {
    for (const [, to] of unavailable) lastFixedTime = Math.max(lastFixedTime, to);
    for (const { duration } of setups) longestSetup = Math.max(longestSetup, duration);
  }
  for (const { duration = 0, modes, after = [], release = 0, family } of tasks) {
    lastFixedTime = Math.max(lastFixedTime, release);
    let wait = family === undefined ? 0 : longestSetup;
    for (const link of after) {
      if (typeof link === 'string') continue;
      wait = Math.max(wait, link.minLag ?? 0);
      chain += Math.max(0, -(link.maxLag ?? 0));
    }
    chain += wait + (modes?.reduce((most, mode) => Math.max(most, mode.duration ?? duration), 0) ?? duration);
  }
  return lastFixedTime + chain;
}

function unitOf({ tasks, resources = [] }: TasksProblem, dividesDues: boolean): number {
  let unit = 0;
  const include = (time = 0): void => {
    for (let rest = Math.abs(time); rest !== 0 && unit !== 1; ) [unit, rest] = [rest, unit % rest];
  };
  for (const { unavailable = [], setups = [] } of resources) {
    for (const time of unavailable.flat()) include(time);
    for (const { duration } of setups) include(duration);
  }
  for (const { duration, modes = [], after = [], release, due } of tasks) {
    if (dividesDues) include(due);
    include(duration);
    include(release);
    for (const mode of modes) include(mode.duration);
    for (const link of after) {
      if (typeof link === 'string') continue;
      include(link.minLag);
      include(link.maxLag);
    }
  }
  return unit || 1;
}

/** With `dividesDues`, the unit also divides the due dates from which the objective measures. */
export function indexTasks(problem: TasksProblem, dividesDues = false): IndexedTasks {
  const { objective = 'makespan', resources = [] } = problem;
  const unit = unitOf(problem, dividesDues && ['maxLateness', 'weightedTardiness'].includes(objective));
  const horizon = horizonOf(problem) / unit;
  const resourceAt = positionsById(resources);
  const families = new Map<string, number>();

  const indexMode = (task: Task, mode: number): IndexedMode => {
    const duration = durationOf(task, mode) / unit;
    const uses: { resource: number; amount: number }[] = [];
    const amounts = usesOf(task, mode);
    for (const id of Object.keys(amounts)) {
      const resource = resourceAt.get(id) as number;
      const holds = duration > 0 || resources[resource].renewable === false;
      if (holds && amounts[id] > 0) uses.push({ resource, amount: amounts[id] });
    }
    return { duration, uses };
  };

  const tasks = problem.tasks.map((task): IndexedTask => {
    const { release = 0, deadline = Infinity, due = null, weight = 1, family } = task;
    if (family !== undefined && !families.has(family)) families.set(family, families.size);
    return {
      modes: task.modes?.map((_, mode) => indexMode(task, mode)) ?? [indexMode(task, 0)],
      release: release / unit,
      deadline: Math.max(-1, Math.min(horizon, Math.floor(deadline / unit))),
      due,
      weight: toExact(weight),
      family: family === undefined ? -1 : (families.get(family) as number),
    };
  });

  return {
    objective,
    tasks,
    resources: resources.map((resource) => indexResource(resource, families, unit)),
    links: indexLinks(problem, unit, horizon),
    familyCount: families.size,
    unit,
    horizon,
  };
}

function indexResource(resource: TaskResource, families: Map<string, number>, unit: number): IndexedResource {
  const { capacity = 1, renewable = true, unavailable = [] } = resource;
  const windows: [number, number][] = [];
  for (const [from, to] of unavailable.toSorted((a, b) => a[0] - b[0])) {
    const last = windows.at(-1);
    if (last !== undefined && from / unit <= last[1]) last[1] = Math.max(last[1], to / unit);
    else if (from < to) windows.push([from / unit, to / unit]);
  }
  const setups = (resource.setups ?? [])
    .map(({ from, to, duration }) => ({
      from: families.get(from) ?? -1,
      to: families.get(to) ?? -1,
      duration: duration / unit,
    }))
    .filter(({ from, to, duration }) => from !== -1 && to !== -1 && duration > 0);
  return { capacity, renewable, windows, setups };
}

function indexLinks({ tasks }: TasksProblem, unit: number, horizon: number): IndexedLink[] {
  const taskAt = positionsById(tasks);
  const links: IndexedLink[] = [];
  tasks.forEach(({ after = [] }, to) => {
    for (const link of after) {
      const { task, minLag = 0, maxLag = Infinity } = typeof link === 'string' ? { task: link } : link;
      links.push({
        from: taskAt.get(task) as number,
        to,
        minLag: minLag / unit < -horizon ? -Infinity : minLag / unit,
        maxLag: maxLag / unit > horizon ? Infinity : maxLag / unit,
      });
    }
  });
  return links;
}

function durationOf({ duration = 0, modes }: Task, mode: number): number {
  return modes?.[mode].duration ?? duration;
}

function usesOf({ uses, modes }: Task, mode: number): Readonly<Record<string, number>> {
  const own = modes?.[mode].uses;
  return uses !== undefined && own !== undefined ? { ...uses, ...own } : (own ?? uses ?? {});
}

/** The schedule as users read it, in the order of the problem's tasks. */
export function scheduleOf(problem: TasksProblem, unit: number, { starts, modes }: Placement): TasksSolution {
  const clock = problem.calendar && clockOf(problem.calendar);
  const schedule = problem.tasks.map((task, index): ScheduledTask => {
    const mode = modes[index];
    const start = starts[index] * unit;
    const end = start + durationOf(task, mode);
    const uses = { ...usesOf(task, mode) };
    const endTime = clock?.(end);
    if (endTime === undefined) return { task: task.id, start, end, mode, uses };
    return { task: task.id, start, end, mode, uses, startTime: clock?.(start), endTime };
  });
  return { schedule };
}

/** For a schedule that passes the checker. */
export function placementOf(problem: TasksProblem, unit: number, { schedule }: TasksSolution): Placement {
  const taskAt = positionsById(problem.tasks);
  const starts = new Float64Array(schedule.length);
  const modes = new Int32Array(schedule.length);
  for (const { task, start, mode = 0 } of schedule) {
    const index = taskAt.get(task) as number;
    starts[index] = Math.floor(start / unit);
    modes[index] = mode;
  }
  return { starts, modes };
}

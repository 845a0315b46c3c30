import {
  type IndexedLink,
  type IndexedMode,
  type IndexedResource,
  type IndexedTasks,
  placementOf,
  scheduleOf,
  type TasksProblem,
  type TasksSolution,
} from '@primalq/problems';
import { type Groups, groupByKey, membersOf } from './groups';

/** Starts in the problem's units, and modes as the model numbers them. */
export interface Schedule {
  readonly starts: Float64Array;
  readonly modes: Int32Array;
}

/**
 * A problem in flat arrays. Modes are numbered through all tasks, and those that fit no resource are left out.
 * A "use" is one mode's demand on one resource.
 */
export class Model {
  readonly taskCount: number;
  readonly resources: readonly IndexedResource[];
  readonly links: readonly IndexedLink[];

  /** Task `t` has the modes from `firstMode[t]` up to `firstMode[t + 1]`. */
  readonly firstMode: Int32Array;
  readonly shortest: Float64Array;
  readonly longest: Float64Array;

  readonly taskOfMode: Int32Array;
  /** Each mode's position among those that the user gave its task. */
  private readonly givenMode: Int32Array;
  readonly duration: Float64Array;
  readonly firstUse: Int32Array;

  readonly modeOfUse: Int32Array;
  readonly resourceOfUse: Int32Array;
  readonly amount: Float64Array;
  /** In the order of the tasks. */
  readonly usesByResource: Groups;

  readonly linksInto: Groups;
  readonly linksOutOf: Groups;
  /** The tasks in an order that every link follows, apart from one or more on each cycle. */
  readonly order: Int32Array;
  readonly rank: Int32Array;

  constructor(readonly problem: IndexedTasks) {
    const { tasks, resources, links } = problem;
    const count = tasks.length;
    this.taskCount = count;
    this.resources = resources;
    this.links = links;
    this.firstMode = new Int32Array(count + 1);
    this.shortest = new Float64Array(count).fill(Infinity);
    this.longest = new Float64Array(count);

    const fits = ({ uses }: IndexedMode): boolean =>
      uses.every(({ resource, amount }) => amount <= resources[resource].capacity);
    const modes = { task: [] as number[], given: [] as number[], duration: [] as number[], firstUse: [0] };
    const uses = { mode: [] as number[], resource: [] as number[], amount: [] as number[] };
    for (let task = 0; task < count; task++) {
      tasks[task].modes.forEach((mode, given) => {
        if (!fits(mode)) return;
        for (const { resource, amount } of mode.uses) {
          uses.mode.push(modes.task.length);
          uses.resource.push(resource);
          uses.amount.push(amount);
        }
        modes.task.push(task);
        modes.given.push(given);
        modes.duration.push(mode.duration);
        modes.firstUse.push(uses.mode.length);
        this.shortest[task] = Math.min(this.shortest[task], mode.duration);
        this.longest[task] = Math.max(this.longest[task], mode.duration);
      });
      this.firstMode[task + 1] = modes.task.length;
    }
    this.taskOfMode = new Int32Array(modes.task);
    this.givenMode = new Int32Array(modes.given);
    this.duration = new Float64Array(modes.duration);
    this.firstUse = new Int32Array(modes.firstUse);
    this.modeOfUse = new Int32Array(uses.mode);
    this.resourceOfUse = new Int32Array(uses.resource);
    this.amount = new Float64Array(uses.amount);
    this.usesByResource = groupByKey(uses.resource, resources.length);

    this.linksInto = groupByKey(
      links.map(({ to }) => to),
      count,
    );
    this.linksOutOf = groupByKey(
      links.map(({ from }) => from),
      count,
    );
    this.order = this.sortTopologically();
    this.rank = new Int32Array(count);
    for (let place = 0; place < count; place++) this.rank[this.order[place]] = place;
  }

  modeCount(task: number): number {
    return this.firstMode[task + 1] - this.firstMode[task];
  }

  toSolution(problem: TasksProblem, { starts, modes }: Schedule): TasksSolution {
    return scheduleOf(problem, this.problem.unit, {
      starts,
      modes: modes.map((mode) => this.givenMode[mode]),
    });
  }

  /** For a solution that passes the checker. */
  toSchedule(problem: TasksProblem, solution: TasksSolution): Schedule {
    const given = placementOf(problem, this.problem.unit, solution);
    const modes = this.firstMode
      .slice(0, -1)
      .map((first, task) => this.givenMode.indexOf(given.modes[task], first));
    return { starts: Float64Array.from(given.starts), modes };
  }

  /** The resource's uses, in one list for each task that has any. */
  usesByTask(resource: number): Map<number, number[]> {
    const byTask = new Map<number, number[]>();
    for (const use of membersOf(this.usesByResource, resource)) {
      const task = this.taskOfMode[this.modeOfUse[use]];
      const uses = byTask.get(task);
      if (uses === undefined) byTask.set(task, [use]);
      else uses.push(use);
    }
    return byTask;
  }

  /** The least that the task takes of a resource whatever its mode, given its uses of it. */
  leastOver(task: number, uses: readonly number[], measure: (use: number) => number): number {
    if (uses.length < this.modeCount(task)) return 0;
    return uses.reduce((least, use) => Math.min(least, measure(use)), Infinity);
  }

  /** Whether the resource is renewable and can never hold two tasks at once. */
  isMachine(resource: number): boolean {
    const { renewable, capacity } = this.resources[resource];
    const uses = membersOf(this.usesByResource, resource);
    return renewable && uses.every((use) => 2 * this.amount[use] > capacity);
  }

  /** Depth first from each task back through its predecessors, so only a link that closes a cycle points back. */
  private sortTopologically(): Int32Array {
    const { first, items } = this.linksInto;
    const order = new Int32Array(this.taskCount);
    const isVisited = new Uint8Array(this.taskCount);
    const nextLink = first.slice();
    const path: number[] = [];
    let placed = 0;
    for (let root = 0; root < this.taskCount; root++) {
      if (!isVisited[root]) path.push(root);
      while (path.length > 0) {
        const task = path[path.length - 1];
        isVisited[task] = 1;
        if (nextLink[task] === first[task + 1]) {
          order[placed++] = task;
          path.pop();
          continue;
        }
        const { from } = this.links[items[nextLink[task]++]];
        if (!isVisited[from]) path.push(from);
      }
    }
    return order;
  }
}

/** The setup on a resource from one family to another, where −1 is no family. */
export function setupTable(
  { setups }: IndexedResource,
  familyCount: number,
): (from: number, to: number) => number {
  const keyOf = (from: number, to: number): number => (from + 1) * (familyCount + 1) + to + 1;
  const durations = new Map(setups.map(({ from, to, duration }) => [keyOf(from, to), duration]));
  return (from, to) => durations.get(keyOf(from, to)) ?? 0;
}

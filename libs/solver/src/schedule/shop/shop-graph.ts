import type { Schedule } from '../model';
import type { Context } from '../standing';

/** Times are scaled down until every path is shorter than this, so the graph needs only 32-bit arithmetic. */
const LONGEST_PATH = 2 ** 29;

/** An order of all operations that every job and every machine follows, and each operation's mode. */
export interface Sequencing {
  readonly order: Int32Array;
  readonly modes: Int32Array;
}

/** Whether the tasks are chains of operations on one machine each, and the objective is a longest path. */
export function isShop({ model, objective, times }: Context): boolean {
  const { resources, links, firstUse, linksInto, linksOutOf, rank, problem } = model;
  return (
    objective.isMaximum &&
    resources.every(
      ({ windows, setups }, index) => model.isMachine(index) && windows.length + setups.length === 0,
    ) &&
    model.duration.every((_, mode) => firstUse[mode + 1] - firstUse[mode] <= 1) &&
    links.every(
      ({ from, to, minLag, maxLag }) =>
        minLag >= 0 &&
        maxLag === Infinity &&
        rank[from] < rank[to] &&
        times.head[to] === times.head[from] + model.shortest[from] + minLag &&
        times.tail[from] === minLag + model.shortest[to] + times.tail[to],
    ) &&
    problem.tasks.every(
      ({ deadline }, task) =>
        deadline === problem.horizon &&
        linksInto.first[task + 1] - linksInto.first[task] <= 1 &&
        linksOutOf.first[task + 1] - linksOutOf.first[task] <= 1,
    )
  );
}

/** The larger of two small integers, without a branch that the processor would mispredict. */
export function larger(a: number, b: number): number {
  const difference = (a - b) | 0;
  return (a - (difference & (difference >> 31))) | 0;
}

/**
 * The disjunctive graph of a shop with every machine sequenced. Operation number `none` stands for a missing
 * neighbour, and has no duration, end or tail.
 */
export class ShopGraph implements Sequencing {
  readonly none: number;
  readonly order: Int32Array;
  readonly modes: Int32Array;
  readonly jobBefore: Int32Array;
  readonly jobAfter: Int32Array;
  /** The lag from the job's previous operation, or the release of its first. */
  readonly waitBefore: Int32Array;
  /** The lag to the job's next operation, or what its due date adds after its last. */
  readonly waitAfter: Int32Array;
  readonly machineBefore: Int32Array;
  readonly machineAfter: Int32Array;
  readonly firstOnMachine: Int32Array;
  /** −1 for a mode that needs no machine. */
  readonly machineOfMode: Int32Array;
  readonly durationOfMode: Int32Array;
  readonly duration: Int32Array;
  /** The longest path up to the operation's end. */
  readonly end: Int32Array;
  /** The longest path from the operation's start. */
  readonly tail: Int32Array;
  readonly lastOfJobs: Int32Array;
  length = 0;
  private readonly place: Int32Array;
  private readonly isCarried: Uint8Array;
  private readonly carried: Int32Array;

  constructor(private readonly context: Context) {
    const { model, times } = context;
    const { horizon } = model.problem;
    const none = model.taskCount;
    const column = (): Int32Array => new Int32Array(none + 1);
    this.none = none;
    this.order = new Int32Array(none);
    this.modes = new Int32Array(none);
    this.jobBefore = column().fill(none);
    this.jobAfter = column().fill(none);
    this.waitBefore = column();
    this.waitAfter = column();
    this.machineBefore = column();
    this.machineAfter = column();
    this.duration = column();
    this.end = column();
    this.tail = column();
    this.place = column();
    this.carried = column();
    this.isCarried = new Uint8Array(none + 1);
    this.firstOnMachine = new Int32Array(model.resources.length);

    const scale = Math.ceil((2 * horizon + 1) / LONGEST_PATH);
    this.durationOfMode = new Int32Array(model.duration.map((duration) => Math.ceil(duration / scale)));
    this.machineOfMode = this.durationOfMode.map((_, mode) =>
      model.firstUse[mode] < model.firstUse[mode + 1] ? model.resourceOfUse[model.firstUse[mode]] : -1,
    );
    // A job due a whole horizon after the most urgent one can never be the latest.
    const shortestTail = Math.max(
      times.tail.reduce((least, tail) => Math.min(least, tail), Infinity),
      context.objective.leastScore - horizon,
    );
    for (let task = 0; task < none; task++) {
      this.waitBefore[task] = times.head[task] / scale;
      this.waitAfter[task] = Math.max(0, times.tail[task] - shortestTail) / scale;
    }
    for (const { from, to, minLag } of model.links) {
      this.jobAfter[from] = to;
      this.jobBefore[to] = from;
      this.waitAfter[from] = minLag / scale;
      this.waitBefore[to] = minLag / scale;
    }
    this.lastOfJobs = model.order.filter((task) => this.jobAfter[task] === none);
  }

  load({ order, modes }: Sequencing): void {
    const { none, machineBefore, machineAfter } = this;
    const lastOnMachine = this.firstOnMachine.fill(none).slice();
    this.order.set(order);
    this.modes.set(modes);
    for (let place = 0; place < none; place++) {
      const task = order[place];
      const machine = this.machineOfMode[modes[task]];
      this.place[task] = place;
      this.duration[task] = this.durationOfMode[modes[task]];
      machineBefore[task] = none;
      machineAfter[task] = none;
      if (machine === -1) continue;
      this.join(machine, lastOnMachine[machine], task);
      lastOnMachine[machine] = task;
    }
    this.updatePaths(0, none - 1);
  }

  /** False only if no path leads from `from` to `to`. */
  mayLead(from: number, to: number): boolean {
    const { end, tail, duration, none } = this;
    if (from === none || to === none) return false;
    if (from === to) return true;
    return (
      this.place[from] < this.place[to] &&
      end[from] <= end[to] - duration[to] &&
      tail[from] - duration[from] >= tail[to]
    );
  }

  /** Puts the operation between two neighbours on the mode's machine. The caller makes sure that no cycle arises. */
  move(task: number, mode: number, before: number, after: number): void {
    const { none, place, machineBefore, machineAfter } = this;
    const oldBefore = machineBefore[task];
    const oldAfter = machineAfter[task];
    this.join(this.machineOfMode[this.modes[task]], oldBefore, oldAfter);
    this.join(this.machineOfMode[mode], before, task);
    this.join(this.machineOfMode[mode], task, after);
    this.modes[task] = mode;
    this.duration[task] = this.durationOfMode[mode];

    let first = place[task];
    let last = first;
    if (before !== none && place[before] > first) {
      last = place[before];
      this.carry(first, last, 1, this.jobBefore, machineBefore);
    } else if (after !== none && place[after] < first) {
      first = place[after];
      this.carry(last, first, -1, this.jobAfter, machineAfter);
    }
    this.updatePaths(first, last);
  }

  /** The earliest starts in the problem's own times. */
  toSchedule({ order, modes }: Sequencing): Schedule {
    const { model, times } = this.context;
    const starts = times.head.slice();
    const freeAt = new Float64Array(model.resources.length);
    for (const task of order) {
      const machine = this.machineOfMode[modes[task]];
      if (machine !== -1) starts[task] = Math.max(starts[task], freeAt[machine]);
      const end = starts[task] + model.duration[modes[task]];
      if (machine !== -1) freeAt[machine] = end;
      if (this.jobAfter[task] === this.none) continue;
      starts[this.jobAfter[task]] =
        end + model.links[model.linksOutOf.items[model.linksOutOf.first[task]]].minLag;
    }
    return { starts, modes };
  }

  private join(machine: number, before: number, after: number): void {
    if (before !== this.none) this.machineAfter[before] = after;
    else if (machine !== -1) this.firstOnMachine[machine] = after;
    this.machineBefore[after] = before;
  }

  /** Mends the order: the operation at `origin` goes past `target`, with those between that depend on it. */
  private carry(
    origin: number,
    target: number,
    direction: number,
    inJob: Int32Array,
    onMachine: Int32Array,
  ): void {
    const { order, place, isCarried, carried } = this;
    let count = 0;
    let free = origin;
    for (let next = origin; next !== target + direction; next += direction) {
      const task = order[next];
      if (next === origin || isCarried[inJob[task]] | isCarried[onMachine[task]]) {
        isCarried[task] = 1;
        carried[count++] = task;
      } else {
        order[free] = task;
        place[task] = free;
        free += direction;
      }
    }
    for (let index = 0; index < count; index++, free += direction) {
      order[free] = carried[index];
      place[carried[index]] = free;
      isCarried[carried[index]] = 0;
    }
  }

  /** Ends can have changed only from place `first` on, and tails only up to place `last`. */
  private updatePaths(first: number, last: number): void {
    const { order, end, tail, duration, none, lastOfJobs } = this;
    const { jobBefore, machineBefore, waitBefore, jobAfter, machineAfter, waitAfter } = this;
    for (let place = first; place < none; place++) {
      const task = order[place];
      end[task] = larger(end[jobBefore[task]] + waitBefore[task], end[machineBefore[task]]) + duration[task];
    }
    for (let place = last; place >= 0; place--) {
      const task = order[place];
      tail[task] = larger(tail[jobAfter[task]] + waitAfter[task], tail[machineAfter[task]]) + duration[task];
    }
    let length = 0;
    for (let job = 0; job < lastOfJobs.length; job++) {
      length = larger(length, end[lastOfJobs[job]] + waitAfter[lastOfJobs[job]]);
    }
    this.length = length;
    this.context.meter.work += 7 * (none - first + last + lastOfJobs.length);
  }
}

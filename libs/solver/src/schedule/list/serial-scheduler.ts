import { type Groups, groupByKey } from '../groups';
import { type Schedule, setupTable } from '../model';
import { PAUSE_EVERY, type Steps } from '../searcher';
import type { Context } from '../standing';
import { Budgets } from './budgets';
import type { Neighbours, Precedences } from './precedences';
import { avoidWindows, Profile, SetupSequence, type Timeline } from './timeline';

/** In place of a mode: take the one that ends first. */
export const ANY_MODE = -1;

/** After this many delays for maximum lags, a task also skips a share of the way to the end, where it will fit. */
const PATIENT_DELAYS = 12;
const SKIPPED_SHARE = 0.12;
const MOST_DELAYS = 150;
/** Repairs stop once the tasks have been placed this many times over. */
const MOST_PLACEMENTS = 300;

/**
 * Serial schedule generation: each task of a list goes to the earliest time at which it fits. When that is too
 * late for a maximum lag, the task at the lag's other end is delayed and the list is placed again from there.
 *
 * A backward scheduler works in mirrored time and ignores windows and maximum lags. It only suggests an order.
 */
export class SerialScheduler implements Schedule {
  readonly starts: Float64Array;
  readonly modes: Int32Array;
  readonly budgets: Budgets;
  /** The total by which deadlines, lags and budgets are broken; 0 for a feasible schedule. */
  violation = 0;
  /** A free choice of mode minimises `start + thrift · duration`. Above 1, it waits for a mode that leaves others more room. */
  thrift = 2;
  private readonly ends: Float64Array;
  private readonly timelines: (Timeline | null)[];
  private readonly earlier: Neighbours;
  private readonly release: Float64Array;
  private readonly notBefore: Float64Array;
  private readonly delays: Uint8Array;
  private readonly family: Int32Array;
  /** For each task, the links that may turn out broken once it is placed. */
  private readonly ties: Groups;
  private readonly hasWindows: boolean;
  private placementsLeft = 0;
  private latestEnd = 0;

  constructor(
    private readonly context: Context,
    precedences: Precedences,
    private readonly isBackward: boolean,
  ) {
    const { model, times, meter, objective } = context;
    const { taskCount, rank, problem, usesByResource } = model;
    this.starts = new Float64Array(taskCount);
    this.ends = new Float64Array(taskCount);
    this.modes = new Int32Array(taskCount);
    this.notBefore = new Float64Array(taskCount);
    this.delays = new Uint8Array(taskCount);
    this.family = new Int32Array(problem.tasks.map(({ family }) => family));
    this.budgets = new Budgets(model);
    this.earlier = isBackward ? precedences.after : precedences.before;
    this.release = isBackward
      ? times.tail.map((tail) => Math.max(tail, -objective.mostScore - problem.horizon))
      : times.head;
    this.hasWindows = !isBackward && model.resources.some(({ windows }) => windows.length > 0);
    const tiedTasks = model.links.map(({ from, to, maxLag }) => {
      if (isBackward) return -1;
      return rank[from] >= rank[to] ? from : maxLag < Infinity ? to : -1;
    });
    this.ties = groupByKey(tiedTasks, taskCount);
    this.timelines = model.resources.map((resource, index) => {
      if (!resource.renewable) return null;
      const bookings = usesByResource.first[index + 1] - usesByResource.first[index];
      if (resource.setups.length === 0) return new Profile(resource.capacity, bookings, meter);
      const setup = setupTable(resource, problem.familyCount);
      return new SetupSequence(isBackward ? (from, to) => setup(to, from) : setup, bookings, meter);
    });
  }

  /** Each task takes its wanted mode where the budgets allow it. */
  *schedule(list: Int32Array, wanted: Int32Array): Steps {
    for (const timeline of this.timelines) timeline?.clear();
    this.budgets.reset();
    this.notBefore.set(this.release);
    this.delays.fill(0);
    this.latestEnd = 0;
    this.placementsLeft = MOST_PLACEMENTS * list.length;
    for (let place = this.placeSome(list, wanted, 0); place < list.length; ) {
      yield false;
      place = this.placeSome(list, wanted, place);
    }
    if (!this.isBackward) this.violation = this.measureViolation();
  }

  endOf(task: number): number {
    return this.ends[task];
  }

  private placeSome(list: Int32Array, wanted: Int32Array, from: number): number {
    const { first } = this.ties;
    let place = from;
    for (let count = 0; count < PAUSE_EVERY && place < list.length; count++) {
      const task = list[place++];
      this.place(task, wanted[task]);
      const delayed = first[task] < first[task + 1] ? this.delayForTies(task) : -1;
      if (delayed === -1) continue;
      do this.cancel(list[--place]);
      while (list[place] !== delayed);
    }
    return place;
  }

  private place(task: number, wanted: number): void {
    const { model, meter } = this.context;
    const { first, tasks, lags } = this.earlier;
    let ready = this.notBefore[task];
    for (let at = first[task]; at < first[task + 1]; at++)
      ready = Math.max(ready, this.ends[tasks[at]] + lags[at]);

    const isAllowed = wanted !== ANY_MODE && (this.budgets.isEmpty || this.budgets.excessOf(wanted) === 0);
    const mode = isAllowed ? wanted : this.soonestMode(task, ready);
    const start = this.earliestStart(task, mode, ready);
    const end = start + model.duration[mode];
    for (let use = model.firstUse[mode]; use < model.firstUse[mode + 1]; use++) {
      this.timelines[model.resourceOfUse[use]]?.book(start, end, model.amount[use], this.family[task]);
    }
    if (!this.budgets.isEmpty) this.budgets.spend(mode, 1);
    this.starts[task] = start;
    this.ends[task] = end;
    this.modes[task] = mode;
    this.latestEnd = Math.max(this.latestEnd, end);
    this.placementsLeft--;
    meter.work += 50 + 4 * (first[task + 1] - first[task]);
  }

  private cancel(task: number): void {
    const { firstUse, resourceOfUse, amount } = this.context.model;
    const mode = this.modes[task];
    for (let use = firstUse[mode]; use < firstUse[mode + 1]; use++) {
      this.timelines[resourceOfUse[use]]?.cancel(this.starts[task], this.ends[task], amount[use]);
    }
    this.budgets.spend(mode, -1);
  }

  /** Chooses among the modes that overspend least. */
  private soonestMode(task: number, ready: number): number {
    const { firstMode, duration } = this.context.model;
    let soonest = firstMode[task];
    if (soonest + 1 === firstMode[task + 1]) return soonest;
    let leastExcess = Infinity;
    let leastCost = Infinity;
    for (let mode = firstMode[task]; mode < firstMode[task + 1]; mode++) {
      const excess = this.budgets.isEmpty ? 0 : this.budgets.excessOf(mode);
      if (excess > leastExcess) continue;
      const cost = this.earliestStart(task, mode, ready) + this.thrift * duration[mode];
      if (excess === leastExcess && cost >= leastCost) continue;
      soonest = mode;
      leastExcess = excess;
      leastCost = cost;
    }
    return soonest;
  }

  /** Goes round the mode's resources until all of them in a row accept the same start. */
  private earliestStart(task: number, mode: number, ready: number): number {
    const { firstUse, resourceOfUse, amount, resources, duration } = this.context.model;
    const useCount = firstUse[mode + 1] - firstUse[mode];
    let start = ready;
    for (let use = firstUse[mode], agreeing = 0; agreeing < useCount; ) {
      const resource = resourceOfUse[use];
      const fit =
        this.timelines[resource]?.earliestFit(start, duration[mode], amount[use], this.family[task]) ?? start;
      const clear = this.hasWindows ? avoidWindows(resources[resource].windows, fit, duration[mode]) : fit;
      agreeing = clear > fit ? 0 : fit > start ? 1 : agreeing + 1;
      start = clear;
      if (++use === firstUse[mode + 1]) use = firstUse[mode];
    }
    return start;
  }

  /** Delays a task so as to mend a link that this one breaks, and returns it; −1 if there is none or no hope. */
  private delayForTies(task: number): number {
    const { first, items } = this.ties;
    for (let at = first[task]; at < first[task + 1] && this.placementsLeft > 0; at++) {
      const { from, to, minLag, maxLag } = this.context.model.links[items[at]];
      const lag = this.starts[to] - this.ends[from];
      const delayed = lag > maxLag ? from : to;
      if ((lag >= minLag && lag <= maxLag) || from === to || this.delays[delayed] === MOST_DELAYS) continue;
      const needed = this.starts[delayed] + Math.max(lag - maxLag, minLag - lag);
      const skipped = ++this.delays[delayed] > PATIENT_DELAYS ? SKIPPED_SHARE * (this.latestEnd - needed) : 0;
      this.notBefore[delayed] = needed + Math.max(0, Math.floor(skipped));
      return delayed;
    }
    return -1;
  }

  private measureViolation(): number {
    const { links, problem } = this.context.model;
    const { starts, ends } = this;
    let violation = this.budgets.isEmpty ? 0 : this.budgets.overspent;
    for (let task = 0; task < ends.length; task++)
      violation += Math.max(0, ends[task] - problem.tasks[task].deadline);
    for (const link of this.ties.items) {
      const { from, to, minLag, maxLag } = links[link];
      violation += Math.max(0, starts[to] - ends[from] - maxLag, minLag - starts[to] + ends[from]);
    }
    return violation;
  }
}

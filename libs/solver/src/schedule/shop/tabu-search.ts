import type { Context } from '../standing';
import { larger, type ShopGraph } from './shop-graph';

/** The most operations that one move passes, which keeps a step short where blocks are very long. */
const LONGEST_MOVE = 40;
/** On a long critical path, about this many operations are tried on other machines in one step. */
const MOST_REASSIGNED = 60;
const ARC_TABLE_BITS = 16;
/** A move stays tabu for this many steps and a random number more. */
const LEAST_TENURE = 4;
const TENURE_SPREAD = 6;

const MODE_TENURE_SPREAD = 10;

/**
 * Moves on one critical path: an operation to either end of its block, an end of a block into it, or an
 * operation to another machine. Moves are judged by the longest path through the operations that they shift.
 * A move is tabu if it restores an order of two operations, or a mode, that a recent move gave up.
 */
export class TabuSearch {
  private clock = 0;
  /** By a hash of two operations: until when the first may not go back before the second. */
  private readonly arcTabuUntil = new Int32Array(1 << ARC_TABLE_BITS);
  private readonly modeTabuUntil: Int32Array;
  private readonly path: Int32Array;
  private readonly shifted = new Int32Array(LONGEST_MOVE + 1);
  private readonly shiftedStarts = new Int32Array(LONGEST_MOVE + 1);
  /** A tabu move is allowed if it promises a length below this. */
  private aspiration = 0;
  private ties = 0;
  private readonly chosen = { cost: 0, task: 0, mode: 0, before: 0, after: 0, from: 0, to: 0 };

  constructor(
    private readonly context: Context,
    private readonly graph: ShopGraph,
  ) {
    this.modeTabuUntil = new Int32Array(graph.durationOfMode.length);
    this.path = new Int32Array(graph.none);
  }

  forget(): void {
    this.clock = 0;
    this.arcTabuUntil.fill(0);
    this.modeTabuUntil.fill(0);
  }

  /** Makes the best move, or returns false if there is none. */
  step(bestLength: number): boolean {
    const { graph, path } = this;
    const { model, random, meter } = this.context;
    const count = this.traceCriticalPath();
    this.clock++;
    this.aspiration = bestLength;
    this.ties = 0;
    for (let first = 0, last = 0; first < count; first = ++last) {
      while (last + 1 < count && graph.machineAfter[path[last]] === path[last + 1]) last++;
      if (last > first) this.tryBlock(first, last, count);
    }
    if (graph.durationOfMode.length > graph.none) {
      const stride = Math.ceil(count / MOST_REASSIGNED);
      for (let at = random.below(stride); at < count; at += stride) {
        const task = path[at];
        for (let mode = model.firstMode[task]; mode < model.firstMode[task + 1]; mode++) {
          if (mode !== graph.modes[task]) this.tryMode(task, mode);
        }
      }
    }
    meter.work += 200 + 25 * count;
    if (this.ties > 0) this.makeChosenMove();
    return this.ties > 0;
  }

  /** Picks at random where critical paths fork. */
  private traceCriticalPath(): number {
    const { none, end, duration, jobBefore, machineBefore, waitBefore, waitAfter, lastOfJobs, length } =
      this.graph;
    const { random } = this.context;
    const { path } = this;
    let job = random.below(lastOfJobs.length);
    while (end[lastOfJobs[job]] + waitAfter[lastOfJobs[job]] !== length)
      job = job === 0 ? lastOfJobs.length - 1 : job - 1;
    let count = 0;
    for (let task = lastOfJobs[job]; task !== none; ) {
      path[count++] = task;
      const start = end[task] - duration[task];
      const isByJob = end[jobBefore[task]] + waitBefore[task] === start;
      const isByMachine = end[machineBefore[task]] === start;
      task = isByJob && (!isByMachine || random.next() < 0.5) ? jobBefore[task] : machineBefore[task];
    }
    for (let low = 0, high = count - 1; low < high; low++, high--) {
      const task = path[low];
      path[low] = path[high];
      path[high] = task;
    }
    return count;
  }

  /** Only a change at an inner end of a block can shorten a path that starts at 0 and ends with no tail. */
  private tryBlock(first: number, last: number, count: number): void {
    const { waitBefore, waitAfter } = this.graph;
    const triesFront = first > 0 || waitBefore[this.path[0]] > 0;
    const triesBack = last < count - 1 || waitAfter[this.path[last]] > 0;
    if (triesFront) {
      for (let at = first + 1; at <= last && at - first <= LONGEST_MOVE; at++) {
        this.tryShift(at, first);
        if (at > first + 1) this.tryShift(first, at);
      }
    }
    if (triesBack) {
      for (let at = last - 1; at >= (triesFront ? first + 1 : first) && last - at <= LONGEST_MOVE; at--) {
        this.tryShift(at, last);
        if (at < last - 1) this.tryShift(last, at);
      }
    }
  }

  /** Weighs moving the operation at place `from` of the path just past the one at place `to`. */
  private tryShift(from: number, to: number): void {
    const { graph, path, shifted, shiftedStarts, arcTabuUntil, clock } = this;
    const { end, tail, duration, jobBefore, jobAfter, waitBefore, waitAfter, machineBefore, machineAfter } =
      graph;
    const task = path[from];
    const target = path[to];
    const isForward = from < to;
    if (isForward ? graph.mayLead(jobAfter[task], target) : graph.mayLead(target, jobBefore[task])) return;

    let count = 0;
    let isTabu = false;
    if (isForward) {
      for (let at = from + 1; at <= to; at++) {
        shifted[count++] = path[at];
        isTabu ||= arcTabuUntil[arcOf(path[at], task)] > clock;
      }
      shifted[count++] = task;
    } else {
      shifted[count++] = task;
      for (let at = to; at < from; at++) {
        shifted[count++] = path[at];
        isTabu ||= arcTabuUntil[arcOf(task, path[at])] > clock;
      }
    }

    let time = end[machineBefore[isForward ? task : target]];
    for (let at = 0; at < count; at++) {
      const other = shifted[at];
      shiftedStarts[at] = larger(time, end[jobBefore[other]] + waitBefore[other]);
      time = shiftedStarts[at] + duration[other];
    }
    let rest = tail[machineAfter[isForward ? target : task]];
    let estimate = 0;
    for (let at = count - 1; at >= 0; at--) {
      const other = shifted[at];
      rest = larger(rest, tail[jobAfter[other]] + waitAfter[other]) + duration[other];
      estimate = larger(estimate, shiftedStarts[at] + rest);
    }
    this.context.meter.work += 40 + 18 * count;
    if (!this.prefers(estimate, isTabu)) return;
    const before = isForward ? target : machineBefore[target];
    this.choose(task, graph.modes[task], before, isForward ? machineAfter[target] : target, from, to);
  }

  /** Weighs the best place for the operation on the machine of another of its modes. */
  private tryMode(task: number, mode: number): void {
    const { graph } = this;
    const { none, end, tail, machineAfter, jobBefore, jobAfter } = graph;
    const machine = graph.machineOfMode[mode];
    const ready = end[jobBefore[task]] + graph.waitBefore[task];
    const rest = tail[jobAfter[task]] + graph.waitAfter[task];
    let least = -1;
    let bestBefore = none;
    let bestAfter = none;
    let before = none;
    let after = machine === -1 ? none : graph.firstOnMachine[machine];
    let visited = 0;
    for (; ; before = after, after = machineAfter[after], visited++) {
      if (after === task) after = machineAfter[task];
      if (after !== none && end[after] <= ready) continue;
      if (graph.mayLead(jobAfter[task], before)) break;
      const through = larger(ready, end[before]) + larger(rest, tail[after]);
      if ((least === -1 || through < least) && !graph.mayLead(after, jobBefore[task])) {
        least = through;
        bestBefore = before;
        bestAfter = after;
      }
      if (after === none || tail[after] <= rest) break;
    }
    this.context.meter.work += 50 + 8 * visited;
    if (least === -1) return;

    if (this.prefers(least + graph.durationOfMode[mode], this.modeTabuUntil[mode] > this.clock)) {
      this.choose(task, mode, bestBefore, bestAfter, 0, 0);
    }
  }

  /** Whether a move displaces the one chosen so far. Equals, and tabu moves when all are tabu, are drawn by lot. */
  private prefers(estimate: number, isTabu: boolean): boolean {
    const { chosen } = this;
    const cost = isTabu && estimate >= this.aspiration ? 2 ** 30 - 1 : estimate;
    if (this.ties > 0 && cost > chosen.cost) return false;
    this.ties = this.ties > 0 && cost === chosen.cost ? this.ties + 1 : 1;
    chosen.cost = cost;
    return this.ties === 1 || this.context.random.below(this.ties) === 0;
  }

  private choose(task: number, mode: number, before: number, after: number, from: number, to: number): void {
    const { chosen } = this;
    chosen.task = task;
    chosen.mode = mode;
    chosen.before = before;
    chosen.after = after;
    chosen.from = from;
    chosen.to = to;
  }

  private makeChosenMove(): void {
    const { graph, path, arcTabuUntil } = this;
    const { random } = this.context;
    const { task, mode, before, after, from, to } = this.chosen;
    const until = this.clock + LEAST_TENURE + random.below(TENURE_SPREAD);
    for (let at = from + 1; at <= to; at++) arcTabuUntil[arcOf(task, path[at])] = until;
    for (let at = to; at < from; at++) arcTabuUntil[arcOf(path[at], task)] = until;
    if (from === to) this.modeTabuUntil[graph.modes[task]] = until + random.below(MODE_TENURE_SPREAD);
    graph.move(task, mode, before, after);
  }
}

function arcOf(first: number, second: number): number {
  return (Math.imul(first, 40503) + second) & ((1 << ARC_TABLE_BITS) - 1);
}

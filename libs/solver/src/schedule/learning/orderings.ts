import { type Model, type Schedule, setupTable } from '../model';
import type { Steps } from '../searcher';
import type { Context } from '../standing';
import { Branch, FALSE, type Formula, type Integers, TRUE, type View } from './formula';
import type { Interval } from './propagators/intervals';
import type { Moment, TaskVariables } from './task-variables';

/** A task on a machine, for the shortest of its modes there. */
export interface Visit extends Interval {
  readonly task: number;
  readonly end: Moment;
}

/** The square tables are indexed by `i · visits.length + j`. */
export interface Machine {
  readonly visits: readonly Visit[];
  /** Both are present, and `i` comes before `j`. */
  readonly precedes: Int32Array;
  /** Null unless some setups bind neighbours only. */
  readonly isNext: Int32Array | null;
}

/** Booleans for the order of tasks that cannot overlap. */
export class Orderings {
  /** For each Boolean: its view, the tasks that it puts first and second, and the presence of each. */
  readonly records: number[] = [];
  private readonly model: Model;
  /** The order of two tasks that never overlap, whatever their modes. */
  private readonly shared = new Map<number, View>();
  /** Rows of bits: the tasks that surely end before each task starts. */
  private readonly ancestors: Int32Array[];

  constructor(
    private readonly context: Context,
    private readonly formula: Formula,
    private readonly variables: TaskVariables,
  ) {
    this.model = context.model;
    const { order, links, linksInto, taskCount, rank } = this.model;
    this.ancestors = Array.from(order, () => new Int32Array((taskCount + 31) >> 5));
    for (const task of order) {
      const own = this.ancestors[task];
      for (let at = linksInto.first[task]; at < linksInto.first[task + 1]; at++) {
        const { from, minLag } = links[linksInto.items[at]];
        if (minLag < 0 || rank[from] >= rank[task]) continue;
        for (let word = 0; word < own.length; word++) own[word] |= this.ancestors[from][word];
        own[from >> 5] |= 1 << from;
      }
    }
  }

  /** `first < second`, and neither can run beside the other in any mode. Holds if `first` comes first. */
  orderOf(first: number, second: number): View {
    if (this.leads(first, second)) return TRUE;
    if (this.leads(second, first)) return FALSE;
    const key = first * this.model.taskCount + second;
    let order = this.shared.get(key);
    if (order === undefined) {
      const { start, end } = this.variables;
      order = this.newOrder(first, second, TRUE, TRUE);
      this.formula.edge(end[first].view, start[second], end[first].offset, order);
      this.formula.edge(end[second].view, start[first], end[second].offset, order ^ 1);
      this.shared.set(key, order);
    }
    return order;
  }

  *sequence(resource: number): Steps<Machine> {
    const visits = this.visitsTo(resource);
    const count = visits.length;
    const precedes = new Int32Array(count * count).fill(FALSE);
    for (let i = 0; i < count; i++) {
      for (let j = i + 1; j < count; j++) {
        [precedes[i * count + j], precedes[j * count + i]] = this.orderPair(visits[i], visits[j]);
      }
      this.context.meter.work += 600 * (count - i);
      yield false;
    }
    const hasSetups = this.model.resources[resource].setups.length > 0;
    return { visits, precedes, isNext: hasSetups ? yield* this.addSetups(resource, visits, precedes) : null };
  }

  /** The presence of tasks must be in `values` already. */
  writeValues({ starts }: Schedule, values: Integers): void {
    const { records } = this;
    for (let at = 0; at < records.length; at += 5) {
      const arePresent =
        (values[records[at + 3] >> 1] === 1 || records[at + 3] === TRUE) &&
        (values[records[at + 4] >> 1] === 1 || records[at + 4] === TRUE);
      values[records[at] >> 1] = arePresent && starts[records[at + 1]] < starts[records[at + 2]] ? 1 : 0;
    }
  }

  private leads(from: number, to: number): boolean {
    return (this.ancestors[to][from >> 5] & (1 << from)) !== 0;
  }

  private newOrder(first: number, second: number, firstPresence: View, secondPresence: View): View {
    const order = this.formula.boolean();
    this.records.push(order, first, second, firstPresence, secondPresence);
    return order;
  }

  private visitsTo(resource: number): Visit[] {
    const { model, variables } = this;
    return [...model.usesByTask(resource)].map(([task, uses]) => {
      const modes = uses.map((use) => model.modeOfUse[use]);
      const duration = modes.reduce((least, mode) => Math.min(least, model.duration[mode]), Infinity);
      const start = variables.start[task];
      const isConstant = modes.every((mode) => model.duration[mode] === duration);
      const end = isConstant ? { view: start, offset: duration } : variables.end[task];
      return { task, start, end, duration, presence: variables.anyMode(task, modes) };
    });
  }

  /** The Booleans for `one` before `other`, and for the reverse. */
  private orderPair(one: Visit, other: Visit): [View, View] {
    if (one.presence === TRUE && other.presence === TRUE) {
      const order = this.orderOf(one.task, other.task);
      return [order, order ^ 1];
    }
    const [forward, backward] = [this.optionalOrder(one, other), this.optionalOrder(other, one)];
    this.formula.anyOf([one.presence ^ 1, other.presence ^ 1, forward, backward]);
    if (forward !== FALSE && backward !== FALSE) this.formula.implies(forward, backward ^ 1);
    return [forward, backward];
  }

  private optionalOrder(first: Visit, second: Visit): View {
    if (this.leads(second.task, first.task)) return FALSE;
    const order = this.newOrder(first.task, second.task, first.presence, second.presence);
    this.formula.implies(order, first.presence);
    this.formula.implies(order, second.presence);
    this.formula.edge(first.end.view, second.start, first.end.offset, order);
    return order;
  }

  /** An order brings the least gap that any tasks in between could leave, and being next brings the whole setup. */
  private *addSetups(
    resource: number,
    visits: readonly Visit[],
    precedes: Int32Array,
  ): Steps<Int32Array | null> {
    const { formula, model } = this;
    const { tasks, familyCount } = model.problem;
    const setupBetween = setupTable(model.resources[resource], familyCount);
    const families = [...new Set(visits.map(({ task }) => tasks[task].family))];
    const familyOf = visits.map(({ task }) => families.indexOf(tasks[task].family));
    const setups = families.map((from) => new Float64Array(families.map((to) => setupBetween(from, to))));
    const gaps = setups.map((row) => row.slice());
    for (const via of families.keys()) {
      const stay = visits.reduce(
        (least, { duration }, at) => (familyOf[at] === via ? Math.min(least, duration) : least),
        Infinity,
      );
      for (const row of gaps) {
        for (let to = 0; to < row.length; to++) row[to] = Math.min(row[to], row[via] + stay + gaps[via][to]);
      }
      this.context.meter.work += 3 * families.length ** 2;
      yield false;
    }

    const isNext = new Int32Array(precedes.length).fill(FALSE);
    for (const [i, { end }] of visits.entries()) {
      for (const [j, { start }] of visits.entries()) {
        const pair = i * visits.length + j;
        const setup = setups[familyOf[i]][familyOf[j]];
        const gap = gaps[familyOf[i]][familyOf[j]];
        if (precedes[pair] === FALSE) continue;
        if (gap > 0) formula.edge(end.view, start, end.offset + gap, precedes[pair]);
        if (gap === setup) continue;
        isNext[pair] = formula.boolean(Branch.never);
        formula.edge(end.view, start, end.offset + setup, isNext[pair]);
      }
      this.context.meter.work += 300 * visits.length;
      yield false;
    }
    return isNext.some((view) => view !== FALSE) ? isNext : null;
  }
}

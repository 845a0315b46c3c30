import { membersOf } from '../groups';
import type { Model, Schedule } from '../model';
import type { Steps } from '../searcher';
import type { Context } from '../standing';
import { Branch, Formula, type View } from './formula';
import { type Machine, Orderings } from './orderings';
import { Adjacency } from './propagators/adjacency';
import { Budget } from './propagators/budget';
import { EdgeFinding } from './propagators/edge-finding';
import { Timetable } from './propagators/timetable';
import { type Term, WeightedSum } from './propagators/weighted-sum';
import { type PropagatorFactory, Solver } from './solver';
import { TaskVariables } from './task-variables';

const MOST_TASKS = 5000;
const MOST_MODES = 20_000;
/** Ordering Booleans and window clauses together. */
const MOST_PAIRS = 120_000;
const BYTES_PER_PAIR = 2000;
const MOST_TIMETABLE_USES = 1500;
const MOST_EDGE_FINDING_VISITS = 120;
/** Up to this many tasks, two that overload a pooled resource get an ordering Boolean too. */
const MOST_TASKS_FOR_CLASHES = 250;

type Treatment = 'ignore' | 'budget' | 'order' | 'timetable';

/** How to model each resource, or null if the problem is too large for the clause search. */
export function planEncoding({ model, memoryBytes }: Context): Treatment[] | null {
  const { taskCount, resources, usesByResource, links } = model;
  if (taskCount > MOST_TASKS || model.duration.length > MOST_MODES) return null;
  const useCount = (resource: number): number =>
    usesByResource.first[resource + 1] - usesByResource.first[resource];
  let pairsLeft = Math.min(MOST_PAIRS, memoryBytes / BYTES_PER_PAIR) - links.length;
  for (const [resource, { windows }] of resources.entries()) pairsLeft -= windows.length * useCount(resource);

  const plan = resources.map((): Treatment => 'timetable');
  const setupsFirst = [...resources.keys()].sort(
    (a, b) => resources[b].setups.length - resources[a].setups.length,
  );
  for (const resource of setupsFirst) {
    const { renewable, setups } = resources[resource];
    const byTask = model.usesByTask(resource);
    const isOptional = [...byTask].some(([task, uses]) => uses.length < model.modeCount(task));
    const pairs = (byTask.size ** 2 / 2) * (isOptional ? 3 : 1) * (setups.length > 0 ? 2 : 1);
    if (!canOverflow(model, resource, byTask)) plan[resource] = 'ignore';
    else if (!renewable) plan[resource] = 'budget';
    else if (model.isMachine(resource) && pairs <= pairsLeft) plan[resource] = 'order';
    else if (setups.length > 0 || useCount(resource) > MOST_TIMETABLE_USES) return null;
    if (plan[resource] === 'order') pairsLeft -= pairs;
  }
  return pairsLeft < 0 ? null : plan;
}

function canOverflow(model: Model, resource: number, byTask: Map<number, number[]>): boolean {
  let total = 0;
  for (const uses of byTask.values())
    total += uses.reduce((most, use) => Math.max(most, model.amount[use]), 0);
  return total > model.resources[resource].capacity;
}

/** A problem as variables and constraints for the clause search. */
export class Encoding {
  readonly variables: TaskVariables;
  readonly orderings: Orderings;
  /** At least the schedule's score. */
  readonly score: View;
  private readonly formula = new Formula();
  private readonly factories: PropagatorFactory[] = [];
  readonly isOnTimetable: Uint8Array;

  private constructor(
    private readonly context: Context,
    plan: readonly Treatment[],
  ) {
    const { model, objective } = context;
    this.isOnTimetable = new Uint8Array(model.taskCount);
    model.resourceOfUse.forEach((resource, use) => {
      if (plan[resource] === 'timetable') this.isOnTimetable[model.taskOfMode[model.modeOfUse[use]]] = 1;
    });
    this.score = this.formula.integer(objective.leastScore, objective.mostScore, Branch.never);
    this.variables = new TaskVariables(context, this.formula, (task) => this.isOnTimetable[task] === 1);
    this.orderings = new Orderings(context, this.formula, this.variables);
  }

  static *of(context: Context, plan: readonly Treatment[]): Steps<Encoding> {
    const encoding = new Encoding(context, plan);
    encoding.addLinks();
    if (context.objective.isMaximum) encoding.addLargestLateness();
    else encoding.addSum();
    context.meter.work += 3000 * context.model.duration.length;
    for (const [resource, treatment] of plan.entries()) {
      yield false;
      encoding.addWindows(resource);
      if (treatment === 'budget') encoding.addBudget(resource);
      if (treatment === 'timetable') encoding.addTimetable(resource);
      if (treatment === 'order') encoding.addMachine(yield* encoding.orderings.sequence(resource));
    }
    return encoding;
  }

  createSolver(): Steps<Solver> {
    const mustFix = this.variables.start.filter((_, task) => this.isOnTimetable[task]);
    return Solver.of(this.formula, this.factories, mustFix, this.context.meter);
  }

  /** Makes the solver's decisions lean towards the schedule. */
  guide({ branching }: Solver, schedule: Schedule): void {
    this.variables.writeValues(schedule, branching.guide);
    this.orderings.writeValues(schedule, branching.guide);
    this.context.meter.work += 15 * branching.guide.length;
  }

  /** A clause that any schedule better than this one meets: some task that counts ends sooner. */
  someEndsSooner({ starts, modes }: Schedule): number[] {
    const { model, objective } = this.context;
    return this.variables.end.flatMap(({ view, offset }, task) => {
      const end = starts[task] + model.duration[modes[task]];
      return objective.penalty(task, end) > 0 ? [view ^ 1, 1 + offset - end] : [];
    });
  }

  private addLinks(): void {
    const { start, end } = this.variables;
    for (const { from, to, minLag, maxLag } of this.context.model.links) {
      const { view, offset } = end[from];
      if (minLag > -Infinity) this.formula.edge(view, start[to], offset + minLag);
      if (maxLag < Infinity) this.formula.edge(start[to], view, 0 - offset - maxLag);
    }
  }

  private addLargestLateness(): void {
    const { objective, times } = this.context;
    this.variables.end.forEach(({ view, offset }, task) => {
      const due = objective.due[task];
      // Where a later task's lateness is always the larger, this one's adds nothing.
      if (due < Infinity && times.tail[task] === 0 - due) this.formula.edge(view, this.score, offset - due);
    });
  }

  private addSum(): void {
    const { formula, variables } = this;
    const { objective, model, meter } = this.context;
    const terms = variables.end.flatMap(({ view, offset }, task): Term[] => {
      const weight = objective.weight[task];
      const free = objective.due[task] - offset;
      if (weight === 0) return [];
      if (!objective.countsTasks) return [{ view, free, weight }];
      const isTardy = variables.define(formula.boolean(), ({ starts, modes }) =>
        objective.penalty(task, starts[task] + model.duration[modes[task]]),
      );
      formula.anyOf([isTardy], [view ^ 1, 0 - free]);
      return [{ view: isTardy, free: 0, weight }];
    });
    this.factories.push((trail) => new WeightedSum(terms, this.score, trail, meter));
  }

  private addWindows(resource: number): void {
    const { model } = this.context;
    const { start, chosen } = this.variables;
    for (const [from, to] of model.resources[resource].windows) {
      for (const use of membersOf(model.usesByResource, resource)) {
        const mode = model.modeOfUse[use];
        const view = start[model.taskOfMode[mode]];
        this.formula.anyOf([chosen[mode] ^ 1], [view ^ 1, model.duration[mode] - from, view, to]);
      }
    }
  }

  private addBudget(resource: number): void {
    const { model, meter } = this.context;
    const tasks = [...model.usesByTask(resource)].map(([task, uses]) => {
      const first = model.firstMode[task];
      const options = this.variables.chosen
        .slice(first, model.firstMode[task + 1])
        .map((chosen) => ({ chosen, amount: 0 }));
      for (const use of uses) options[model.modeOfUse[use] - first].amount = model.amount[use];
      return options;
    });
    this.factories.push((trail) => new Budget(tasks, model.resources[resource].capacity, trail, meter));
  }

  private addTimetable(resource: number): void {
    const { formula, variables } = this;
    const { model, meter } = this.context;
    const { capacity } = model.resources[resource];
    const demands = Array.from(membersOf(model.usesByResource, resource), (use) => {
      const mode = model.modeOfUse[use];
      const task = model.taskOfMode[mode];
      const [start, presence] = [variables.start[task], variables.chosen[mode]];
      return { task, start, presence, duration: model.duration[mode], amount: model.amount[use] };
    });
    formula.allow(demands.reduce((total, { amount }) => total + amount, 0));
    this.factories.push((trail) => new Timetable(demands, capacity, formula, trail, meter));

    if (model.taskCount > MOST_TASKS_FOR_CLASHES) return;
    const least = [...model.usesByTask(resource)].map(([task, uses]) => [
      task,
      model.leastOver(task, uses, (use) => model.amount[use]),
    ]);
    least.forEach(([task, amount], at) => {
      for (const [other, otherAmount] of least.slice(at + 1)) {
        if (amount + otherAmount > capacity) this.orderings.orderOf(task, other);
      }
    });
    meter.work += 50 * least.length ** 2;
  }

  private addMachine({ visits, precedes, isNext }: Machine): void {
    const { formula, factories } = this;
    const { meter } = this.context;
    const count = visits.length;
    if (isNext !== null) {
      const presence = visits.map((visit) => visit.presence);
      factories.push((trail) => new Adjacency(presence, precedes, isNext, trail, meter));
    }
    if (count < 3 || count > MOST_EDGE_FINDING_VISITS) return;
    formula.allow(visits.reduce((total, { duration }) => total + duration, 0));
    const follows = precedes.map((_, pair) => precedes[(pair % count) * count + Math.floor(pair / count)]);
    factories.push((trail) => new EdgeFinding(visits, precedes, false, formula, trail, meter));
    factories.push((trail) => new EdgeFinding(visits, follows, true, formula, trail, meter));
  }
}

import type { Model, Schedule } from '../model';
import type { Context } from '../standing';
import { Branch, type Formula, type Integers, TRUE, type View } from './formula';

/** Up to this many modes, "at most one" is written pair by pair. */
const FEW_MODES = 12;

/** A time that is `view + offset`. */
export interface Moment {
  readonly view: View;
  readonly offset: number;
}

/** A variable's value in a schedule. */
type Meaning = (schedule: Schedule) => number | boolean;

/** The variables of each task: its start, its end where modes differ in duration, and a Boolean for each mode. */
export class TaskVariables {
  readonly start: View[] = [];
  readonly end: Moment[] = [];
  /** By mode. */
  readonly chosen: View[] = [];
  private readonly model: Model;
  private readonly meanings: [View, Meaning][] = [];

  constructor(
    { model, times }: Context,
    private readonly formula: Formula,
    branchesOnTime: (task: number) => boolean,
  ) {
    this.model = model;
    for (let task = 0; task < model.taskCount; task++) {
      const branch = branchesOnTime(task) ? Branch.onBounds : Branch.never;
      const shortest = model.shortest[task];
      const start = formula.integer(times.head[task], times.latestEnd[task] - shortest, branch);
      this.start.push(this.define(start, ({ starts }) => starts[task]));
      this.addModes(task);
      formula.allow(model.longest[task]);
      if (shortest === model.longest[task]) {
        this.end.push({ view: start, offset: shortest });
        continue;
      }
      const end = formula.integer(times.head[task] + shortest, times.latestEnd[task], Branch.never);
      this.end.push({ view: end, offset: 0 });
      this.addDurations(task);
    }
  }

  /** Records what the variable is in any schedule, so that a schedule can guide the search. */
  define(view: View, meaning: Meaning): View {
    this.meanings.push([view, meaning]);
    return view;
  }

  /** A Boolean that holds if one of the task's given modes is chosen. */
  anyMode(task: number, modes: readonly number[]): View {
    if (modes.length === this.model.modeCount(task)) return TRUE;
    if (modes.length === 1) return this.chosen[modes[0]];
    const any = this.define(this.formula.boolean(), (schedule) => modes.includes(schedule.modes[task]));
    for (const mode of modes) this.formula.implies(this.chosen[mode], any);
    this.formula.anyOf([any ^ 1, ...modes.map((mode) => this.chosen[mode])]);
    return any;
  }

  writeValues(schedule: Schedule, values: Integers): void {
    for (const [view, meaning] of this.meanings) values[view >> 1] = Number(meaning(schedule));
  }

  readSchedule(lower: Integers): Schedule {
    const { firstMode, taskCount } = this.model;
    const modes = firstMode.slice(0, taskCount);
    for (let task = 0; task < taskCount; task++) while (lower[this.chosen[modes[task]]] === 0) modes[task]++;
    return { starts: new Float64Array(this.start.map((view) => lower[view])), modes };
  }

  private modesOf(task: number): number[] {
    return Array.from(
      { length: this.model.modeCount(task) },
      (_, offset) => this.model.firstMode[task] + offset,
    );
  }

  private addModes(task: number): void {
    const { formula } = this;
    const modes = this.modesOf(task);
    if (modes.length === 1) {
      this.chosen.push(TRUE);
      return;
    }
    const chosen = modes.map((mode) =>
      this.define(formula.boolean(), (schedule) => schedule.modes[task] === mode),
    );
    formula.anyOf(chosen);
    let excluded: View[] = [];
    for (const view of chosen) {
      this.chosen.push(view);
      if (excluded.length === FEW_MODES) {
        const anyEarlier = formula.boolean(Branch.never);
        for (const earlier of excluded) formula.implies(earlier, anyEarlier);
        excluded = [anyEarlier];
      }
      for (const earlier of excluded) formula.implies(earlier, view ^ 1);
      excluded.push(view);
    }
  }

  /** A ladder of Booleans "takes at least this long", so the end follows the modes that are still possible. */
  private addDurations(task: number): void {
    const { formula, model } = this;
    const start = this.start[task];
    const end = this.end[task].view;
    const modes = this.modesOf(task).sort((a, b) => model.duration[a] - model.duration[b]);
    const durations = [...new Set(modes.map((mode) => model.duration[mode]))];
    const atLeast = [TRUE, ...durations.slice(1).map(() => formula.boolean(Branch.never)), TRUE ^ 1];
    let next = 0;
    durations.forEach((duration, rung) => {
      const [reached, passed] = [atLeast[rung], atLeast[rung + 1]];
      const exact: View[] = [];
      while (next < modes.length && model.duration[modes[next]] === duration)
        exact.push(this.chosen[modes[next++]]);
      formula.edge(start, end, duration, reached);
      formula.edge(end, start, 0 - duration, passed ^ 1);
      formula.anyOf([reached ^ 1, passed, ...exact]);
      if (rung + 1 < durations.length) formula.implies(passed, reached);
      for (const chosen of exact) {
        formula.implies(chosen, reached);
        formula.implies(chosen, passed ^ 1);
      }
    });
  }
}

import type { Meter } from '../../searcher';
import type { View } from '../formula';
import type { Propagator } from '../solver';
import type { Trail } from '../trail';

/** One mode of a task, and what it takes of the budget. */
export interface Option {
  readonly chosen: View;
  readonly amount: number;
}

/** The tasks' cheapest remaining modes must fit the budget, and a mode that would not fit beside them is ruled out. */
export class Budget implements Propagator {
  readonly triggers: readonly View[];
  readonly isRedundant = false;
  private readonly tasks: readonly (readonly Option[])[];
  /** By task: the position of its cheapest remaining mode. */
  private readonly cheapest: Int32Array;

  constructor(
    tasks: readonly (readonly Option[])[],
    private readonly capacity: number,
    private readonly trail: Trail,
    private readonly meter: Meter,
  ) {
    this.tasks = tasks.map((options) => options.toSorted((a, b) => a.amount - b.amount));
    this.triggers = tasks.flat().map(({ chosen }) => chosen ^ 1);
    this.cheapest = new Int32Array(tasks.length);
  }

  propagate(): boolean {
    const { tasks, trail, cheapest } = this;
    this.meter.work += 50 + 8 * this.triggers.length;
    let spare = this.capacity;
    for (let task = 0; task < tasks.length; task++) {
      let option = 0;
      while (trail.holds(tasks[task][option].chosen ^ 1)) option++;
      cheapest[task] = option;
      spare -= tasks[task][option].amount;
    }
    if (spare < 0) return trail.fail(this.explain(-1, -1 - spare));
    for (let task = 0; task < tasks.length; task++) {
      const least = tasks[task][cheapest[task]].amount;
      for (const { chosen, amount } of tasks[task]) {
        if (amount - least <= spare || trail.holds(chosen ^ 1)) continue;
        if (!trail.assign(chosen ^ 1, this.explain(task, amount - least - spare - 1))) return false;
      }
    }
    return true;
  }

  /** The other tasks' modes that are ruled out, less those whose savings together are within `slack`. */
  private explain(except: number, slack: number): number {
    const { tasks, trail, cheapest } = this;
    const reason = trail.note();
    // A slack beyond the safe integers may have been rounded up.
    let left = Math.min(slack, 2 ** 52);
    for (let task = 0; task < tasks.length; task++) {
      const options = tasks[task];
      const { amount } = options[cheapest[task]];
      if (task === except) continue;
      if (amount - options[0].amount <= left) left -= amount - options[0].amount;
      else for (let at = 0; options[at].amount < amount; at++) trail.becauseHolds(options[at].chosen ^ 1);
    }
    this.meter.work += 15 * tasks.length;
    return reason;
  }
}

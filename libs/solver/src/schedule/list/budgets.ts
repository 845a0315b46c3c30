import type { Model } from '../model';

/** What is left of each budget beyond the least that the tasks must take of it. */
export class Budgets {
  readonly isEmpty: boolean;
  private readonly initial: Float64Array;
  private readonly spare: Float64Array;
  /** For each use of a budget, how far it exceeds its task's least; 0 for other uses. */
  private readonly extra: Float64Array;

  constructor(private readonly model: Model) {
    this.initial = new Float64Array(model.resources.length);
    this.extra = new Float64Array(model.amount.length);
    this.isEmpty = model.resources.every(({ renewable }) => renewable);
    for (const [resource, { renewable, capacity }] of model.resources.entries()) {
      if (renewable) continue;
      this.initial[resource] = capacity;
      for (const [task, uses] of model.usesByTask(resource)) {
        const least = model.leastOver(task, uses, (use) => model.amount[use]);
        this.initial[resource] -= least;
        for (const use of uses) this.extra[use] = model.amount[use] - least;
      }
    }
    this.spare = this.initial.slice();
  }

  reset(): void {
    this.spare.set(this.initial);
  }

  /** `times` is 1 to spend, and −1 to take back. */
  spend(mode: number, times: number): void {
    const { firstUse, resourceOfUse } = this.model;
    for (let use = firstUse[mode]; use < firstUse[mode + 1]; use++) {
      this.spare[resourceOfUse[use]] -= times * this.extra[use];
    }
  }

  /** How much the mode would add to the overspending. */
  excessOf(mode: number): number {
    const { firstUse, resourceOfUse } = this.model;
    let excess = 0;
    for (let use = firstUse[mode]; use < firstUse[mode + 1]; use++) {
      excess += Math.max(0, this.extra[use] - Math.max(0, this.spare[resourceOfUse[use]]));
    }
    return excess;
  }

  /** The sum of the shares of what is to spare that the mode takes. */
  strainOf(mode: number): number {
    const { firstUse, resourceOfUse } = this.model;
    let strain = 0;
    for (let use = firstUse[mode]; use < firstUse[mode + 1]; use++) {
      strain += this.extra[use] / Math.max(1, this.initial[resourceOfUse[use]]);
    }
    return strain;
  }

  get overspent(): number {
    return this.spare.reduce((total, spare) => total + Math.max(0, -spare), 0);
  }
}

import { exact, type Int } from '@primalq/problems';
import { BranchRung } from '../branch';
import type { Observer, Snapshot, Verdict } from '../engine';
import type { Rung, RungSetup } from '../integer';
import type { Presolved } from '../presolve';

/** The branch rung on a presolved model, in the terms of the model before presolve. */
export class PresolvedBranch implements Rung {
  readonly name = 'branch';
  private readonly rung: BranchRung;

  constructor(
    private readonly presolved: Presolved,
    { start, bound, ...setup }: RungSetup,
  ) {
    this.rung = new BranchRung(presolved.model, {
      ...setup,
      start: start && presolved.project(start),
      bound: bound === undefined ? undefined : exact.subtract(bound, presolved.offset),
    });
  }

  get objective(): Int | null {
    return this.shifted(this.rung.objective);
  }

  get bound(): Int | null {
    return this.shifted(this.rung.bound);
  }

  get verdict(): Verdict | null {
    return this.rung.verdict;
  }

  get work(): number {
    return this.rung.work;
  }

  step(work: number, observer: Observer): undefined {
    return this.rung.step(work, observer);
  }

  solution(): readonly Int[] | null {
    const point = this.rung.solution();
    return point && this.presolved.restore(point);
  }

  snapshot(): Snapshot {
    return this.rung.snapshot();
  }

  private shifted(cost: Int | null): Int | null {
    return cost === null ? null : exact.add(cost, this.presolved.offset);
  }
}

import { exact, type Int } from '@primalq/problems';
import { costAt, gcd, type IntegerModel, isFeasible } from '../integer';

/** The best solution so far. Every candidate is checked in exact arithmetic. */
export class BestPoint {
  point: readonly Int[] | null = null;
  cost: Int | null = null;
  /** No better solution costs more than this. */
  exactCutoff: Int | null = null;
  /** `exactCutoff` rounded up, or Infinity. */
  cutoff = Infinity;
  /** Costs of solutions differ by multiples of this. */
  private readonly costStep: Int;

  constructor(private readonly model: IntegerModel) {
    this.costStep = model.columns.reduce<Int>((step, { cost }) => gcd(step, cost), 0) || 1;
  }

  /** Returns whether the point is feasible and better. */
  offer(point: readonly Int[]): boolean {
    const cost = costAt(this.model, point);
    if ((this.cost !== null && cost >= this.cost) || !isFeasible(this.model, point)) return false;
    const cutoff = exact.subtract(cost, this.costStep);
    this.point = point;
    this.cost = cost;
    this.exactCutoff = cutoff;
    this.cutoff =
      typeof cutoff === 'number' ? cutoff : Number(cutoff) + Math.abs(Number(cutoff)) * Number.EPSILON;
    return true;
  }
}

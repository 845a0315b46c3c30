import { type Groups, groupByKey } from '../groups';
import type { Meter } from '../searcher';
import { type Formula, type Integers, TRUE, truth, type View } from './formula';
import { AGAINST_EDGE, AT_ROOT, BY_EDGE, type LiteralList, type Trail } from './trail';

/** Propagates the edges "where `guard` holds, `target ≥ source + weight`", and refutes guards that cannot hold. */
export class Differences {
  private readonly firstOf: Int32Array;
  private readonly source: Int32Array;
  private readonly target: Int32Array;
  private readonly guard: Int32Array;
  private readonly weight: Integers;
  private readonly byGuard: Groups;
  private readonly visitedIn: Float64Array;
  private walks = 0;

  constructor(
    formula: Formula,
    private readonly trail: Trail,
    private readonly meter: Meter,
  ) {
    const { edges } = formula;
    const viewCount = formula.lower.length;
    const { first, items } = groupByKey(edges.source, viewCount);
    this.firstOf = first;
    this.source = new Int32Array(items.length);
    this.target = new Int32Array(items.length);
    this.guard = new Int32Array(items.length);
    this.weight = formula.newIntegers(items.length);
    for (let edge = 0; edge < items.length; edge++) {
      this.source[edge] = edges.source[items[edge]];
      this.target[edge] = edges.target[items[edge]];
      this.guard[edge] = edges.guard[items[edge]];
      this.weight[edge] = edges.weight[items[edge]];
    }
    this.byGuard = groupByKey(this.guard, viewCount);
    this.visitedIn = new Float64Array(viewCount);
  }

  /** Call after the view's bound has risen. Returns false on a conflict. */
  propagate(view: View): boolean {
    const { trail, target, guard, weight, source } = this;
    const { lower } = trail;
    const bound = lower[view];
    const last = this.firstOf[view + 1];
    this.meter.work += 4 * (last - this.firstOf[view]);
    for (let edge = this.firstOf[view]; edge < last; edge++) {
      const reach = bound + weight[edge];
      const to = target[edge];
      if (reach <= lower[to]) continue;
      const condition = guard[edge];
      if (lower[condition] + (condition & 1) > 0) {
        if (!trail.raise(to, reach, 4 * edge + BY_EDGE)) return false;
      } else if (reach + lower[to ^ 1] > 0) {
        trail.assign(condition ^ 1, 4 * edge + AGAINST_EDGE);
      }
    }
    if (view === TRUE) return true;
    const { first, items } = this.byGuard;
    for (let at = first[view]; at < first[view + 1]; at++) {
      const edge = items[at];
      if (!trail.raise(target[edge], lower[source[edge]] + weight[edge], 4 * edge + BY_EDGE)) return false;
    }
    return true;
  }

  /** Like `propagate`, for a view whose bound may never have risen. */
  propagateUnraised(view: View): boolean {
    const isIdleGuard = this.byGuard.first[view] < this.byGuard.first[view + 1] && !this.trail.holds(view);
    return isIdleGuard || this.propagate(view);
  }

  /** Why the edge's target is at least `value`. */
  explainPush(edge: number, value: number, into: LiteralList): void {
    into.add(this.source[edge], value - this.weight[edge]);
    if (this.guard[edge] !== TRUE) into.add(this.guard[edge], truth(this.guard[edge]));
  }

  /** Why the edge could not hold at the event. Any slack goes first to the bound that was raised last. */
  explainRefusal(edge: number, event: number, into: LiteralList): void {
    const { trail } = this;
    const source = this.source[edge];
    const opposite = this.target[edge] ^ 1;
    const total = 1 - this.weight[edge];
    const cause = trail.eventOf(source, total - trail.boundBefore(opposite, event));
    const sourceValue = trail.boundBefore(source, cause + 1);
    into.add(source, sourceValue);
    into.add(opposite, total - sourceValue);
  }

  /**
   * Follows the edges that gave the view its bound. If they go in a circle, its length is positive and its guards
   * are a conflict, found without creeping round it until the horizon. Returns false in that case.
   */
  refuteCycleBehind(start: View): boolean {
    const { trail, visitedIn } = this;
    const walk = ++this.walks;
    const edgeInto = (view: View): number => {
      const event = trail.lastEvent[view];
      const isPushed =
        event !== AT_ROOT && trail.reasons[event] >= 0 && (trail.reasons[event] & 3) === BY_EDGE;
      return isPushed ? trail.reasons[event] >> 2 : -1;
    };
    let view = start;
    for (; visitedIn[view] !== walk; view = this.source[edgeInto(view)]) {
      if (edgeInto(view) === -1) return true;
      visitedIn[view] = walk;
      this.meter.work += 10;
    }
    const reason = trail.note();
    for (; visitedIn[view] === walk; view = this.source[edgeInto(view)]) {
      trail.becauseHolds(this.guard[edgeInto(view)]);
      visitedIn[view] = 0;
    }
    return trail.fail(reason);
  }
}

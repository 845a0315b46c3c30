import type { Meter } from '../../searcher';
import { FALSE, type View } from '../formula';
import type { Propagator } from '../solver';
import type { Trail } from '../trail';

/**
 * For a machine where a task in between can save on a setup. Only neighbours owe the whole setup, so this sets
 * `isNext[i · count + j]` once every other task is known to be absent, before `i` or after `j`.
 */
export class Adjacency implements Propagator {
  readonly triggers: readonly View[];
  readonly isRedundant = false;
  private readonly itemAtRank: Int32Array;

  /** `isNext` is `FALSE` for a pair whose order already brings the whole setup. */
  constructor(
    private readonly presence: readonly View[],
    private readonly precedes: Int32Array,
    private readonly isNext: Int32Array,
    private readonly trail: Trail,
    private readonly meter: Meter,
  ) {
    this.triggers = [...new Set([...precedes, ...presence.map((view) => view ^ 1)])];
    this.itemAtRank = new Int32Array(presence.length);
  }

  propagate(): boolean {
    const { presence, precedes, trail, itemAtRank } = this;
    const count = presence.length;
    this.meter.work += 50 + 3 * count * count;
    itemAtRank.fill(-1);
    for (let item = 0; item < count; item++) {
      if (!trail.holds(presence[item])) continue;
      let rank = 0;
      let other = 0;
      for (; other < count; other++) {
        if (trail.holds(precedes[other * count + item])) rank++;
        else if (
          other !== item &&
          !trail.holds(precedes[item * count + other]) &&
          !trail.holds(presence[other] ^ 1)
        )
          break;
      }
      if (other === count) itemAtRank[rank] = item;
    }
    for (let rank = 1; rank < count; rank++) {
      if (itemAtRank[rank - 1] === -1 || itemAtRank[rank] === -1) continue;
      if (!this.join(itemAtRank[rank - 1], itemAtRank[rank])) return false;
    }
    return true;
  }

  /** Propagators run when edges are at their fixpoint, where the orders have no cycle and so ranks are true. */
  private join(first: number, second: number): boolean {
    const { presence, precedes, trail } = this;
    const count = presence.length;
    const isNext = this.isNext[first * count + second];
    if (isNext === FALSE || trail.holds(isNext)) return true;
    const reason = trail.note();
    trail.becauseHolds(precedes[first * count + second]);
    for (let other = 0; other < count; other++) {
      if (other === first || other === second) continue;
      const before = precedes[other * count + first];
      const after = precedes[second * count + other];
      trail.becauseHolds(trail.holds(before) ? before : trail.holds(after) ? after : presence[other] ^ 1);
    }
    return trail.assign(isNext, reason);
  }
}

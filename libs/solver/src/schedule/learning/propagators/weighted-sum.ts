import type { Meter } from '../../searcher';
import type { View } from '../formula';
import type { Propagator } from '../solver';
import type { Trail } from '../trail';

/** `weight · max(0, view − free)`. */
export interface Term {
  readonly view: View;
  readonly free: number;
  readonly weight: number;
}

/** `total ≥` the sum of the terms. */
export class WeightedSum implements Propagator {
  readonly triggers: readonly View[];
  readonly isRedundant = false;

  constructor(
    private readonly terms: readonly Term[],
    private readonly total: View,
    private readonly trail: Trail,
    private readonly meter: Meter,
  ) {
    this.triggers = [total ^ 1, ...terms.map(({ view }) => view)];
  }

  propagate(): boolean {
    const { terms, total, trail } = this;
    const { lower } = trail;
    this.meter.work += 50 + 20 * terms.length;
    let sum = 0;
    for (const { view, free, weight } of terms) sum += weight * Math.max(0, lower[view] - free);
    const most = trail.upper(total);
    if (sum > most) return trail.fail(this.explain(sum - most - 1));
    // No other constraint reads the total's lower bound, so it matters only as a bound on the whole search.
    if (trail.level === 0) trail.raise(total, sum, trail.note());

    let reason = -1;
    for (const { view, free, weight } of terms) {
      const highest = Math.max(lower[view], free) + Math.floor((most - sum) / weight);
      if (highest >= trail.upper(view)) continue;
      if (reason === -1) reason = this.explain(0);
      trail.raise(view ^ 1, 0 - highest, reason);
    }
    return true;
  }

  /** The terms' lower bounds, weakened by up to `slack` in all. */
  private explain(slack: number): number {
    const { terms, total, trail } = this;
    const reason = trail.note();
    trail.because(total ^ 1, trail.lower[total ^ 1]);
    let left = slack;
    for (const { view, free, weight } of terms) {
      const rise = trail.lower[view] - Math.max(free, left > 0 ? trail.boundBefore(view, 0) : free);
      if (rise <= 0) continue;
      if (rise * weight <= left) left -= rise * weight;
      else trail.because(view, trail.lower[view]);
    }
    return reason;
  }
}

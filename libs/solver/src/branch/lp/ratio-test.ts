import type { WorkMeter } from '../work-meter';

export const DUAL_TOLERANCE = 1e-11;
export const PRIMAL_TOLERANCE = 1e-8;
/** Each pass scans all candidates, so a long run of flips is spread over several pivots. */
const MOST_PASSES = 40;

/** The bound-flipping ratio test of the dual simplex, with Harris's tolerance for choosing a large pivot. */
export class RatioTest {
  /** After `choose`, the variables that go to their other bound. */
  readonly flips: Int32Array;
  flipCount = 0;
  private readonly variables: Int32Array;
  private readonly slopes: Float64Array;
  private readonly costs: Float64Array;
  private count = 0;

  constructor(
    private readonly lower: Float64Array,
    private readonly upper: Float64Array,
    private readonly meter: WorkMeter,
  ) {
    this.flips = new Int32Array(lower.length);
    this.variables = new Int32Array(lower.length);
    this.slopes = new Float64Array(lower.length);
    this.costs = new Float64Array(lower.length);
  }

  clear(): void {
    this.count = 0;
  }

  /** Moving `variable` off its bound by 1 mends `slope` of the infeasibility and costs `cost`. */
  offer(variable: number, slope: number, cost: number): void {
    const at = this.count++;
    this.variables[at] = variable;
    this.slopes[at] = slope;
    this.costs[at] = Math.max(cost, 0);
  }

  /** The entering variable, or −1 if all the candidates together cannot mend the infeasibility. */
  choose(infeasibility: number): number {
    const { variables, slopes, costs, flips, lower, upper } = this;
    let count = this.count;
    let remaining = infeasibility;
    this.flipCount = 0;
    for (let pass = 1; count > 0; pass++) {
      this.meter.spent += 6 * count;
      let reach = Infinity;
      for (let at = 0; at < count; at++) {
        const cost = costs[at] + DUAL_TOLERANCE;
        if (cost < reach * slopes[at]) reach = cost / slopes[at];
      }
      let flipped = this.flipCount;
      let entering = -1;
      let steepest = 0;
      for (let at = 0; at < count; at++) {
        const slope = slopes[at];
        if (!(costs[at] <= reach * slope * (1 + 1e-14))) continue;
        const variable = variables[at];
        remaining -= slope * (upper[variable] - lower[variable]);
        flips[flipped++] = variable;
        if (slope > steepest) {
          steepest = slope;
          entering = variable;
        }
        count--;
        variables[at] = variables[count];
        slopes[at] = slopes[count];
        costs[at--] = costs[count];
      }
      if (remaining <= PRIMAL_TOLERANCE || pass === MOST_PASSES) return entering;
      this.flipCount = flipped;
    }
    return -1;
  }
}

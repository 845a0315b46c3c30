import {
  type Exact,
  exact,
  itemisePenalties,
  type RosterSolution,
  solutionOfDuties,
} from '@primalq/problems';
import type { RosterContext } from './context';
import type { Row } from './costs';

/** The best roster so far. Rows are never changed in place, so they may be shared. */
export class BestRoster {
  objective: Exact;
  /** The objective in the engine's scale, rounded up: only a roster that costs less can be better. */
  cutoff: number;

  constructor(
    private readonly context: RosterContext,
    public rows: readonly Row[],
  ) {
    this.objective = this.objectiveOf(rows, context.costs.total(rows));
    this.cutoff = this.toCutoff();
  }

  /** Takes the roster if it is no worse, so that the search can drift among equals. Returns its cost. */
  offer(rows: readonly Row[]): number {
    const { costs } = this.context;
    const cost = costs.total(rows);
    this.context.work += 10 * (rows.length * costs.dayCount + costs.cover.length);
    if (cost > this.cutoff) return cost;
    const objective = this.objectiveOf(rows, cost);
    if (exact.compare(objective, this.objective) > 0) return cost;
    [this.rows, this.objective] = [rows, objective];
    this.cutoff = this.toCutoff();
    return cost;
  }

  solution(): RosterSolution {
    return solutionOfDuties(this.context.roster, this.rows);
  }

  private objectiveOf(rows: readonly Row[], cost: number): Exact {
    const { costs, roster } = this.context;
    if (!costs.isRounded) return exact.divide(cost, costs.scale);
    return itemisePenalties(roster.problem, solutionOfDuties(roster, rows).roster).total;
  }

  private toCutoff(): number {
    return Number(exact.ceil(exact.multiply(this.objective, this.context.costs.scale)));
  }
}

import { type Exact, exact, itemisePenalties, solutionOfDuties } from '@primalq/problems';
import type { RosterContext } from './context';
import type { Row } from './costs';

export interface BestRosterState {
  readonly rows: readonly Row[];
  readonly announced: readonly Row[];
  readonly quietWork: number;
}

/** The run checks every roster that is announced. For a larger one than this, that takes longer than a step. */
const LARGE_ROSTER_CELLS = 10_000;
const QUIET_WORK_PER_CELL = 3000;

/** The best roster so far. Rows are never changed in place, so they may be shared. */
export class BestRoster {
  rows: readonly Row[];
  /** The objective in the engine's scale, rounded up: only a roster that costs less can be better. */
  cutoff: number;
  /** What the engine reports. A large roster's improvements are gathered for a moment first. */
  announced: { readonly rows: readonly Row[]; readonly objective: Exact };
  private objective: Exact;
  /** The work still to be done before the next announcement. */
  private quietWork: number;

  constructor(
    private readonly context: RosterContext,
    { rows, announced, quietWork }: BestRosterState,
  ) {
    this.rows = rows;
    this.objective = this.objectiveOf(rows);
    this.cutoff = this.toCutoff();
    this.announced = { rows: announced, objective: this.objectiveOf(announced) };
    this.quietWork = quietWork;
  }

  static first(context: RosterContext, rows: readonly Row[]): BestRoster {
    return new BestRoster(context, { rows, announced: rows, quietWork: 0 });
  }

  get state(): BestRosterState {
    return { rows: this.rows, announced: this.announced.rows, quietWork: this.quietWork };
  }

  /** Announces a better roster, if there is one and its time has come after this much more work. */
  announceAfter(work: number): void {
    const { rows, objective } = this;
    this.quietWork = Math.max(0, this.quietWork - work);
    if (this.quietWork > 0 || exact.compare(objective, this.announced.objective) === 0) return;
    this.announced = { rows, objective };
    const cells = rows.length * this.context.costs.dayCount;
    this.quietWork = cells > LARGE_ROSTER_CELLS ? QUIET_WORK_PER_CELL * cells : 0;
  }

  /** Takes the roster if it is no worse, so that the search can drift among equals. */
  offer(rows: readonly Row[]): void {
    const { costs } = this.context;
    const cost = costs.total(rows);
    this.context.work += 10 * (rows.length * costs.dayCount + costs.cover.length);
    if (cost > this.cutoff) return;
    const objective = this.objectiveOf(rows, cost);
    if (exact.compare(objective, this.objective) > 0) return;
    [this.rows, this.objective] = [rows, objective];
    this.cutoff = this.toCutoff();
  }

  private objectiveOf(rows: readonly Row[], cost = this.context.costs.total(rows)): Exact {
    const { costs, roster } = this.context;
    if (!costs.isRounded) return exact.divide(cost, costs.scale);
    return itemisePenalties(roster.problem, solutionOfDuties(roster, rows).roster).total;
  }

  private toCutoff(): number {
    return Number(exact.ceil(exact.multiply(this.objective, this.context.costs.scale)));
  }
}

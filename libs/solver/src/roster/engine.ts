import {
  dutiesOfGrid,
  type Exact,
  exact,
  type RosterProblem,
  type RosterSolution,
  resolveRoster,
  solutionOfDuties,
} from '@primalq/problems';
import type { Engine, EngineSetup, Observer, Verdict } from '../engine';
import { BestRoster, type BestRosterState } from './best-roster';
import { ConflictSearch, type ConflictState } from './conflict';
import { Construction, type ConstructionState } from './construction';
import { RosterContext } from './context';
import { RowGraphTooLarge } from './rows/unroll';
import { Search, type SearchState } from './search/search';

interface RosterSnapshot {
  readonly random: number;
  readonly bound: number;
  readonly verdict: Verdict | null;
  readonly construction: ConstructionState | null;
  readonly conflict: ConflictState | null;
  readonly best: BestRosterState | null;
  readonly search: SearchState | null;
}

/**
 * Builds a first roster, or names the rules that forbid one, and then improves it by column generation.
 * An iteration is one attempt at a first row, one test of a conflict, or one round of pricing.
 */
export class RosterEngine implements Engine<RosterSolution> {
  readonly name = 'roster';
  verdict: Verdict | null;
  private readonly context: RosterContext;
  private readonly construction: Construction;
  private conflict: ConflictSearch | null;
  private best: BestRoster | null = null;
  private search: Search | null = null;
  /** In the scale of the engine's costs. */
  private scaledBound: number;

  constructor(problem: RosterProblem, { seed, memoryBytes, start, snapshot }: EngineSetup<RosterSolution>) {
    const saved = snapshot as RosterSnapshot | undefined;
    const context = new RosterContext(resolveRoster(problem), saved?.random ?? seed, memoryBytes);
    this.context = context;
    this.verdict = saved?.verdict ?? null;
    this.scaledBound = saved?.bound ?? 0;
    this.construction = new Construction(context, saved?.construction ?? undefined);
    this.conflict = saved?.conflict ? new ConflictSearch(context, saved.conflict) : null;
    if (saved?.best) this.best = new BestRoster(context, saved.best);
    else if (start !== undefined) {
      const rows = dutiesOfGrid(problem, start.roster).map((row) => Uint16Array.from(row));
      this.best = BestRoster.first(context, rows);
    }
    if (this.best !== null && saved?.search) this.search = new Search(context, this.best, saved.search);
  }

  get objective(): Exact | null {
    return this.best?.announced.objective ?? null;
  }

  get bound(): Exact {
    const { best, scaledBound } = this;
    if (best !== null && scaledBound >= best.cutoff) return best.announced.objective;
    return exact.divide(scaledBound, this.context.costs.scale);
  }

  step(work: number, observer: Observer): undefined {
    const { context } = this;
    const end = context.work + context.rebuildableWork + work;
    try {
      while (this.verdict === null && context.work + context.rebuildableWork < end) {
        if (this.advance() && !observer.iteration()) return;
      }
    } catch (error) {
      if (!(error instanceof RowGraphTooLarge)) throw error;
      this.verdict = { status: 'memoryLimit' };
    }
  }

  solution(): RosterSolution | null {
    return this.best && solutionOfDuties(this.context.roster, this.best.announced.rows);
  }

  snapshot(): RosterSnapshot {
    return {
      random: this.context.random.state,
      bound: this.scaledBound,
      verdict: this.verdict,
      construction: this.best === null ? this.construction.state : null,
      conflict: this.conflict?.state ?? null,
      best: this.best?.state ?? null,
      search: this.search?.state ?? null,
    };
  }

  /** Does a small piece of work. Returns true when it ends an iteration. */
  private advance(): boolean {
    const { context, best } = this;
    if (best === null) {
      if (this.conflict === null) this.construct();
      else this.narrowConflict(this.conflict);
      return true;
    }
    const isProved = (): boolean => this.scaledBound >= best.cutoff || best.rows.length === 0;
    const workBefore = context.work;
    let isRoundOver = false;
    if (!isProved()) {
      this.search ??= new Search(context, best);
      isRoundOver = this.search.advance();
      if (isRoundOver) this.scaledBound = Math.max(this.scaledBound, this.search.bound);
    }
    best.announceAfter(isProved() ? Infinity : context.work - workBefore);
    if (isProved()) this.verdict = { status: 'optimal', proof: 'exact' };
    return isRoundOver;
  }

  private construct(): void {
    const { context, construction } = this;
    const { rows } = construction.state;
    if (!construction.isComplete && !construction.attempt()) {
      this.conflict = new ConflictSearch(context, {
        employee: rows.length,
        suspects: null,
        needed: 0,
        stride: 1,
      });
    }
    if (construction.isComplete) this.best = BestRoster.first(context, rows);
  }

  private narrowConflict(search: ConflictSearch): void {
    const conflict = search.narrow();
    if (conflict !== null) this.verdict = { status: 'infeasible', proof: 'exact', conflict };
  }
}

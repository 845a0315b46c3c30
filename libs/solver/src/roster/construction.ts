import type { RosterContext } from './context';
import type { Row } from './costs';
import { newMultipliers, type Pricing } from './rows/row-pricer';
import type { RowRules } from './rows/row-rules';
import type { Frame } from './rows/unroll';

export interface ConstructionState {
  /** Of the employees who have one so far. */
  readonly rows: Row[];
  /** The next employee's row, while it still breaks a quota. */
  draft: Row | null;
  attempts: number;
}

/** Small graphs give a first roster soonest. */
const FIRST_ARCS_IN_ALL = 3_000_000;
const ARCS_FOR_MENDING = 20_000;
const ARCS_FOR_PROOF = 1_500_000;
const PASSES = 12;
const BEAM_WIDTH = 16;
/** Over more days than this, a beam seldom ends within the quotas, and mending is quicker. */
const BEAM_DAYS = 100;
/** A draft that so many attempts have not mended is given up for another. */
const ATTEMPTS_PER_DRAFT = 100;

/** Gives each employee in turn a valid row that serves the cover still missing. */
export class Construction {
  private readonly present: Int32Array;

  constructor(
    private readonly context: RosterContext,
    readonly state: ConstructionState = { rows: [], draft: null, attempts: 0 },
  ) {
    this.present = new Int32Array(context.costs.cover.length);
    for (const [employee, row] of state.rows.entries())
      context.costs.addPresence(employee, row, this.present);
  }

  get isComplete(): boolean {
    return this.state.rows.length === this.context.roster.employees.length;
  }

  /** One attempt at the next employee's row. Returns false if that employee has no valid row. */
  attempt(): boolean {
    const { context, state } = this;
    const employee = state.rows.length;
    const rules = context.rulesOf(employee);
    const attempt = state.attempts++;
    this.setCosts(employee, attempt >= ATTEMPTS_PER_DRAFT);
    if (state.draft !== null && attempt % ATTEMPTS_PER_DRAFT !== 0) {
      state.draft = this.mend(rules, state.draft) ?? state.draft;
    } else {
      const maxArcs = Math.ceil(
        Math.min(context.maxArcs, FIRST_ARCS_IN_ALL / context.roster.employees.length),
      );
      const pricing = attempt === 0 ? this.price(rules, maxArcs, PASSES) : searchThoroughly(context, rules);
      if (pricing.bound === Infinity) return false;
      state.draft = pricing.row ?? pricing.draft;
    }

    const { draft } = state;
    if (draft !== null && this.totalsOf(rules, draft).every(({ excess }) => excess === 0)) {
      context.costs.addPresence(employee, draft, this.present);
      state.rows.push(draft);
      [state.draft, state.attempts] = [null, 0];
    }
    return true;
  }

  /** Replans a few weeks, to bring the broken quotas closer to their ranges and break no other. */
  private mend(rules: RowRules, row: Row): Row | null {
    const { random } = this.context;
    const totals = this.totalsOf(rules, row);
    const broken = totals.filter(({ excess }) => excess !== 0);
    const chosen = broken[random.below(broken.length)];
    const quotas = rules.quotas.map((quota, index) => {
      const { total, excess } = totals[index];
      const stride = Math.max(1, ...quota.loadByDuty);
      const gain = totals[index] === chosen ? Math.min(Math.abs(excess), random.between(1, 3 * stride)) : 0;
      return {
        ...quota,
        least: Math.min(quota.least, total + gain),
        most: Math.max(quota.most, total - gain),
      };
    });
    const length = Math.min(row.length, random.between(7, 21));
    const first = random.below(row.length - length + 1);
    const freeDays = Array.from({ length }, (_, offset) => first + offset);
    return this.price({ ...rules, quotas }, ARCS_FOR_MENDING, 3, { row, freeDays }).row;
  }

  private totalsOf({ quotas }: RowRules, row: Row): { total: number; excess: number }[] {
    return quotas.map((quota) => {
      const total = this.context.costs.load(quota, row);
      return { total, excess: Math.max(0, total - quota.most) || Math.min(0, total - quota.least) };
    });
  }

  private price(rules: RowRules, maxArcs: number, passes: number, frame?: Frame): Pricing {
    const { context } = this;
    const pricing = context.buildPricer(rules, maxArcs, frame).price({
      cellCosts: context.cellCosts,
      weekendCost: 0,
      ceiling: Infinity,
      multipliers: newMultipliers(rules),
      priceScale: context.costs.largestWeight / 5,
      passes,
      beamWidth: frame === undefined && context.costs.dayCount > BEAM_DAYS ? 1 : BEAM_WIDTH,
    });
    context.work += pricing.work;
    return pricing;
  }

  /** A shift is worth more the larger the share of its cover that is missing, which spreads people evenly. */
  private setCosts(employee: number, isRetry: boolean): void {
    const { costs, cellCosts, random } = this.context;
    cellCosts.set(costs.wishes[employee].byCell);
    costs.cover.forEach(({ cell, counts, required, under, over }, index) => {
      if (counts[employee] === 0) return;
      const missing = required - this.present[index];
      cellCosts[cell] +=
        missing > 0 ? Math.round((-under * (missing + random.next())) / (required + 1)) : over;
    });
    if (!isRetry) return;
    for (let cell = 0; cell < cellCosts.length; cell++) cellCosts[cell] = random.below(8);
  }
}

/** Looks for any valid row at the context's cell costs, with all the effort that one step allows. */
export function searchThoroughly(context: RosterContext, rules: RowRules): Pricing {
  const { cellCosts, costs } = context;
  const pricer = context.buildPricer(rules, ARCS_FOR_PROOF);
  // No row costs this much, so a bound that reaches it shows that there is none.
  const ceiling = costs.dayCount * cellCosts.reduce((most, cost) => Math.max(most, cost), 0) + 1;
  const pricing = pricer.price({
    cellCosts,
    weekendCost: 0,
    ceiling,
    multipliers: newMultipliers(rules),
    priceScale: ceiling / costs.dayCount,
    passes: Math.ceil(Math.min(50, (10 * ARCS_FOR_PROOF) / (pricer.arcCount + 1))),
    beamWidth: Math.ceil(20_000 / costs.dayCount),
  });
  context.work += pricing.work;
  return pricing.bound >= ceiling ? { ...pricing, bound: Infinity } : pricing;
}

import type { RosterContext } from '../context';
import type { Row } from '../costs';
import { newMultipliers, type RowPricer } from '../rows/row-pricer';
import { type Column, Master, type MasterState, type Scope } from './master';

/** That a member of the scope does, or does not, have a duty on a day. */
export type DutyDecision = readonly [member: number, day: number, duty: number, isRequired: boolean];
/** That a level lies in a range. */
export type LevelDecision = readonly [level: number, least: number, most: number];
export type Decision = DutyDecision | LevelDecision;

interface Member {
  readonly employee: number;
  /** The first `allowed` keep the decisions. The rest are kept for when those are undone. */
  columns: Column[];
  allowed: number;
  decisions: DutyDecision[];
  readonly multipliers: Float64Array;
  pricer?: RowPricer;
}

interface Progress {
  /** In all, and since the decisions last changed. */
  rounds: number;
  roundsHere: number;
  /** Sweeps done in this round, then members priced. */
  sweeps: number;
  priced: number;
  /** The round's prices, and its sums so far. */
  prices: Float64Array;
  boundSum: number;
  estimateSum: number;
  /** No roster that keeps the decisions costs less. */
  bound: number;
  /** Of the mix, at the last round's prices. It meets the bound as the relaxation is solved. */
  estimate: number;
  /** How far the last round moved the estimate. */
  drift: number;
  /** Of pricing, in the round that is under way or has just ended. */
  pricingWork: number;
}

export interface RelaxationState {
  readonly scope: Scope;
  readonly master: MasterState;
  readonly decisions: readonly Decision[];
  readonly progress: Progress;
  readonly members: readonly {
    readonly rows: Uint16Array;
    readonly shares: Float64Array;
    readonly idle: Int32Array;
    readonly multipliers: Float64Array;
  }[];
}

const SWEEPS_PER_ROUND = 20;
const SWEEPS_PER_FULL_SWEEP = 4;
/** A column that has had no share for so long is dropped. */
const IDLE_ROUNDS = 10;
/** A soft master needs fewer columns at first. Once they are there, a firm one feels a decision sooner. */
const FIRMNESS_BELOW_ROOT = 8;
const BEAM_WIDTH = 12;

/**
 * Column generation. A round sweeps the master, then prices every member's rows at the same prices, which
 * gives new columns and a Lagrangian bound.
 */
export class Relaxation {
  readonly master: Master;
  readonly members: readonly Member[];
  decisions: readonly Decision[] = [];
  readonly progress: Progress = {
    rounds: 0,
    roundsHere: 0,
    sweeps: 0,
    priced: 0,
    prices: new Float64Array(0),
    boundSum: 0,
    estimateSum: 0,
    bound: 0,
    estimate: 0,
    drift: Infinity,
    pricingWork: 0,
  };

  private constructor(
    private readonly context: RosterContext,
    readonly scope: Scope,
  ) {
    this.master = new Master(context.costs, scope);
    this.members = scope.employees.map((employee) => {
      const multipliers = newMultipliers(context.rulesOf(employee));
      return { employee, columns: [], allowed: 0, decisions: [], multipliers };
    });
  }

  /** Begins from the scope's own rows, and from a guess at each cover entry's price. */
  static open(context: RosterContext, scope: Scope, coverPrices: Float64Array): Relaxation {
    const relaxation = new Relaxation(context, scope);
    const { master, members } = relaxation;
    master.multipliers.set(master.coverOfLink.map((index) => coverPrices[index]));
    for (const member of members) relaxation.addColumn(member, scope.rows[member.employee]);
    master.updateMultipliers(0);
    context.work += 10 * (scope.rows.length * context.costs.dayCount + context.costs.cover.length);
    return relaxation;
  }

  static restore(context: RosterContext, state: RelaxationState): Relaxation {
    const relaxation = new Relaxation(context, state.scope);
    const { dayCount } = context.costs;
    relaxation.members.forEach((member, index) => {
      const { rows, shares, idle, multipliers } = state.members[index];
      member.multipliers.set(multipliers);
      member.columns = Array.from(shares, (share, at) => {
        const column = relaxation.master.newColumn(
          member.employee,
          rows.slice(at * dayCount, (at + 1) * dayCount),
        );
        return Object.assign(column, { share, idle: idle[at] });
      });
    });
    relaxation.impose(state.decisions);
    relaxation.master.restore(state.master);
    Object.assign(relaxation.progress, state.progress);
    return relaxation;
  }

  /** It shares arrays with the relaxation. */
  get state(): RelaxationState {
    const { dayCount } = this.context.costs;
    const members = this.members.map(({ columns, multipliers }) => {
      const rows = new Uint16Array(columns.length * dayCount);
      for (const [at, { row }] of columns.entries()) rows.set(row, at * dayCount);
      const shares = Float64Array.from(columns, ({ share }) => share);
      return { rows, shares, idle: Int32Array.from(columns, ({ idle }) => idle), multipliers };
    });
    const { scope, decisions, progress } = this;
    return { scope, master: this.master.state, decisions, progress, members };
  }

  /** Does a small piece of a round. Returns true when the round is over. */
  advance(): boolean {
    const { progress, master, members } = this;
    if (progress.sweeps < SWEEPS_PER_ROUND) {
      this.sweep(progress.sweeps++ % SWEEPS_PER_FULL_SWEEP === 0);
      return false;
    }
    if (progress.priced === 0) {
      master.settleLevels();
      progress.prices = master.quotePrices();
      progress.boundSum = master.boundWithoutRows(progress.prices);
      progress.estimateSum = progress.boundSum;
      progress.pricingWork = 0;
    }
    this.price(members[progress.priced++]);
    if (progress.priced < members.length && progress.boundSum < Infinity) return false;
    progress.bound = Math.max(progress.bound, progress.boundSum);
    progress.drift = Math.abs(progress.estimateSum - progress.estimate);
    progress.estimate = progress.estimateSum;
    progress.rounds++;
    progress.roundsHere++;
    [progress.sweeps, progress.priced] = [0, 0];
    return true;
  }

  /** Whether more rounds are unlikely to raise the bound by more than `tolerance`. */
  isSettled(tolerance: number): boolean {
    const { estimate, bound, drift } = this.progress;
    return estimate - bound <= tolerance && drift <= tolerance / 4;
  }

  /** Replaces the decisions, between rounds. `bound` must hold for every roster that keeps the new ones. */
  decide(decisions: readonly Decision[], bound: number): void {
    this.impose(decisions);
    for (const { columns, allowed } of this.members) {
      let kept = 0;
      columns.forEach((column, at) => {
        if (at < allowed) kept += column.share;
        else if (column.share > 0) this.master.addShare(column, -column.share);
      });
      if (Math.abs(kept - 1) < 1e-9) continue;
      for (const column of columns.slice(0, allowed)) {
        this.master.addShare(column, kept > 0 ? column.share / kept - column.share : 1 / allowed);
      }
    }
    this.master.updateMultipliers(0);
    Object.assign(this.progress, { bound, roundsHere: 0 });
  }

  /** The roster in which each member has the row with the largest share. */
  rounded(): Row[] {
    const rows = [...this.scope.rows];
    for (const { employee, columns } of this.members) {
      if (columns.length > 0)
        rows[employee] = columns.reduce((one, other) => (other.share > one.share ? other : one)).row;
    }
    return rows;
  }

  /** The share of the member's mix that has each duty on each day. It is valid until the next call or pricing. */
  sharesByCell(member: number): Float64Array {
    const { cellCosts: shares, costs } = this.context;
    shares.fill(0);
    for (const { row, share } of this.members[member].columns) {
      if (share > 0) for (const day of this.scope.days) shares[day * costs.dutyCount + row[day]] += share;
    }
    this.context.work += 20 * this.scope.days.length * costs.dutyCount;
    return shares;
  }

  private impose(decisions: readonly Decision[]): void {
    const { members, master } = this;
    this.decisions = decisions;
    master.firmness = decisions.length === 0 ? 1 : FIRMNESS_BELOW_ROOT;
    for (const member of members) member.decisions = [];
    for (const level of master.levels) [level.least, level.most] = [0, level.fairness.largestLoad];
    for (const decision of decisions) {
      if (decision.length === 4) members[decision[0]].decisions.push(decision);
      else [, master.levels[decision[0]].least, master.levels[decision[0]].most] = decision;
    }
    for (const member of members) {
      const keeps = ({ row }: Column): boolean =>
        member.decisions.every(([, day, duty, isRequired]) => (row[day] === duty) === isRequired);
      const allowed = member.columns.filter(keeps);
      member.allowed = allowed.length;
      member.columns = [...allowed, ...member.columns.filter((column) => !keeps(column))];
    }
  }

  /** Most sweeps look only at the columns in use, which a full sweep moves to the front. */
  private sweep(isFull: boolean): void {
    const { master } = this;
    let entries = master.multipliers.length;
    for (const { columns, allowed } of this.members) {
      let inUse = 0;
      for (let at = 0; at < allowed; at++) {
        const column = columns[at];
        if (column.share === 0) continue;
        columns[at] = columns[inUse];
        columns[inUse++] = column;
      }
      const count = isFull ? allowed : inUse;
      if (count < 2) continue;
      master.rebalance(columns, count);
      entries += (count + 5 * inUse) * (columns[0].links.length + 4);
    }
    master.settleLevels();
    master.updateMultipliers();
    this.context.work += 2 * entries + 50 * this.members.length * (1 + 3 * master.levels.length);
  }

  private price(member: Member): void {
    const { context, progress, master, scope } = this;
    const { cellCosts, costs } = context;
    let ceiling = Infinity;
    for (let at = 0; at < member.allowed; at++) {
      const cost = master.costAt(member.columns[at], progress.prices);
      progress.estimateSum += member.columns[at].share * cost;
      ceiling = Math.min(ceiling, cost);
    }
    let required = 0;
    for (const decision of member.decisions) if (decision[3]) required++;
    if (required === scope.days.length && ceiling < Infinity) {
      progress.boundSum += ceiling;
      return;
    }

    const weekendCost = master.writeCellCosts(member.employee, progress.prices, cellCosts);
    for (const [, day, duty, isRequired] of member.decisions) {
      const [first, cell] = [day * costs.dutyCount, day * costs.dutyCount + duty];
      const cost = cellCosts[cell];
      if (isRequired) cellCosts.fill(Infinity, first, first + costs.dutyCount);
      cellCosts[cell] = isRequired ? cost : Infinity;
    }
    const frame =
      scope.days.length < costs.dayCount
        ? { row: scope.rows[member.employee], freeDays: scope.days }
        : undefined;
    member.pricer ??= context.pricerOf(member.employee, frame);
    if (frame !== undefined && progress.rounds === 0) context.work += member.pricer.buildWork;
    const { bound, row, work } = member.pricer.price({
      cellCosts,
      weekendCost,
      ceiling,
      multipliers: member.multipliers,
      priceScale: costs.smallWeight,
      passes: 1,
      // A node that lingers may be waiting for an exact bound.
      beamWidth: BEAM_WIDTH * (1 + Math.min(7, progress.roundsHere >> 4)),
    });
    context.work += work + cellCosts.length + 3 * master.multipliers.length;
    progress.pricingWork += work;
    progress.boundSum += Math.min(bound, ceiling);
    this.retireColumns(member);
    if (row !== null) this.addColumn(member, row);
  }

  private retireColumns(member: Member): void {
    const { columns } = member;
    let [kept, allowed] = [0, 0];
    columns.forEach((column, at) => {
      column.idle = column.share > 0 ? 0 : column.idle + 1;
      if (column.idle > IDLE_ROUNDS) return;
      columns[kept++] = column;
      if (at < member.allowed) allowed++;
    });
    columns.length = kept;
    member.allowed = allowed;
  }

  private addColumn(member: Member, row: Row): void {
    const column = this.master.newColumn(member.employee, row);
    if (member.allowed === 0) this.master.addShare(column, 1);
    member.columns.splice(member.allowed++, 0, column);
  }
}

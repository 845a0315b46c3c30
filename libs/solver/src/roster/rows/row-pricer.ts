import { LARGEST_TOTAL, type Row, toPriceGrid } from '../costs';
import { type LooseQuota, searchBeam } from './beam';
import {
  findCostsToGo,
  loadsToGo,
  type Move,
  NO_ROWS,
  type RowGraph,
  sinkOf,
  splitByLoad,
  trim,
} from './row-graph';
import { MAIN_QUOTAS, type Quota, type RowRules } from './row-rules';
import { type Frame, unroll } from './unroll';

export interface PricingRequest {
  /** By `day × dutyCount + duty`; infinite for a duty that is ruled out. */
  readonly cellCosts: Float64Array;
  readonly weekendCost: number;
  /** Only a row that costs less is wanted. */
  readonly ceiling: number;
  /** From `newMultipliers`. They are improved in place, for the next request to begin from. */
  readonly multipliers: Float64Array;
  /** The size of an ordinary price, which sets the multipliers' steps. */
  readonly priceScale: number;
  readonly passes: number;
  readonly beamWidth: number;
}

export interface Pricing {
  /** No valid row costs less. Infinite if there is none. */
  bound: number;
  /** The cheapest valid row that was found below the ceiling. */
  row: Row | null;
  /** The last row tried, which keeps every rule except perhaps the loose quotas. */
  draft: Row | null;
  work: number;
}

/** For each quota, a multiplier and its last change. */
export function newMultipliers({ quotas }: RowRules): Float64Array {
  return new Float64Array(2 * quotas.length);
}

/** A quota on one shift type seldom binds, so it is not worth a large graph. */
const MAX_ARCS_FOR_SHIFT_QUOTA = 40_000;
const WORK_PER_ARC = 3;

let toGo = new Float64Array(0);

/**
 * Finds an employee's cheapest valid row, as a shortest path. Quotas are built into the graph while it stays
 * within `maxArcs`. The rest are loose: Lagrange multipliers give a bound, and a beam search gives a row.
 */
export class RowPricer {
  readonly buildWork: number;
  readonly arcCount: number;
  private readonly graph: RowGraph;
  private readonly moves: readonly Move[];
  private readonly loose: LooseQuota[] = [];
  private readonly dayCount: number;
  private readonly dutyCount: number;
  private readonly moveCosts: Float64Array;
  private readonly relaxedCosts: Float64Array;
  private readonly cheapestDuty: Int32Array;

  constructor(rules: RowRules, maxArcs: number, frame?: Frame) {
    this.dayCount = rules.roster.problem.days;
    this.dutyCount = rules.roster.duties.length;
    let { graph, moves } = unroll(rules, frame);
    this.moves = moves;
    let work = 30 * graph.target.length + 150 * moves.length + 20_000;
    let isFull = false;
    for (const [index, quota] of rules.quotas.entries()) {
      if (graph === NO_ROWS) break;
      const looseQuota = this.loosen(quota, index);
      work += 20 * moves.length;
      if (looseQuota === null) continue;
      const limit = index < MAIN_QUOTAS ? maxArcs : Math.min(maxArcs, MAX_ARCS_FOR_SHIFT_QUOTA);
      let split: RowGraph | null = null;
      if (index < MAIN_QUOTAS ? graph.target.length < limit : !isFull && 2 * graph.target.length < limit) {
        const ranges = loadsToGo(graph, looseQuota.loads);
        const isKept = ranges.least[0] >= quota.least && ranges.most[0] <= quota.most;
        split = isKept ? graph : splitByLoad(graph, looseQuota.loads, ranges, quota, limit);
        work += 10 * graph.target.length + (isKept ? 0 : 30 * (split?.target.length ?? limit / 2));
      }
      isFull ||= split === null;
      if (split === null) this.loose.push(looseQuota);
      else if (split !== graph) graph = index === 0 ? split : trim(split, moves.length);
    }
    this.graph = graph;
    this.arcCount = graph.target.length;
    this.buildWork = work;
    this.moveCosts = new Float64Array(moves.length);
    this.relaxedCosts = new Float64Array(this.loose.length > 0 ? moves.length : 0);
    this.cheapestDuty = new Int32Array(moves.length);
  }

  price(request: PricingRequest): Pricing {
    const { graph, loose, dayCount, moveCosts } = this;
    if (toGo.length <= sinkOf(graph)) toGo = new Float64Array(2 * graph.firstArc.length);
    this.priceMoves(request);
    const pricing: Pricing = { bound: -Infinity, row: null, draft: null, work: 10 * moveCosts.length + 1000 };
    const relaxedCosts = loose.length === 0 ? moveCosts : this.relaxedCosts;
    let { ceiling } = request;
    for (let pass = 1; pass <= request.passes; pass++) {
      const constant = loose.length === 0 ? 0 : this.relax(request.multipliers);
      findCostsToGo(graph, relaxedCosts, toGo);
      const bound = toGo[0] + constant;
      pricing.work += WORK_PER_ARC * this.arcCount + loose.length * moveCosts.length;
      pricing.bound = Math.max(pricing.bound, bound);
      if (pricing.bound >= ceiling) break;

      const path = this.cheapestPath(relaxedCosts);
      const totals = loose.map(({ loads }) => sumOver(path, loads));
      const cost = sumOver(path, moveCosts);
      pricing.draft = this.rowOf(path);
      if (cost < ceiling && loose.every(({ least, most }, at) => totals[at] >= least && totals[at] <= most)) {
        [pricing.row, ceiling] = [pricing.draft, cost];
        if (pricing.bound >= ceiling) break;
      }
      if (pass === request.passes) {
        const input = { graph, dayCount, quotas: loose, moveCosts, relaxedCosts, toGo, bound };
        const beam = searchBeam(input, request.beamWidth, ceiling);
        if (beam.path !== null) pricing.row = this.rowOf(beam.path);
        pricing.bound = Math.max(pricing.bound, beam.bound);
        pricing.work += beam.work;
      }
      for (const [at, quota] of loose.entries()) this.adjustMultiplier(quota, totals[at], request);
    }
    return pricing;
  }

  /** Null if no choice of one move a day can break the quota. */
  private loosen({ loadByDuty, loadByWeekend, least, most }: Quota, index: number): LooseQuota | null {
    const { moves, dayCount } = this;
    const loads = new Int32Array(moves.length);
    const [leastAfter, mostAfter] = [new Int32Array(dayCount), new Int32Array(dayCount)];
    let [leastTotal, mostTotal, stride] = [0, 0, 1];
    for (let day = dayCount - 1, move = moves.length - 1; day >= 0; day--) {
      leastAfter[day] = leastTotal;
      mostAfter[day] = mostTotal;
      let [low, high] = [Infinity, 0];
      for (; move >= 0 && moves[move].day === day; move--) {
        loads[move] = loadByDuty[moves[move].duties[0]] + (moves[move].opensWeekend ? loadByWeekend : 0);
        low = Math.min(low, loads[move]);
        high = Math.max(high, loads[move]);
      }
      leastTotal += low;
      mostTotal += high;
      stride = Math.max(stride, high);
    }
    if (leastTotal >= least && mostTotal <= most) return null;
    return { index, loads, least, most: Math.min(most, mostTotal), leastAfter, mostAfter, stride };
  }

  private priceMoves({ cellCosts, weekendCost }: PricingRequest): void {
    const { moves, moveCosts, cheapestDuty, dutyCount } = this;
    for (let move = 0; move < moves.length; move++) {
      const { day, duties, opensWeekend } = moves[move];
      let cheapest = duties[0];
      for (let at = 1; at < duties.length; at++) {
        if (cellCosts[day * dutyCount + duties[at]] < cellCosts[day * dutyCount + cheapest])
          cheapest = duties[at];
      }
      cheapestDuty[move] = cheapest;
      moveCosts[move] = cellCosts[day * dutyCount + cheapest] + (opensWeekend ? weekendCost : 0);
    }
  }

  /** Adds `μ · (load − limit)` for each loose quota, which no valid row makes positive. Returns the constant. */
  private relax(multipliers: Float64Array): number {
    const { relaxedCosts } = this;
    relaxedCosts.set(this.moveCosts);
    let constant = 0;
    for (const { index, loads, least, most, stride } of this.loose) {
      const largest = LARGEST_TOTAL / (this.loose.length * stride * this.dayCount);
      const multiplier = toPriceGrid(Math.max(-largest, Math.min(largest, multipliers[2 * index])));
      if (multiplier === 0) continue;
      constant -= multiplier * (multiplier > 0 ? most : least);
      for (let move = 0; move < loads.length; move++) relaxedCosts[move] += multiplier * loads[move];
    }
    return constant;
  }

  /** Moves along the subgradient's sign, by a step that grows while the sign holds and halves when it turns. */
  private adjustMultiplier(
    quota: LooseQuota,
    total: number,
    { multipliers, priceScale }: PricingRequest,
  ): void {
    const at = 2 * quota.index;
    const [multiplier, lastStep] = [multipliers[at], multipliers[at + 1]];
    const isAbove = total > (multiplier < 0 ? quota.least : quota.most);
    const isBelow = total < (multiplier > 0 ? quota.most : quota.least);
    if (isAbove === isBelow) return;
    const [direction, unit] = [isAbove ? 1 : -1, priceScale / quota.stride];
    const size = lastStep === 0 ? unit : Math.abs(lastStep) * (lastStep * direction > 0 ? 1.5 : 0.5);
    const step = direction * Math.min(Math.max(size, unit / 1000), 100 * unit + Math.abs(multiplier));
    multipliers[at] = multiplier * (multiplier + step) < 0 ? 0 : multiplier + step;
    multipliers[at + 1] = step;
  }

  /** Among equals it takes the first arc, and so a day off. */
  private cheapestPath(costs: Float64Array): number[] {
    const { firstArc, target, move } = this.graph;
    const path: number[] = [];
    for (let node = 0; path.length < this.dayCount; ) {
      let arc = firstArc[node];
      while (costs[move[arc]] + toGo[target[arc]] > toGo[node]) arc++;
      path.push(move[arc]);
      node = target[arc];
    }
    return path;
  }

  private rowOf(path: readonly number[]): Row {
    const row = new Uint16Array(path.length);
    for (let day = 0; day < path.length; day++) row[day] = this.cheapestDuty[path[day]];
    return row;
  }
}

function sumOver(path: readonly number[], byMove: Int32Array | Float64Array): number {
  let sum = 0;
  for (const move of path) sum += byMove[move];
  return sum;
}

import type { ResolvedRoster } from '@primalq/problems';
import { Random } from '../random';
import { RosterCosts } from './costs';
import { RowPricer } from './rows/row-pricer';
import { type RowRules, rowRulesOf } from './rows/row-rules';
import type { Frame } from './rows/unroll';

const BYTES_PER_ARC = 12;
/** Graphs of whole rows, of the rows in one neighbourhood, and of one being built may live at once. */
const GRAPH_SHARE_OF_MEMORY = 1 / 4;
/** Keeps the building of one graph to a few tens of milliseconds. */
const MAX_ARCS_PER_ROW = 500_000;
/** Keeps a round of pricing to about a tenth of a second. */
const MAX_ARCS_IN_ALL = 30_000_000;

/** What every part of the engine shares. */
export class RosterContext {
  readonly costs: RosterCosts;
  readonly random: Random;
  /** Scratch space for the costs of one pricing. */
  readonly cellCosts: Float64Array;
  /** The most arcs in the graph of one row. */
  readonly maxArcs: number;
  /** Work so far. The search steers by it, so it leaves out whatever a restored engine has to do again. */
  work = 0;
  /** Work on what can be rebuilt, which only limits the length of a step. */
  rebuildableWork = 0;
  private readonly rules: RowRules[] = [];
  private readonly wholeRowPricers: RowPricer[] = [];

  constructor(
    readonly roster: ResolvedRoster,
    seed: number,
    memoryBytes: number,
  ) {
    this.costs = new RosterCosts(roster);
    this.random = new Random(seed);
    this.cellCosts = new Float64Array(this.costs.dayCount * this.costs.dutyCount);
    const arcs = Math.min(MAX_ARCS_IN_ALL, (GRAPH_SHARE_OF_MEMORY * memoryBytes) / BYTES_PER_ARC);
    this.maxArcs = Math.floor(Math.min(MAX_ARCS_PER_ROW, arcs / roster.employees.length));
  }

  rulesOf(employee: number): RowRules {
    this.rules[employee] ??= rowRulesOf(this.roster, this.roster.employees[employee]);
    return this.rules[employee];
  }

  pricerOf(employee: number, frame?: Frame): RowPricer {
    if (frame !== undefined) return this.buildPricer(this.rulesOf(employee), this.maxArcs, frame);
    this.wholeRowPricers[employee] ??= this.buildPricer(this.rulesOf(employee), this.maxArcs);
    return this.wholeRowPricers[employee];
  }

  buildPricer(rules: RowRules, maxArcs: number, frame?: Frame): RowPricer {
    const pricer = new RowPricer(rules, maxArcs, frame);
    this.rebuildableWork += pricer.buildWork;
    return pricer;
  }
}

import { exact, type Int } from '@primalq/problems';
import type { Observer, Verdict } from '../engine';
import type { IntegerModel, Rung, RungSetup } from '../integer';
import { isEmpty } from '../presolve/bounds';
import { BestPoint } from './best-point';
import { ExactSearch, type ExactSearchState } from './exact/exact-search';
import { type Limits, toLimit } from './exact/exact-simplex';
import { PseudoCosts } from './tree/branching';
import { type Domain, LARGEST_BOUND } from './tree/domain';
import { TreeSearch, type TreeSearchState, type TreeSetup } from './tree/tree-search';
import { Trials, type TrialsState } from './trials';
import { WorkMeter } from './work-meter';

/** Checkpoints hold the open boxes, so those stay within this however much memory there is. */
const MOST_BOX_BYTES = 64 * 2 ** 20;
/** Beyond this, products of doubles could overflow or underflow. */
const LARGEST_NUMBER = 1e100;
/** Up to this many rows times columns, an exact relaxation costs less than splitting a box blindly. */
const SMALL_TABLEAU = 2500;

interface BranchSnapshot {
  readonly point: readonly Int[] | null;
  readonly bound: Int | null;
  readonly work: number;
  readonly isExactTurn: boolean;
  readonly pseudoCosts: Float64Array;
  readonly tree: TreeSearchState | null;
  readonly trials: TrialsState | 'due' | null;
  readonly exactSearch: ExactSearchState;
}

/** Whether the basis inverse, its copy for probing and a checkpoint of it fit in memory. */
export function branchFits({ rows, columns }: IntegerModel, memoryBytes: number): boolean {
  return (
    4 * Float64Array.BYTES_PER_ELEMENT * rows.length * Math.min(rows.length, columns.length) <= memoryBytes
  );
}

/**
 * Branch and bound with exact verdicts. `TreeSearch` does what doubles can prove and leaves the rest
 * to `ExactSearch`; while both have boxes they take turns. An iteration is a box closed or split, or a round of cuts.
 */
export class BranchRung implements Rung {
  readonly name = 'branch';
  bound: Int | null;
  verdict: Verdict | null = null;
  private readonly best: BestPoint;
  private readonly meter = new WorkMeter();
  private readonly tree: TreeSearch | null = null;
  private readonly treeSetup: TreeSetup;
  /** They are due until the tree has done its root, and then run in its place for a while. */
  private trials: Trials | 'due' | null = null;
  private readonly exactSearch: ExactSearch;
  private isExactTurn: boolean;

  constructor(
    private readonly model: IntegerModel,
    setup: RungSetup,
  ) {
    const saved = setup.snapshot as BranchSnapshot | undefined;
    const { meter } = this;
    const best = new BestPoint(model);
    const point = saved ? saved.point : setup.start;
    if (point) best.offer(point);
    this.best = best;
    this.bound = saved ? saved.bound : (setup.bound ?? null);
    this.isExactTurn = saved?.isExactTurn ?? false;
    this.exactSearch = new ExactSearch(model, best, meter, setup.memoryBytes / 4, saved?.exactSearch);

    const hasPoints = !model.columns.some(isEmpty) && !model.rows.some(isEmpty);
    const pseudoCosts = new PseudoCosts(model.columns.length);
    if (saved) pseudoCosts.records.set(saved.pseudoCosts);
    const memoryBytes = Math.min(MOST_BOX_BYTES, setup.memoryBytes / 4);
    const handOver = (box: Domain, bound: number): boolean => this.takeDoubtfulBox(box, bound);
    this.treeSetup = { model, best, meter, pseudoCosts, seed: setup.seed, memoryBytes, handOver };
    if (hasPoints && fitsDoubles(model)) {
      this.tree = new TreeSearch(this.treeSetup, saved?.tree ?? undefined);
      const trials = saved ? saved.trials : 'due';
      this.trials =
        trials === 'due' || trials === null ? trials : Trials.restore(this.treeSetup, this.tree, trials);
    } else if (hasPoints && !saved) {
      const lower = model.columns.map((column) => toLimit(column.lower));
      const upper = model.columns.map((column) => toLimit(column.upper));
      this.exactSearch.add(lower, upper, -Infinity);
    }
    if (saved) meter.spent = saved.work;
    this.takeStock();
  }

  get objective(): Int | null {
    return this.best.cost;
  }

  /** The units spent so far. */
  get work(): number {
    return this.meter.spent;
  }

  step(work: number, observer: Observer): undefined {
    const { meter, tree, exactSearch } = this;
    const deadline = meter.spent + work;
    while (this.verdict === null && meter.spent < deadline) {
      const isExact = tree === null || tree.isEmpty || (this.isExactTurn && !exactSearch.isEmpty);
      const search = this.trials instanceof Trials ? this.trials : tree;
      if (!(isExact ? exactSearch.advance() : search?.advance(deadline))) continue;
      this.isExactTurn = !isExact;
      this.takeStock();
      this.reviewTrials();
      if (!observer.iteration()) return;
    }
  }

  solution(): readonly Int[] | null {
    return this.best.point;
  }

  snapshot(): BranchSnapshot {
    const { bound, work, isExactTurn } = this;
    return {
      point: this.best.point,
      bound,
      work,
      isExactTurn,
      pseudoCosts: this.treeSetup.pseudoCosts.records,
      tree: this.tree?.state() ?? null,
      trials: this.trials instanceof Trials ? this.trials.state() : this.trials,
      exactSearch: this.exactSearch.state,
    };
  }

  private reviewTrials(): void {
    const { tree } = this;
    if (this.trials === 'due' && tree?.hasLeftRoot && this.verdict === null)
      this.trials = Trials.begin(this.treeSetup, tree);
    if (this.trials instanceof Trials && this.trials.isOver) this.trials = null;
  }

  private takeDoubtfulBox({ lower, upper, isBounded }: Domain, bound: number): boolean {
    const isSmall = this.model.rows.length * this.model.columns.length <= SMALL_TABLEAU;
    if (!isSmall && isBounded) return false;
    const limitsOf = (sides: Float64Array, end: 'lower' | 'upper'): Limits =>
      this.model.columns.map((column, at) => toLimit(Number.isFinite(sides[at]) ? sides[at] : column[end]));
    this.exactSearch.add(
      limitsOf(lower, 'lower'),
      limitsOf(upper, 'upper'),
      bound === -Infinity ? bound : toInt(bound),
    );
    return true;
  }

  /** Brings the bound and the verdict up to date. */
  private takeStock(): void {
    const { tree, exactSearch } = this;
    const { cost, exactCutoff } = this.best;
    const trialBound = this.trials instanceof Trials ? this.trials.bound : -Infinity;
    const treeBound = Math.max(trialBound, tree?.leastBound ?? Infinity);
    const exactBound = exactSearch.leastBound;
    const least = exact.min(treeBound, exactBound);
    if (least > (this.bound ?? -Infinity) && least !== Infinity) this.bound = toInt(least);

    const isClosed =
      least === Infinity || (exactCutoff !== null && this.bound !== null && this.bound > exactCutoff);
    if (cost !== null && exactSearch.state.hasRay) {
      this.verdict = { status: 'unbounded', proof: 'exact' };
    } else if (isClosed) {
      this.bound = cost;
      this.verdict = { status: cost === null ? 'infeasible' : 'optimal', proof: 'exact' };
    } else if (exactBound !== Infinity && !exactSearch.fits) {
      this.verdict = { status: 'memoryLimit' };
    }
  }
}

function toInt(whole: Int): Int {
  return Number.isSafeInteger(whole) ? whole : exact.fromBigInt(BigInt(whole));
}

function fitsDoubles({ columns, rows }: IntegerModel): boolean {
  const isModest = (value: Int | null): boolean =>
    typeof value !== 'bigint' || Math.abs(Number(value)) < LARGEST_NUMBER;
  return (
    columns.every(
      ({ lower, upper, cost }) =>
        (lower ?? 0) < LARGEST_BOUND && (upper ?? 0) > -LARGEST_BOUND && isModest(cost),
    ) &&
    rows.every(
      ({ lower, upper, coefficients }) => isModest(lower) && isModest(upper) && coefficients.every(isModest),
    )
  );
}

import type { BestPoint } from '../best-point';
import { reviewRound } from '../cuts/cut-rounds';
import { separate } from '../cuts/separate';
import type { LpStatus } from '../lp/dual-simplex';
import type { Box } from '../lp/relaxation';
import { type Domain, LARGEST_BOUND, sidesOf } from './domain';
import { type OpenBox, OpenBoxes, type OpenBoxesState, rootBox } from './open-boxes';
import { firstProgress, type Progress } from './progress';
import { nearestPoint } from './rounding';
import { ROOT } from './trail';
import { Workspace, type WorkspaceContext, type WorkspaceState } from './workspace';

/** The dive may take this much more work than the root's relaxation did. */
const DIVE_WORK = 100_000;
/** The workspace is rebuilt when the root fixes this many of its columns, plus this share of them. */
const SHRINK_COUNT = 20;
const SHRINK_SHARE = 0.25;
/** A tree of fewer boxes is begun again after such a rebuild. */
const YOUNG_TREE = 100;
/** In the tree, one box in this many has its relaxed solution rounded. */
const ROUNDING_PERIOD = 8;
/** The perturbation of the costs leaves basic columns with slopes below this. */
const LEAST_SLOPE = 0.01;
const ENDLESS_DEPTH = 20;
/** At every multiple of this depth a box's changes are written afresh, so that loading one stays cheap. */
const REWRITE_DEPTH = 128;

export interface TreeSetup extends WorkspaceContext {
  readonly best: Pick<BestPoint, 'cutoff' | 'offer'>;
  /** What the open boxes may take before the search goes depth-first. */
  readonly memoryBytes: number;
  /** Is offered each box that doubles cannot decide, and says whether it takes it. */
  handOver(box: Domain, bound: number): boolean;
}

/** `handled` is a box that was split, or that is to be solved again. */
type Finding = 'hopeless' | 'doubtful' | 'handled';

export interface TreeSearchState {
  readonly progress: Progress;
  readonly root: Float64Array;
  readonly boxes: OpenBoxesState;
  readonly workspace: WorkspaceState;
}

/** Branch and bound in doubles. A box is dropped only on a safe bound, a safe proof that it is empty, or propagation. */
export class TreeSearch {
  private readonly progress: Progress;
  /** The sides of the box that holds every solution better than the best. */
  private readonly rootSides: Float64Array;
  private readonly root: Box;
  private boxes: OpenBoxes;
  private workspace: Workspace;

  constructor(
    private readonly setup: TreeSetup,
    state?: TreeSearchState,
  ) {
    const { model } = setup;
    const count = model.columns.length;
    this.rootSides = state?.root ?? sidesOf(model);
    this.root = { lower: this.rootSides.subarray(0, count), upper: this.rootSides.subarray(count) };
    this.boxes = new OpenBoxes(state?.boxes);
    this.progress = state?.progress ?? firstProgress();
    if (state) {
      this.workspace = Workspace.restore(setup, state.workspace);
    } else {
      const box = { lower: this.root.lower.slice(), upper: this.root.upper.slice() };
      this.workspace = new Workspace(setup, {
        cuts: [],
        fixed: new Float64Array(count).fill(Number.NaN),
        box,
      });
      this.boxes.push(rootBox(-Infinity));
    }
  }

  get isEmpty(): boolean {
    return this.progress.current === null && this.boxes.count === 0;
  }

  /** Infinity if there is no box. */
  get leastBound(): number {
    return Math.min(this.boxes.leastBound, this.progress.current?.bound ?? Infinity);
  }

  /** Whether the dive and the rounds of cuts are over. */
  get hasLeftRoot(): boolean {
    return this.progress.stage === 'tree';
  }

  /** What a step of each nonbasic column costs at the root, least first. Empty if a column has no bound. */
  rootSlopes(): Float64Array {
    const { safeBound, rootDuals, relaxation } = this.workspace;
    const { lower, upper } = this.root;
    if (!this.rootSides.every(Number.isFinite)) return new Float64Array(0);
    safeBound.multipliers.set(rootDuals);
    safeBound.lowerBound(this.root);
    const open = relaxation.liveColumns.filter((column) => lower[column] < upper[column]);
    return Float64Array.from(open, (column) => Math.abs(safeBound.slopes[column]))
      .filter((slope) => slope > LEAST_SLOPE)
      .sort();
  }

  /** Works until the meter reaches `deadline` at the latest. Returns whether a box was closed, split or cut. */
  advance(deadline: number): boolean {
    const { progress } = this;
    const box = progress.current ?? this.openNext();
    if (box === null) return true;
    const { simplex } = this.workspace;
    const lastPivot = simplex.pivots + progress.pivotsLeft;
    const status = simplex.run(progress.ignoresCutoff ? Infinity : this.scaledLimit(), deadline, lastPivot);
    progress.pivotsLeft = lastPivot - simplex.pivots;
    if (status === 'paused' && progress.pivotsLeft > 0) return false;
    const finding = this.judge(box, status);
    if (finding === 'hopeless') this.close(box);
    else if (finding === 'doubtful') this.doubt(box);
    return progress.current === null;
  }

  state(): TreeSearchState {
    return {
      progress: this.progress,
      root: this.rootSides,
      boxes: this.boxes.state(),
      workspace: this.workspace.state(),
    };
  }

  private scaledLimit(): number {
    const { cutoff } = this.setup.best;
    return (cutoff + 0.01 + 1e-10 * Math.abs(cutoff)) * this.workspace.relaxation.costScale;
  }

  /** Makes the next box current, or gives null if it could be closed without the simplex. */
  private openNext(): OpenBox | null {
    const { progress, setup } = this;
    if (progress.stage === 'dive' && setup.meter.spent > progress.diveEnd) this.restart('cut');
    if (setup.best.cutoff < progress.rootCutoff) this.narrowRoot();
    const box = this.takeBox();
    if (box === undefined) return null;

    const { domain, simplex, relaxation } = this.workspace;
    const { columnCount, rowCount } = relaxation;
    setup.meter.spent += 300 + 2 * columnCount;
    domain.load(this.rootSides);
    let isAlive = box.bound <= setup.best.cutoff && this.boxes.trail.apply(box.entry, domain.sides);
    if (box.side < 0) domain.queueAllRows();
    else if (box.side < columnCount) isAlive &&= domain.raiseLower(box.side, box.value);
    else isAlive &&= domain.dropUpper(box.side - columnCount, box.value);
    if (!isAlive || !domain.propagate()) {
      this.close(box);
      return null;
    }
    simplex.setBox(domain);
    progress.current = box;
    progress.boxesSinceRoot++;
    progress.pivotsLeft = 200 + 20 * (rowCount + Math.min(columnCount, 10 * rowCount));
    progress.ignoresCutoff = false;
    progress.isSecondTry = false;
    return box;
  }

  private takeBox(): OpenBox | undefined {
    const { boxes, progress, setup } = this;
    if (progress.stage === 'dive' || boxes.bytes > setup.memoryBytes) return boxes.takeLatest();
    const deepest = progress.plungeDepth + 2 * this.workspace.relaxation.liveColumns.length + 20;
    const box = boxes.takePromising(setup.best.cutoff, deepest);
    if (box !== undefined && !boxes.isPlunging) progress.plungeDepth = box.depth;
    return box;
  }

  private close(box: OpenBox): void {
    this.boxes.trail.release(box.entry);
    this.progress.current = null;
  }

  /** Drops the tree and keeps what it taught: the bound, the root box and the pseudo-costs. */
  private restart(stage: Progress['stage']): void {
    const bound = this.leastBound;
    this.boxes = new OpenBoxes();
    if (bound < Infinity) this.boxes.push(rootBox(bound));
    Object.assign(this.progress, { stage, current: null, boxesSinceRoot: 0, plungeDepth: 0 });
  }

  private narrowRoot(): void {
    const { workspace, progress, root } = this;
    const { domain, relaxation } = workspace;
    progress.rootCutoff = this.setup.best.cutoff;
    domain.load(this.rootSides);
    if (!workspace.narrowByCost(progress.rootCutoff)) {
      this.boxes = new OpenBoxes();
      return;
    }
    this.rootSides.set(domain.sides);
    let fixedCount = -workspace.simplex.basis.tightCount;
    for (const column of relaxation.liveColumns) if (root.lower[column] === root.upper[column]) fixedCount++;
    if (fixedCount < SHRINK_COUNT + SHRINK_SHARE * relaxation.liveColumns.length) return;
    this.workspace = workspace.rebuilt(root, () => true, []);
    if (progress.stage === 'tree' && progress.boxesSinceRoot < YOUNG_TREE) {
      progress.cutRounds.count = 0;
      this.restart('cut');
    }
  }

  private judge(box: OpenBox, status: LpStatus): Finding {
    const { progress } = this;
    const { best } = this.setup;
    const { simplex, safeBound, domain, branching, relaxation } = this.workspace;
    if (status === 'infeasible') {
      simplex.farkasRay(safeBound.multipliers);
      if (safeBound.provesEmpty(domain)) return 'hopeless';
    }
    simplex.duals(safeBound.multipliers);
    const bound = safeBound.lowerBound(domain);
    const cost = simplex.objective / relaxation.costScale;
    box.bound = Math.max(box.bound, Math.ceil(bound) + 0);
    if (status === 'optimal' || status === 'cutoff') {
      this.setup.pseudoCosts.observe(box.side, box.distance, cost - box.parentCost);
    }
    if (box.bound > best.cutoff) return 'hopeless';
    if (status === 'cutoff') {
      progress.ignoresCutoff = true;
      return 'handled';
    }
    if (status !== 'optimal' || (bound === -Infinity && simplex.solution.restsOnArtificialBound()))
      return 'doubtful';

    branching.findFractional(domain);
    this.seekSolution(box);
    if (box.bound > best.cutoff) return 'hopeless';
    // A branch that follows a missing bound may never end, and the exact search has the means to end it.
    const isEndless = box.depth > 4 * relaxation.columnCount + ENDLESS_DEPTH && !domain.isBounded;
    if (branching.count === 0 || isEndless) return 'doubtful';
    domain.fixByReducedCost(safeBound.slopes, best.cutoff - bound);
    if (!domain.propagate()) return 'hopeless';
    if (box.depth === 0 && this.strengthenRoot(cost)) return 'handled';

    branching.findFractional(domain);
    // Propagation cut the relaxed solution off, so solve again.
    if (branching.count === 0) {
      simplex.setBox(domain);
      return 'handled';
    }
    const column =
      progress.stage === 'dive' ? branching.chooseForDive() : branching.choose(domain, this.scaledLimit());
    if (Math.abs(simplex.values[column]) >= LARGEST_BOUND) return 'doubtful';
    this.split(box, column, Math.floor(simplex.values[column]), cost);
    return 'handled';
  }

  private seekSolution(box: OpenBox): void {
    const { simplex, branching, rounding, relaxation } = this.workspace;
    const { best } = this.setup;
    const { stage, boxesSinceRoot } = this.progress;
    let point: number[] | null = null;
    if (branching.count === 0) {
      point = nearestPoint(simplex.values, relaxation.columnCount);
    } else if (stage !== 'tree' || box.depth === 0 || boxesSinceRoot % ROUNDING_PERIOD === 0) {
      point = rounding.round(simplex.values, branching.candidates, branching.count, this.root, best.cutoff);
    }
    if (point === null) return;
    this.setup.meter.spent += 30 * point.length + 5 * relaxation.byRow.values.length;
    best.offer(point);
  }

  /** Takes in what the root's relaxation showed. Returns whether the root is to be solved again, with other cuts. */
  private strengthenRoot(cost: number): boolean {
    const { progress, workspace, root } = this;
    const { simplex, branching, domain, relaxation } = workspace;
    const { meter, best, model } = this.setup;
    this.rootSides.set(domain.sides);
    domain.movedSides.length = 0;
    simplex.duals(workspace.rootDuals);
    progress.rootCutoff = Infinity;
    if (progress.stage === 'dive') {
      progress.diveEnd = 2 * meter.spent + DIVE_WORK;
      progress.cutRounds.uncutCost = cost;
    }
    if (progress.stage !== 'cut') return false;

    const { arePaying, wantsMore } = reviewRound(progress.cutRounds, cost, best.cutoff, model.rows.length);
    const cuts = wantsMore
      ? separate(simplex, branching.candidates.subarray(0, branching.count), root, meter)
      : [];
    if (cuts.length === 0 && relaxation.cuts.length === 0) {
      progress.stage = 'tree';
      return false;
    }
    const keepsCuts = cuts.length > 0 || arePaying;
    this.workspace = workspace.rebuilt(root, (row) => keepsCuts && simplex.isTight(row), cuts);
    if (!keepsCuts) this.workspace.simplex.setBasis([], []);
    this.restart(cuts.length > 0 ? 'cut' : 'tree');
    return true;
  }

  /** The simplex would close the box, but that could not be proved. */
  private doubt(box: OpenBox): void {
    const { progress } = this;
    const { simplex, domain, relaxation } = this.workspace;
    if (!progress.isSecondTry) {
      progress.isSecondTry = true;
      progress.pivotsLeft += 200 + 20 * relaxation.rowCount;
      simplex.setBasis([], []);
      simplex.setBox(domain);
      return;
    }
    const column = this.workspace.branching.chooseLeastSettled(domain);
    if (column < 0) this.setup.best.offer(Array.from(domain.lower));
    if (column < 0 || this.setup.handOver(domain, box.bound)) {
      this.close(box);
      return;
    }
    const below = Math.min(Math.floor(simplex.values[column]) || 0, domain.upper[column] - 1);
    this.split(box, column, Math.max(below, domain.lower[column]), Number.NaN);
  }

  private split(box: OpenBox, column: number, below: number, parentCost: number): void {
    const { boxes } = this;
    const { domain, simplex, relaxation } = this.workspace;
    let { entry } = box;
    if (box.depth > 0 && box.depth % REWRITE_DEPTH === 0) {
      boxes.trail.release(entry);
      entry = ROOT;
      domain.movedSides = [...domain.sides.keys()].filter(
        (side) => domain.sides[side] !== this.rootSides[side],
      );
    }
    for (const side of domain.movedSides) entry = boxes.trail.append(entry, side, domain.sides[side]);
    boxes.trail.retain(entry);
    const { bound } = box;
    const depth = box.depth + 1;
    const fraction = simplex.values[column] - below;
    const side = relaxation.columnCount + column;
    const down = { entry, side, value: below, bound, depth, distance: fraction, parentCost };
    const up = { entry, side: column, value: below + 1, bound, depth, distance: 1 - fraction, parentCost };
    const isUpFirst = this.progress.stage === 'dive' || fraction > 0.5;
    boxes.push(isUpFirst ? down : up);
    boxes.push(isUpFirst ? up : down);
    this.progress.current = null;
  }
}

import { isFixed } from '../presolve/bounds';
import { TreeSearch, type TreeSearchState, type TreeSetup } from './tree/tree-search';

/** Trials find no solutions on the way, so they end after this much work. */
const TRIAL_WORK = 100_000_000;
/** The first trial leaves this share of the root's nonbasic columns free. */
const FIRST_SHARE = 0.1;
/** Each trial looks this many times as far above the root's bound as the last. */
const GROWTH = 1.5;

export interface TrialsState {
  readonly course: Course;
  readonly tree: TreeSearchState | null;
}

interface Course {
  /** The root's bound, and how far above it the current trial looks. */
  readonly base: number;
  reach: number;
  readonly endsAt: number;
  /** Every solution that is cheaper than this and than the best has been ruled out. */
  bound: number;
}

/**
 * Searches from the main tree's root for solutions that cost little more than its bound. Such a cut-off fixes most
 * columns at once, so a trial is many times cheaper than a search with a poor solution. One that finds a solution
 * proves the optimum; one that does not raises the bound, and the next looks further.
 */
export class Trials {
  private tree: TreeSearch | null;

  private constructor(
    private readonly setup: TreeSetup,
    private readonly main: TreeSearch,
    private readonly course: Course,
    state: TreeSearchState | null,
  ) {
    this.tree = state && this.treeFrom(state);
  }

  /** Null where trials promise nothing. Without equalities, rounding gives the main tree a good solution early. */
  static begin(setup: TreeSetup, main: TreeSearch): Trials | null {
    const base = main.leastBound;
    if (!Number.isSafeInteger(base) || !setup.model.rows.some(isFixed)) return null;
    const slopes = main.rootSlopes();
    if (slopes.length === 0) return null;
    const reach = slopes[Math.floor(FIRST_SHARE * slopes.length)];
    return new Trials(
      setup,
      main,
      { base, reach, endsAt: setup.meter.spent + TRIAL_WORK, bound: base },
      null,
    );
  }

  static restore(setup: TreeSetup, main: TreeSearch, { course, tree }: TrialsState): Trials {
    return new Trials(setup, main, course, tree);
  }

  get bound(): number {
    return this.course.bound;
  }

  /** A trial that looks nearly as far as the best solution would only repeat the main tree's work. */
  get isOver(): boolean {
    const { best, meter } = this.setup;
    const { base, reach, endsAt } = this.course;
    return meter.spent > endsAt || (this.tree === null && base + GROWTH * reach >= best.cutoff);
  }

  /** As `TreeSearch.advance`. */
  advance(deadline: number): boolean {
    const { course } = this;
    this.tree ??= this.treeFrom(structuredClone(this.main.state()));
    if (!this.tree.advance(deadline)) return false;
    course.bound = Math.max(course.bound, Math.min(this.tree.leastBound, this.aim + 1));
    if (this.tree.isEmpty) {
      this.tree = null;
      course.reach = Math.max(course.reach * GROWTH, course.bound - course.base);
    }
    return true;
  }

  state(): TrialsState {
    return { course: this.course, tree: this.tree?.state() ?? null };
  }

  private get aim(): number {
    return Math.floor(this.course.base + this.course.reach);
  }

  private treeFrom(state: TreeSearchState): TreeSearch {
    const { setup, aim } = this;
    const best = {
      get cutoff(): number {
        return Math.min(aim, setup.best.cutoff);
      },
      offer: setup.best.offer.bind(setup.best),
    };
    return new TreeSearch({ ...setup, best, handOver: () => false }, state);
  }
}

import type { BestRoster } from '../best-roster';
import type { RosterContext } from '../context';
import { Neighbourhoods, type NeighbourhoodsState } from './neighbourhoods';
import { Relaxation } from './relaxation';
import { Tree, type TreeState } from './tree';

export interface SearchState {
  readonly tree: TreeState;
  readonly neighbourhoods: NeighbourhoodsState;
  readonly lead: number;
}

/** The tree's share of the work. It is larger while dives wait for the root, unless that would take too long. */
const TREE_SHARE = 0.3;
const ROOT_SHARE = 0.75;
const LONG_ROOT_SHARE = 0.1;
/** The rounds that the root needs grow with the days, and so does the work of each. */
const LONG_ROSTER_DAYS = 100;

/** Shares the work between the tree, which raises the bound, and the neighbourhoods, which lower the cost. */
export class Search {
  private readonly tree: Tree;
  private readonly neighbourhoods: Neighbourhoods;
  /** How far the tree is ahead of its share. */
  private lead: number;

  constructor(
    private readonly context: RosterContext,
    best: BestRoster,
    state?: SearchState,
  ) {
    const { rows } = best;
    const scope = { rows, employees: [...rows.keys()], days: [...rows[0].keys()] };
    this.tree = state
      ? Tree.restore(context, best, state.tree)
      : new Tree(
          context,
          best,
          Relaxation.open(context, scope, new Float64Array(context.costs.cover.length)),
        );
    this.neighbourhoods = new Neighbourhoods(context, best, state?.neighbourhoods);
    this.lead = state?.lead ?? 0;
  }

  get state(): SearchState {
    return { tree: this.tree.state, neighbourhoods: this.neighbourhoods.state, lead: this.lead };
  }

  get bound(): number {
    return this.tree.bound;
  }

  /** Does a small piece of work. Returns true when it ends a round of column generation. */
  advance(): boolean {
    const { context } = this;
    const rootShare = context.costs.dayCount > LONG_ROSTER_DAYS ? LONG_ROOT_SHARE : ROOT_SHARE;
    const share = this.neighbourhoods.hasRoot ? TREE_SHARE : rootShare;
    const isTreesTurn = this.lead <= 0;
    const workBefore = context.work;
    const isRoundOver = isTreesTurn ? this.advanceTree() : this.neighbourhoods.advance();
    this.lead += (context.work - workBefore) * (isTreesTurn ? 1 - share : -share);
    return isRoundOver;
  }

  private advanceTree(): boolean {
    const { tree, neighbourhoods } = this;
    if (!tree.relaxation.advance()) return false;
    const isSolved = tree.isNodeSolved();
    if (tree.isAtRoot && (isSolved || (!neighbourhoods.hasRoot && tree.isNodeNearlySolved()))) {
      neighbourhoods.adoptRoot(tree.relaxation);
    }
    if (isSolved) tree.leaveNode();
    return true;
  }
}

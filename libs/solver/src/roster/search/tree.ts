import { DAY_OFF } from '@primalq/problems';
import type { BestRoster } from '../best-roster';
import type { RosterContext } from '../context';
import { type Decision, Relaxation, type RelaxationState } from './relaxation';

/** A node below the root: its parent's decisions and one more. */
interface Branch {
  readonly parent: Branch | null;
  readonly decision: Decision;
}

interface OpenNode {
  readonly branch: Branch;
  readonly bound: number;
}

/** Branches are listed once each, parents first, and referred to by position; −1 is the root. */
export interface TreeState {
  readonly relaxation: RelaxationState;
  readonly branches: readonly (readonly [parent: number, decision: Decision])[];
  readonly current: number;
  readonly open: readonly (readonly [branch: number, bound: number])[];
}

const ROUNDS_AT_ROOT = 200;
const ROUNDS_AT_NODE = 30;
/** Past this many open nodes the search goes depth first, which adds few. */
const MAX_OPEN_NODES = 1000;
const FRACTIONAL = 0.02;

/** Branch and price: gives the bound, and in the end the proof. */
export class Tree {
  private current: Branch | null = null;
  private open: OpenNode[] = [];

  constructor(
    private readonly context: RosterContext,
    private readonly best: BestRoster,
    readonly relaxation: Relaxation,
  ) {}

  static restore(context: RosterContext, best: BestRoster, state: TreeState): Tree {
    const tree = new Tree(context, best, Relaxation.restore(context, state.relaxation));
    const branches: Branch[] = [];
    for (const [parent, decision] of state.branches)
      branches.push({ parent: branches[parent] ?? null, decision });
    tree.current = branches[state.current] ?? null;
    tree.open = state.open.map(([branch, bound]) => ({ branch: branches[branch], bound }));
    return tree;
  }

  get state(): TreeState {
    const branches: [number, Decision][] = [];
    const positions = new Map<Branch | null, number>([[null, -1]]);
    const positionOf = (last: Branch | null): number => {
      for (const branch of pathTo(last, positions)) {
        positions.set(branch, branches.push([positions.get(branch.parent) as number, branch.decision]) - 1);
      }
      return positions.get(last) as number;
    };
    const open = this.open.map(({ branch, bound }) => [positionOf(branch), bound] as const);
    return { relaxation: this.relaxation.state, current: positionOf(this.current), open, branches };
  }

  /** No roster costs less, unless it is the best one. */
  get bound(): number {
    return Math.ceil(
      this.open.reduce((least, { bound }) => Math.min(least, bound), this.relaxation.progress.bound),
    );
  }

  get isAtRoot(): boolean {
    return this.current === null;
  }

  /** After a round: whether the node has had enough of them. */
  isNodeSolved(): boolean {
    const { relaxation, isAtRoot } = this;
    const { bound, roundsHere } = relaxation.progress;
    const room = this.best.cutoff - 1 - bound;
    if (room < 0 || roundsHere >= (isAtRoot ? ROUNDS_AT_ROOT : ROUNDS_AT_NODE)) return true;
    return roundsHere >= 2 && relaxation.isSettled(isAtRoot ? 0.05 + bound / 1e4 : room * 0.3);
  }

  /** Whether the bound is within a small part of the gap from where it is heading. */
  isNodeNearlySolved(): boolean {
    const { relaxation } = this;
    const { bound, roundsHere } = relaxation.progress;
    return roundsHere >= 10 && relaxation.isSettled((this.best.cutoff - bound) / 100);
  }

  /** Branches, or closes the node if it holds no better roster. */
  leaveNode(): void {
    const { relaxation, best } = this;
    const { bound } = relaxation.progress;
    const isPromising = (): boolean => bound <= best.cutoff - 1;
    if (isPromising()) best.offer(relaxation.rounded());
    const children = isPromising() ? (this.branchOnLevel() ?? this.branchOnDuty()) : null;
    if (children === null) {
      this.takeOpenNode();
      return;
    }
    const [first, second] = children.map((decision) => ({
      branch: { parent: this.current, decision },
      bound,
    }));
    this.open.push(second);
    this.enter(first);
  }

  private enter({ branch, bound }: OpenNode): void {
    this.current = branch;
    this.relaxation.decide(
      pathTo(branch).map(({ decision }) => decision),
      bound,
    );
  }

  /** Takes the one with the least bound, and the newest among equals. */
  private takeOpenNode(): void {
    this.open = this.open.filter(({ bound }) => bound <= this.best.cutoff - 1);
    const { open, relaxation } = this;
    let chosen = open.length - 1;
    for (let at = chosen; at >= 0 && open.length < MAX_OPEN_NODES; at--) {
      if (Math.ceil(open[at].bound) < Math.ceil(open[chosen].bound)) chosen = at;
    }
    const [node] = open.splice(chosen, 1);
    if (node === undefined) relaxation.progress.bound = Infinity;
    else this.enter(node);
  }

  private branchOnLevel(): [Decision, Decision] | null {
    for (const [index, { value, least, most }] of this.relaxation.master.levels.entries()) {
      const below = Math.floor(value);
      if (Math.abs(value - Math.round(value)) < FRACTIONAL || below < least || below >= most) continue;
      const down: Decision = [index, least, below];
      const up: Decision = [index, below + 1, most];
      return value - below < 0.5 ? [down, up] : [up, down];
    }
    return null;
  }

  /**
   * Prefers an evenly divided duty, a day off to a shift, and a day with dear cover.
   * Null if every duty is decided, so that the node holds one roster at most.
   */
  private branchOnDuty(): [Decision, Decision] | null {
    const { relaxation } = this;
    const { dayCount, dutyCount } = this.context.costs;
    const urgency = relaxation.master.urgencyByDay();
    let choice: [Decision, Decision] | null = null;
    let bestScore = -1;
    relaxation.members.forEach(({ decisions }, member) => {
      const shares = relaxation.sharesByCell(member);
      for (const [, day, duty, isRequired] of decisions) {
        if (isRequired) shares.fill(-1, day * dutyCount, (day + 1) * dutyCount);
        else shares[day * dutyCount + duty] = -1;
      }
      for (let cell = 0; cell < dayCount * dutyCount; cell++) {
        const share = shares[cell];
        if (share < 0) continue;
        const [day, duty] = [Math.floor(cell / dutyCount), cell % dutyCount];
        const reach = (duty === DAY_OFF ? 2 : 1) * (1 + 2 * urgency[day]);
        const score = reach * Math.max(0, Math.min(share, 1 - share)) + share / 1000;
        if (score <= bestScore) continue;
        bestScore = score;
        choice = [
          [member, day, duty, share >= 0.5],
          [member, day, duty, share < 0.5],
        ];
      }
    });
    return choice;
  }
}

/** The branches from the root down to `last`, leaving out those that are `known` and all above them. */
function pathTo(last: Branch | null, known?: ReadonlyMap<Branch | null, unknown>): Branch[] {
  const path: Branch[] = [];
  for (let branch = last; branch !== null && !known?.has(branch); branch = branch.parent) path.push(branch);
  return path.reverse();
}

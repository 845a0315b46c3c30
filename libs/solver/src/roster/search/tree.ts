import { DAY_OFF } from '@primalq/problems';
import type { BestRoster } from '../best-roster';
import type { RosterContext } from '../context';
import { type Decision, Relaxation, type RelaxationState } from './relaxation';

interface OpenNode {
  readonly decisions: readonly Decision[];
  readonly bound: number;
}

export interface TreeState {
  readonly relaxation: RelaxationState;
  readonly open: OpenNode[];
}

const ROUNDS_AT_ROOT = 200;
const ROUNDS_AT_NODE = Number(process.env.RN ?? 30);
/** Past this many open nodes the search goes depth first, which adds few. */
const MAX_OPEN_NODES = 1000;
const FRACTIONAL = 0.02;

/** Branch and price: gives the bound, and in the end the proof. */
export class Tree {
  constructor(
    private readonly context: RosterContext,
    private readonly best: BestRoster,
    readonly relaxation: Relaxation,
    private readonly open: OpenNode[] = [],
  ) {}

  static restore(context: RosterContext, best: BestRoster, state: TreeState): Tree {
    return new Tree(context, best, Relaxation.restore(context, state.relaxation), state.open);
  }

  get state(): TreeState {
    return { relaxation: this.relaxation.state, open: this.open };
  }

  /** No roster costs less, unless it is the best one. */
  get bound(): number {
    return Math.ceil(
      this.open.reduce((least, { bound }) => Math.min(least, bound), this.relaxation.progress.bound),
    );
  }

  get isAtRoot(): boolean {
    return this.relaxation.decisions.length === 0;
  }

  /** After a round: whether the node has had enough of them. */
  isNodeSolved(): boolean {
    const { relaxation, isAtRoot } = this;
    const { bound, roundsHere } = relaxation.progress;
    const room = this.best.cutoff - 1 - bound;
    if (room < 0 || roundsHere >= (isAtRoot ? ROUNDS_AT_ROOT : ROUNDS_AT_NODE)) return true;
    return (
      roundsHere >= 2 &&
      relaxation.isSettled(isAtRoot ? 0.05 + bound / 1e4 : room * Number(process.env.TOL ?? 0.3))
    );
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
    this.open.push({ decisions: [...relaxation.decisions, children[1]], bound });
    relaxation.decide([...relaxation.decisions, children[0]], bound);
  }

  private takeOpenNode(): void {
    const { open, relaxation } = this;
    const live = open.filter(({ bound }) => bound <= this.best.cutoff - 1);
    open.splice(0, open.length, ...live);
    let chosen = open.length - 1;
    for (let at = chosen; at >= 0 && open.length < MAX_OPEN_NODES; at--) {
      if (Math.ceil(open[at].bound) < Math.ceil(open[chosen].bound)) chosen = at;
    }
    const [node] = open.splice(chosen, 1);
    if (node === undefined) relaxation.progress.bound = Infinity;
    else relaxation.decide(node.decisions, node.bound);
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

  /** Null if every duty is decided, so that the node holds one roster at most. */
  private branchOnDuty(): [Decision, Decision] | null {
    const { relaxation } = this;
    const { dayCount, dutyCount } = this.context.costs;
    const isWeekend = new Set(this.context.roster.weekends.flat());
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
        const reach =
          (duty === DAY_OFF ? Number(process.env.OFFW ?? 2) : 1) *
          (isWeekend.has(day) ? Number(process.env.WEW ?? 2) : 1);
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

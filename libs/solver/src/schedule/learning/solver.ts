import { type Groups, groupByKey } from '../groups';
import type { Meter, Steps } from '../searcher';
import { ConflictAnalysis, type Parts } from './analysis';
import { type Activities, Branching } from './branching';
import { Clauses } from './clauses';
import { Differences } from './differences';
import type { Formula, Integers, View } from './formula';
import { DECISION, Trail } from './trail';

export interface Propagator {
  /** It runs after a bound of one of these has risen. */
  readonly triggers: readonly View[];
  /** The other constraints imply it, so it may be left out. */
  readonly isRedundant: boolean;
  /** Raises bounds with notes as their reasons. Returns false on a conflict. */
  propagate(): boolean;
}

export type PropagatorFactory = (trail: Trail) => Propagator;

/** What a search has found out, in a form that a checkpoint can hold. */
export interface Knowledge {
  readonly root: Integers;
  readonly clauses: Integers;
  readonly activities: Activities;
  readonly clauseLimit: number;
}

/** `refuted` is for good; `spent` means that the conflicts allowed were used up. */
export type Outcome = 'solved' | 'refuted' | 'spent';

const FIRST_CLAUSE_LIMIT = 2000;
const CLAUSE_LIMIT_STEP = 100;
/** Bounds the memory, the checkpoint and the pause that a clean-up takes. */
const MOST_CLAUSE_INTEGERS = 1_500_000;
const WORK_BETWEEN_PAUSES = 500_000;
/** In one propagation: a view raised this often may be on a cycle, and a redundant propagator has had its say. */
const SUSPICIOUS_REPEATS = 8;

const FIXPOINT = 0;
const CONFLICT = 1;
const PAUSED = 2;

/** Conflict-driven search over bounds: lazy clause generation without a Boolean for each bound. */
export class Solver {
  readonly trail: Trail;
  readonly branching: Branching;
  conflicts = 0;
  private readonly clauses: Clauses;
  private readonly differences: Differences;
  private readonly analysis: ConflictAnalysis;
  private readonly triggered: Groups;
  private readonly queue: Int32Array;
  private readonly isQueued: Uint8Array;
  private queueHead = 0;
  private queueSize = 0;
  /** By view, then by propagator: the round of propagation in which it last ran, and how often. */
  private readonly lastRound: Int32Array;
  private readonly repeats: Int32Array;
  private round = 0;
  private pauseAt = 0;
  private clauseLimit = FIRST_CLAUSE_LIMIT;
  private isRefuted: boolean;

  /** `mustFix` are the views whose lower bounds are no solution until they are fixed. */
  static *of(
    formula: Formula,
    factories: readonly PropagatorFactory[],
    mustFix: readonly View[],
    meter: Meter,
  ): Steps<Solver> {
    const trail = new Trail(formula);
    const pause = (): boolean => {
      meter.work += 25 * (formula.lower.length + formula.edges.source.length);
      return false;
    };
    const clauses = new Clauses(formula, trail, meter);
    yield pause();
    const differences = new Differences(formula, trail, meter);
    yield pause();
    const branching = new Branching(formula, trail, meter);
    const propagators = factories.map((create) => create(trail));
    yield pause();
    return new Solver(formula, { trail, clauses, differences, branching }, propagators, mustFix, meter);
  }

  private constructor(
    formula: Formula,
    parts: Parts,
    private readonly propagators: readonly Propagator[],
    private readonly mustFix: readonly View[],
    private readonly meter: Meter,
  ) {
    const { trail, clauses, differences, branching } = parts;
    const viewCount = trail.lower.length;
    this.trail = trail;
    this.clauses = clauses;
    this.differences = differences;
    this.branching = branching;
    this.analysis = new ConflictAnalysis(formula, parts, meter);
    const owners = this.propagators.flatMap(({ triggers }, index) => triggers.map(() => index));
    const { first, items } = groupByKey(
      this.propagators.flatMap(({ triggers }) => triggers),
      viewCount,
    );
    this.triggered = { first, items: items.map((item) => owners[item]) };
    this.queue = new Int32Array(this.propagators.length);
    this.isQueued = new Uint8Array(this.propagators.length);
    this.lastRound = new Int32Array(viewCount + this.propagators.length);
    this.repeats = new Int32Array(viewCount + this.propagators.length);

    for (const index of this.propagators.keys()) this.enqueue(index);
    this.isRefuted = !clauses.rewatch();
    for (let view = 0; view < viewCount && !this.isRefuted; view++) {
      this.isRefuted = trail.lower[view] > trail.upper(view) || !differences.propagateUnraised(view);
    }
  }

  /** Goes back to level 0 and adds a bound there. */
  require(view: View, value: number): void {
    this.backtrack(0);
    this.isRefuted ||= value > this.trail.upper(view) || !this.trail.raise(view, value, DECISION);
  }

  /** Goes back to level 0 and adds a clause of `view, value` pairs. */
  requireAny(literals: readonly number[]): void {
    this.backtrack(0);
    this.clauses.addPermanent(literals);
    this.isRefuted ||= !this.clauses.rewatch();
  }

  /** Propagates at level 0. Returns false if there is no solution. */
  *settle(): Steps<boolean> {
    this.backtrack(0);
    this.round++;
    while (!this.isRefuted) {
      const state = this.propagate();
      if (state === FIXPOINT) break;
      if (state === PAUSED) yield false;
      else this.isRefuted = true;
    }
    this.trail.settleRoot();
    return !this.isRefuted;
  }

  /**
   * Searches from level 0, with one iteration for each conflict. On `solved`, the lower bounds are a solution.
   * With a `goal`, a literal, that is the first decision, and the search is `spent` once the goal is false at the root.
   */
  *search(mostConflicts: number, goal?: readonly [View, number]): Steps<Outcome> {
    if (!(yield* this.settle())) return 'refuted';
    this.cleanUp();
    for (const lastConflict = this.conflicts + mostConflicts; this.conflicts < lastConflict; ) {
      const { conflicts } = this;
      const outcome = this.advance(goal);
      if (this.conflicts > conflicts || outcome === null) yield this.conflicts > conflicts;
      if (outcome !== null) return outcome;
    }
    return 'spent';
  }

  /** Safe to call at any pause. */
  knowledge(): Knowledge {
    const { trail, clauseLimit } = this;
    const root = trail.lower.slice();
    for (let event = trail.size - 1; event >= 0 && trail.levels[event] > 0; event--) {
      root[trail.views[event]] = trail.oldValues[event];
    }
    const clauses = this.clauses.mostUseful(Infinity, MOST_CLAUSE_INTEGERS, root);
    return { root, clauses, activities: this.branching.activities(), clauseLimit };
  }

  /** For a solver that has not searched yet. */
  restore({ root, clauses, activities, clauseLimit }: Knowledge): void {
    for (let view = 0; view < root.length; view++) this.require(view, root[view]);
    this.clauses.replaceLearned(clauses);
    this.isRefuted ||= !this.clauses.rewatch();
    this.branching.restore(activities);
    this.clauseLimit = clauseLimit;
  }

  /** Takes back all that was required or learned since the bounds were `root`, just after a `settle`. */
  rewind(root: Integers): void {
    const { trail } = this;
    this.backtrack(0);
    this.clearQueue();
    trail.settleRoot();
    trail.lower.set(root);
    trail.propagated.set(root);
    this.clauses.replaceLearned([]);
    this.isRefuted = !this.clauses.rewatch();
    this.branching.reopenAll();
  }

  /** Decides and propagates up to the next conflict or pause, which give null. */
  private advance(goal?: readonly [View, number]): Outcome | null {
    const { trail, branching } = this;
    while (!this.isRefuted) {
      const state = this.propagate();
      if (state === PAUSED) return null;
      this.round++;
      if (state === CONFLICT) return this.learn();
      if (trail.level === 0) {
        trail.settleRoot();
        if (goal !== undefined && goal[1] > trail.upper(goal[0])) return 'spent';
      }
      if (goal !== undefined && trail.lower[goal[0]] < goal[1]) trail.decide(goal[0], goal[1]);
      else if (branching.choose()) trail.decide(branching.choice.view, branching.choice.value);
      else if (!this.fixEarliest()) return 'solved';
    }
    return 'refuted';
  }

  private learn(): Outcome | null {
    const { analysis } = this;
    this.conflicts++;
    this.clauses.clock++;
    this.isRefuted = this.trail.level === 0 || !analysis.analyse();
    if (this.isRefuted) return 'refuted';
    this.backtrack(analysis.backjumpLevel);
    this.clauses.learn(analysis.clause, analysis.glue);
    this.branching.decay();
    this.meter.work += 500;
    return null;
  }

  private fixEarliest(): boolean {
    const { lower } = this.trail;
    let earliest = -1;
    for (const view of this.mustFix) {
      if (lower[view] + lower[view ^ 1] < 0 && (earliest === -1 || lower[view] < lower[earliest]))
        earliest = view;
    }
    this.meter.work += 4 * this.mustFix.length;
    if (earliest !== -1) this.trail.decide(earliest ^ 1, 0 - lower[earliest]);
    return earliest !== -1;
  }

  /** Edges and clauses go to their fixpoint before each run of a propagator. */
  private propagate(): number {
    const { trail, meter, propagators } = this;
    const { lower, propagated } = trail;
    const { first, items } = this.triggered;
    for (;;) {
      if (meter.work > this.pauseAt) {
        this.pauseAt = meter.work + WORK_BETWEEN_PAUSES;
        return PAUSED;
      }
      if (trail.head < trail.size) {
        const view = trail.views[trail.head++];
        const oldBound = propagated[view];
        meter.work += 30;
        if (oldBound === lower[view]) continue;
        propagated[view] = lower[view];
        if (this.countRepeat(view) % SUSPICIOUS_REPEATS === 0 && !this.differences.refuteCycleBehind(view))
          return CONFLICT;
        if (!this.differences.propagate(view) || !this.clauses.propagate(view, oldBound)) return CONFLICT;
        for (let at = first[view]; at < first[view + 1]; at++) this.enqueue(items[at]);
      } else if (this.queueSize > 0) {
        const index = this.dequeue();
        const isSpent =
          propagators[index].isRedundant && this.countRepeat(lower.length + index) > SUSPICIOUS_REPEATS;
        if (!isSpent && !propagators[index].propagate()) return CONFLICT;
      } else {
        return FIXPOINT;
      }
    }
  }

  private countRepeat(slot: number): number {
    this.repeats[slot] = this.lastRound[slot] === (this.round | 0) ? this.repeats[slot] + 1 : 1;
    this.lastRound[slot] = this.round;
    return this.repeats[slot];
  }

  private enqueue(index: number): void {
    if (this.isQueued[index]) return;
    this.isQueued[index] = 1;
    this.queue[(this.queueHead + this.queueSize++) % this.queue.length] = index;
  }

  private dequeue(): number {
    const index = this.queue[this.queueHead];
    this.queueHead = (this.queueHead + 1) % this.queue.length;
    this.queueSize--;
    this.isQueued[index] = 0;
    return index;
  }

  private clearQueue(): void {
    while (this.queueSize > 0) this.dequeue();
  }

  private backtrack(level: number): void {
    if (level >= this.trail.level) return;
    this.trail.backtrack(level);
    this.branching.backtrack(level);
    this.clearQueue();
  }

  private cleanUp(): void {
    const { clauses } = this;
    this.branching.makeRoom();
    if (clauses.learnedCount < this.clauseLimit && clauses.learnedSize < MOST_CLAUSE_INTEGERS) return;
    clauses.replaceLearned(
      clauses.mostUseful(clauses.learnedCount >> 1, MOST_CLAUSE_INTEGERS / 2, this.trail.lower),
    );
    this.isRefuted ||= !clauses.rewatch();
    this.clauseLimit += CLAUSE_LIMIT_STEP;
  }
}

import type { Meter } from '../searcher';
import type { Branching } from './branching';
import type { Clauses } from './clauses';
import type { Differences } from './differences';
import type { Formula, Integers, View } from './formula';
import { AGAINST_EDGE, AT_ROOT, BY_CLAUSE, BY_EDGE, DECISION, LiteralList, type Trail } from './trail';

const DEEPEST_MINIMISATION = 12;

/** What is known of an event during one analysis. */
const UNSEEN = 0;
const OPEN = 1;
const REDUNDANT = 2;
const NEEDED = 3;

export interface Parts {
  readonly trail: Trail;
  readonly clauses: Clauses;
  readonly differences: Differences;
  readonly branching: Branching;
}

/**
 * Resolves a conflict back to its first unique implication point. Each event is asked only for as much of its
 * bound as the conflict needs, so an edge passes a weaker bound back and the clause comes out more general.
 */
export class ConflictAnalysis {
  /** The learned clause: the literal to assert, then the one of the highest level among the rest. */
  readonly clause = new LiteralList();
  backjumpLevel = 0;
  glue = 0;
  private readonly trail: Trail;
  private readonly reason = new LiteralList();
  private marks = new Uint8Array(0);
  /** For an open event the bound that is needed of it, and for a redundant one the bound that is implied. */
  private markedValues: Integers;
  private readonly marked: number[] = [];
  private markedCount = 0;
  private openCount = 0;
  /** The views that the nogood bounds at earlier levels; by view, that bound and the event that gave it. */
  private readonly earlierViews: View[] = [];
  private earlierCount = 0;
  private readonly earlierValue: Integers;
  private readonly earlierEvent: Int32Array;
  private readonly levelSeenIn: number[] = [];
  private stamp = 0;

  constructor(
    private readonly formula: Formula,
    private readonly parts: Parts,
    private readonly meter: Meter,
  ) {
    this.trail = parts.trail;
    this.markedValues = formula.newIntegers(0);
    this.earlierValue = formula.newIntegers(formula.lower.length);
    this.earlierEvent = new Int32Array(formula.lower.length).fill(AT_ROOT);
  }

  /** Returns false if the conflict follows from the root alone. */
  analyse(): boolean {
    const { trail, reason } = this;
    const level = this.explainConflict();
    if (level === 0) return false;
    if (this.marks.length < trail.size) {
      this.marks = new Uint8Array(trail.views.length);
      this.markedValues = this.formula.newIntegers(trail.views.length);
    }
    while (this.levelSeenIn.length <= level) this.levelSeenIn.push(0);

    let event = trail.size;
    for (;;) {
      this.absorbReason(level);
      do event--;
      while (this.marks[event] !== OPEN);
      this.marks[event] = UNSEEN;
      this.parts.branching.bump(trail.views[event], this.markedValues[event]);
      if (--this.openCount === 0) break;
      const cause = trail.reasons[event];
      if ((cause & 3) === BY_CLAUSE) this.parts.clauses.markUsed(cause >> 2);
      reason.size = 0;
      this.explain(trail.views[event], this.markedValues[event], cause, event);
    }
    this.buildClause(trail.views[event], this.markedValues[event]);
    return true;
  }

  /** Puts literals that cannot all hold in `reason`, and returns the highest of their levels. */
  private explainConflict(): number {
    const { trail, reason } = this;
    const { view, value, reason: cause } = trail.conflict;
    const needed = (cause & 3) === BY_EDGE ? trail.upper(view) + 1 : value;
    reason.size = 0;
    reason.add(view ^ 1, 1 - needed);
    this.explain(view, needed, cause, trail.size);
    if ((cause & 3) === BY_CLAUSE) this.parts.clauses.markUsed(cause >> 2);
    let level = 0;
    for (let at = 0; at < reason.size; at += 2) {
      const event = trail.eventOf(reason.items[at], reason.items[at + 1]);
      if (event !== AT_ROOT) level = Math.max(level, trail.levels[event]);
    }
    return level;
  }

  /** Appends to `reason` why `view ≥ value`. */
  private explain(view: View, value: number, cause: number, event: number): void {
    const { reason } = this;
    const index = cause >> 2;
    const before = reason.size;
    const kind = cause & 3;
    if (kind === BY_EDGE) this.parts.differences.explainPush(index, value, reason);
    else if (kind === AGAINST_EDGE) this.parts.differences.explainRefusal(index, event, reason);
    else if (kind === BY_CLAUSE) this.parts.clauses.explain(index, view, reason);
    else {
      const { items } = this.trail.notes;
      for (let at = index + 2; at < items[index]; at += 2)
        if (items[at] !== (view ^ 1)) reason.add(items[at], items[at + 1]);
    }
    this.meter.work += 40 + 10 * (reason.size - before);
  }

  private absorbReason(level: number): void {
    const { trail, marks, markedValues, earlierEvent, earlierValue } = this;
    const { items, size } = this.reason;
    for (let at = 0; at < size; at += 2) {
      const view = items[at];
      const value = items[at + 1];
      const event = trail.eventOf(view, value);
      if (event === AT_ROOT) continue;
      if (trail.levels[event] < level) {
        if (earlierEvent[view] === AT_ROOT) this.earlierViews[this.earlierCount++] = view;
        else if (earlierValue[view] >= value) continue;
        earlierEvent[view] = event;
        earlierValue[view] = value;
      } else if (marks[event] !== OPEN) {
        marks[event] = OPEN;
        markedValues[event] = value;
        this.openCount++;
      } else if (value > markedValues[event]) {
        markedValues[event] = value;
      }
    }
  }

  private buildClause(assertedView: View, assertedValue: number): void {
    const { trail, clause, earlierViews, earlierEvent, earlierValue, levelSeenIn } = this;
    this.stamp++;
    for (let at = 0; at < this.earlierCount; at++)
      levelSeenIn[trail.levels[earlierEvent[earlierViews[at]]]] = this.stamp;

    clause.size = 0;
    clause.add(assertedView ^ 1, 1 - assertedValue);
    this.backjumpLevel = 0;
    for (let at = 0; at < this.earlierCount; at++) {
      const view = earlierViews[at];
      const event = earlierEvent[view];
      this.parts.branching.bump(view, earlierValue[view]);
      if (view === assertedView || this.isRedundant(event, earlierValue[view], 0)) continue;
      if (trail.levels[event] <= this.backjumpLevel || clause.size === 2) {
        clause.add(view ^ 1, 1 - earlierValue[view]);
      } else {
        clause.add(clause.items[2], clause.items[3]);
        clause.items[2] = view ^ 1;
        clause.items[3] = 1 - earlierValue[view];
      }
      this.backjumpLevel = Math.max(this.backjumpLevel, trail.levels[event]);
    }

    this.stamp++;
    this.glue = 1;
    for (let at = 2; at < clause.size; at += 2) {
      const event = earlierEvent[clause.items[at] ^ 1];
      const level = trail.levels[event];
      if (levelSeenIn[level] !== this.stamp) this.glue++;
      levelSeenIn[level] = this.stamp;
    }
    while (this.earlierCount > 0) earlierEvent[earlierViews[--this.earlierCount]] = AT_ROOT;
    while (this.markedCount > 0) this.marks[this.marked[--this.markedCount]] = UNSEEN;
  }

  /** Whether the nogood's literals from before the event imply that its view is at least `value`. */
  private isRedundant(event: number, value: number, depth: number): boolean {
    const { trail, reason, marks, earlierEvent } = this;
    if (marks[event] === NEEDED) return false;
    if (marks[event] === REDUNDANT && this.markedValues[event] >= value) return true;
    const cause = trail.reasons[event];
    if (cause === DECISION || depth > DEEPEST_MINIMISATION) return false;
    if (this.levelSeenIn[trail.levels[event]] !== this.stamp) return false;

    const first = reason.size;
    this.explain(trail.views[event], value, cause, event);
    const last = reason.size;
    let isImplied = true;
    for (let at = first; at < last && isImplied; at += 2) {
      const view = reason.items[at];
      const needed = reason.items[at + 1];
      if (earlierEvent[view] !== AT_ROOT && earlierEvent[view] < event && this.earlierValue[view] >= needed)
        continue;
      const origin = trail.eventOf(view, needed);
      isImplied = origin === AT_ROOT || this.isRedundant(origin, needed, depth + 1);
    }
    reason.size = first;
    if (marks[event] === UNSEEN) this.marked[this.markedCount++] = event;
    marks[event] = isImplied ? REDUNDANT : NEEDED;
    this.markedValues[event] = value;
    return isImplied;
  }
}

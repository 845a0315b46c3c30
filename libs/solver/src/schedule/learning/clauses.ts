import type { Meter } from '../searcher';
import type { Formula, Integers, View } from './formula';
import { BY_CLAUSE, DECISION, type LiteralList, type Trail } from './trail';

/** A clause in the arena: these fields, then `view, value` pairs, of which the first two are watched. */
const LENGTH = 0;
/** How many decision levels the clause spanned when it was learned. */
const GLUE = 1;
const LAST_USED = 2;
const HEADER = 3;

/** Each level of glue counts against a clause like this many conflicts without a use. */
const CONFLICTS_PER_GLUE = 500;
const NO_WATCHES: number[] = [];

/** Clauses over bound literals, with at most one literal on a view, propagated through two watched literals. */
export class Clauses {
  learnedCount = 0;
  /** The number of conflicts so far. */
  clock = 0;
  private arena: Integers;
  private end = 0;
  /** The formula's own clauses come first, and are never dropped. */
  private firstLearned = 0;
  /** By view: `threshold, clause, blocker's view, blocker's value`. The watched literal is false from the threshold on. */
  private readonly watches: number[][];
  private readonly watchEnds: Int32Array;

  constructor(
    private readonly formula: Formula,
    private readonly trail: Trail,
    private readonly meter: Meter,
  ) {
    this.arena = formula.newIntegers(1024);
    this.watches = formula.lower.map(() => NO_WATCHES);
    this.watchEnds = new Int32Array(formula.lower.length);
    for (const literals of formula.clauses) this.store(literals, literals.length, 0);
    this.firstLearned = this.end;
  }

  /** The integers that the learned clauses take. */
  get learnedSize(): number {
    return this.end - this.firstLearned;
  }

  /** Adds a clause whose literals are all false but the first, with the latest second, and asserts the first. */
  learn({ items, size }: LiteralList, glue: number): void {
    if (size === 2) {
      this.trail.raise(items[0], items[1], DECISION);
      return;
    }
    const clause = this.store(items, size, glue);
    this.learnedCount++;
    this.watchBoth(clause);
    this.trail.raise(items[0], items[1], 4 * clause + BY_CLAUSE);
  }

  /** Adds a clause that is never dropped. `rewatch` must follow. */
  addPermanent(literals: readonly number[]): void {
    const learned = this.arena.slice(this.firstLearned, this.end);
    this.end = this.firstLearned;
    this.store(literals, literals.length, 0);
    this.firstLearned = this.end;
    this.append(learned);
  }

  /** Call after the view's bound has risen from `oldBound`. Returns false on a conflict. */
  propagate(view: View, oldBound: number): boolean {
    let end = this.watchEnds[view];
    if (end === 0) return true;
    const { arena, trail } = this;
    const { lower } = trail;
    const watches = this.watches[view];
    const bound = lower[view];
    let work = end;
    let isConsistent = true;
    for (let at = 0; at < end && isConsistent; at += 4) {
      const threshold = watches[at];
      if (threshold > bound || threshold <= oldBound || lower[watches[at + 2]] >= watches[at + 3]) continue;
      const clause = watches[at + 1];
      const first = clause + HEADER;
      if (arena[first] === (view ^ 1)) swapLiterals(arena, first, first + 2);
      const otherView = arena[first];
      const otherValue = arena[first + 1];
      watches[at + 2] = otherView;
      watches[at + 3] = otherValue;
      work += 25;
      if (lower[otherView] >= otherValue) continue;

      const last = first + arena[clause + LENGTH];
      let next = first + 4;
      while (next < last && lower[arena[next] ^ 1] + arena[next + 1] > 0) next += 2;
      work += next - first;
      if (next === last) {
        isConsistent = trail.raise(otherView, otherValue, 4 * clause + BY_CLAUSE);
        continue;
      }
      swapLiterals(arena, first + 2, next);
      this.watch(clause, first + 2, first);
      end -= 4;
      for (let field = 0; field < 4; field++) watches[at + field] = watches[end + field];
      at -= 4;
    }
    this.watchEnds[view] = end;
    this.meter.work += work;
    return isConsistent;
  }

  /** Why the clause raised the view. */
  explain(clause: number, raised: View, into: LiteralList): void {
    const { arena } = this;
    const last = clause + HEADER + arena[clause + LENGTH];
    for (let at = clause + HEADER; at < last; at += 2) {
      if (arena[at] !== raised) into.add(arena[at] ^ 1, 1 - arena[at + 1]);
    }
  }

  markUsed(clause: number): void {
    this.arena[clause + LAST_USED] = this.clock;
  }

  /** The most useful learned clauses, as `replaceLearned` takes them, less what the root's bounds make needless. */
  mostUseful(count: number, mostIntegers: number, root: Integers): Integers {
    const { arena } = this;
    const clauses: number[] = [];
    for (let clause = this.firstLearned; clause < this.end; clause += HEADER + arena[clause + LENGTH])
      clauses.push(clause);
    const merit = (clause: number): number =>
      arena[clause + LAST_USED] - CONFLICTS_PER_GLUE * arena[clause + GLUE];
    if (clauses.length > count || this.learnedSize > mostIntegers)
      clauses.sort((a, b) => merit(b) - merit(a));

    const kept = this.formula.newIntegers(Math.min(this.learnedSize, mostIntegers));
    let end = 0;
    for (const clause of clauses.slice(0, count)) {
      const last = clause + HEADER + arena[clause + LENGTH];
      if (end + last - clause > kept.length) break;
      let next = end + HEADER;
      let at = clause + HEADER;
      for (; at < last && root[arena[at]] < arena[at + 1]; at += 2) {
        if (root[arena[at] ^ 1] + arena[at + 1] > 0) continue;
        kept[next++] = arena[at];
        kept[next++] = arena[at + 1];
      }
      if (at < last) continue;
      kept[end + LENGTH] = next - end - HEADER;
      kept[end + GLUE] = arena[clause + GLUE];
      kept[end + LAST_USED] = arena[clause + LAST_USED] - this.clock;
      end = next;
    }
    return kept.subarray(0, end);
  }

  /** Sets the clock back to 0, as the given clauses count it. `rewatch` must follow. */
  replaceLearned(clauses: ArrayLike<number>): void {
    this.end = this.firstLearned;
    this.clock = 0;
    this.append(clauses);
  }

  /** At level 0: picks every clause's watches afresh, and asserts the units. Returns false if a clause is false. */
  rewatch(): boolean {
    const { arena, trail } = this;
    const { lower } = trail;
    this.watchEnds.fill(0);
    this.learnedCount = 0;
    this.meter.work += 6 * this.end + this.watchEnds.length;
    for (let clause = 0; clause < this.end; clause += HEADER + arena[clause + LENGTH]) {
      const first = clause + HEADER;
      let open = 0;
      for (let at = first; at < first + arena[clause + LENGTH] && open < 2; at += 2) {
        if (lower[arena[at] ^ 1] + arena[at + 1] <= 0) swapLiterals(arena, first + 2 * open++, at);
      }
      if (open === 0) return false;
      if (open === 1) trail.raise(arena[first], arena[first + 1], DECISION);
      else this.watchBoth(clause);
      if (clause >= this.firstLearned) this.learnedCount++;
    }
    return true;
  }

  private store(literals: readonly number[], length: number, glue: number): number {
    this.reserve(HEADER + length);
    const { arena, end: clause } = this;
    arena[clause + LENGTH] = length;
    arena[clause + GLUE] = glue;
    arena[clause + LAST_USED] = this.clock;
    for (let at = 0; at < length; at++) arena[clause + HEADER + at] = literals[at];
    this.end += HEADER + length;
    return clause;
  }

  private append(clauses: ArrayLike<number>): void {
    this.reserve(clauses.length);
    this.arena.set(clauses, this.end);
    this.end += clauses.length;
  }

  private reserve(length: number): void {
    const { arena } = this;
    if (this.end + length <= arena.length) return;
    this.arena = this.formula.newIntegers(2 * (this.end + length));
    this.arena.set(arena);
  }

  private watchBoth(clause: number): void {
    this.watch(clause, clause + HEADER, clause + HEADER + 2);
    this.watch(clause, clause + HEADER + 2, clause + HEADER);
  }

  private watch(clause: number, literal: number, blocker: number): void {
    const { arena } = this;
    const view = arena[literal] ^ 1;
    if (this.watches[view] === NO_WATCHES) this.watches[view] = [];
    const watches = this.watches[view];
    const end = this.watchEnds[view];
    watches[end] = 1 - arena[literal + 1];
    watches[end + 1] = clause;
    watches[end + 2] = arena[blocker];
    watches[end + 3] = arena[blocker + 1];
    this.watchEnds[view] = end + 4;
  }
}

function swapLiterals(arena: Integers, one: number, other: number): void {
  const view = arena[one];
  const value = arena[one + 1];
  arena[one] = arena[other];
  arena[one + 1] = arena[other + 1];
  arena[other] = view;
  arena[other + 1] = value;
}

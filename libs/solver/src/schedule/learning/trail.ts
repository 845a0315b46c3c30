import { FALSE, type Formula, type Integers, truth, type View } from './formula';

/** A reason is an index times 4 plus one of these kinds, or `DECISION`. */
export const BY_CLAUSE = 0;
export const BY_EDGE = 1;
/** The edge could not hold, so its guard is false. */
export const AGAINST_EDGE = 2;
export const BY_NOTE = 3;
export const DECISION = -1;
/** In place of an event: true before any decision. */
export const AT_ROOT = -1;

const FIRST_CAPACITY = 1024;

/** A list of literals that is reused, and so never shrinks. */
export class LiteralList {
  size = 0;
  /** `view, value` pairs, up to `size`. */
  readonly items: number[] = [];

  add(view: View, value: number): void {
    this.items[this.size++] = view;
    this.items[this.size++] = value;
  }
}

/** The current bounds, and the events that raised them, in order and each with its reason. */
export class Trail {
  readonly lower: Integers;
  /** By view: its bound when its constraints were last propagated. */
  readonly propagated: Integers;
  readonly lastEvent: Int32Array;

  size = 0;
  /** The first event that has not been propagated. */
  head = 0;
  level = 0;
  views: Int32Array = new Int32Array(FIRST_CAPACITY);
  reasons: Int32Array = new Int32Array(FIRST_CAPACITY);
  levels: Int32Array = new Int32Array(FIRST_CAPACITY);
  /** The same view's event before this one. */
  previous: Int32Array = new Int32Array(FIRST_CAPACITY);
  /** The view's bound before the event. */
  oldValues: Integers;

  /** The bound that could not be raised. */
  readonly conflict = { view: 0, value: 0, reason: 0 };
  /** Propagators' reasons. Each opens with a pair whose first half says where it ends. */
  readonly notes = new LiteralList();
  private openNote = 0;
  private readonly sizeAtLevel: number[] = [];
  private readonly notesAtLevel: number[] = [];

  constructor(private readonly formula: Formula) {
    this.lower = formula.newIntegers(formula.lower.length);
    this.lower.set(formula.lower);
    this.propagated = this.lower.slice();
    this.lastEvent = new Int32Array(this.lower.length).fill(AT_ROOT);
    this.oldValues = formula.newIntegers(FIRST_CAPACITY);
  }

  upper(view: View): number {
    return 0 - this.lower[view ^ 1];
  }

  holds(boolean: View): boolean {
    return this.lower[boolean] + (boolean & 1) > 0;
  }

  /** Returns false, and records the conflict, if the view's upper bound is in the way. */
  raise(view: View, value: number, reason: number): boolean {
    const { lower } = this;
    if (value <= lower[view]) return true;
    if (value + lower[view ^ 1] > 0) {
      this.conflict.view = view;
      this.conflict.value = value;
      this.conflict.reason = reason;
      return false;
    }
    if (this.size === this.views.length) this.grow();
    const event = this.size++;
    this.views[event] = view;
    this.reasons[event] = reason;
    this.levels[event] = this.level;
    this.previous[event] = this.lastEvent[view];
    this.oldValues[event] = lower[view];
    this.lastEvent[view] = event;
    lower[view] = value;
    return true;
  }

  assign(boolean: View, reason: number): boolean {
    return this.raise(boolean, truth(boolean), reason);
  }

  fail(reason: number): boolean {
    return this.assign(FALSE, reason);
  }

  /**
   * Opens a reason, to be filled by `because`. One reason may serve many bounds: a literal on the view
   * opposite to the one that it raises is passed over.
   */
  note(): number {
    this.openNote = this.notes.size;
    this.notes.add(this.openNote + 2, 0);
    return 4 * this.openNote + BY_NOTE;
  }

  because(view: View, value: number): void {
    if (this.lastEvent[view] === AT_ROOT) return;
    this.notes.add(view, value);
    this.notes.items[this.openNote] = this.notes.size;
  }

  becauseHolds(boolean: View): void {
    this.because(boolean, truth(boolean));
  }

  /** The event that made a true literal true. */
  eventOf(view: View, value: number): number {
    let event = this.lastEvent[view];
    while (event !== AT_ROOT && this.oldValues[event] >= value) event = this.previous[event];
    return event;
  }

  /** The view's bound just before the event. */
  boundBefore(view: View, event: number): number {
    let value = this.lower[view];
    for (let later = this.lastEvent[view]; later >= event; later = this.previous[later])
      value = this.oldValues[later];
    return value;
  }

  decide(view: View, value: number): void {
    this.sizeAtLevel[this.level] = this.size;
    this.notesAtLevel[this.level] = this.notes.size;
    this.level++;
    this.raise(view, value, DECISION);
  }

  backtrack(level: number): void {
    if (level >= this.level) return;
    const { lower, propagated, lastEvent, views, oldValues, previous } = this;
    const size = this.sizeAtLevel[level];
    for (let event = this.size - 1; event >= size; event--) {
      const view = views[event];
      lower[view] = oldValues[event];
      propagated[view] = oldValues[event];
      lastEvent[view] = previous[event];
    }
    this.size = size;
    this.head = size;
    this.notes.size = this.notesAtLevel[level];
    this.level = level;
  }

  /** Drops the events of level 0, which need no reasons. */
  settleRoot(): void {
    for (let event = 0; event < this.size; event++) this.lastEvent[this.views[event]] = AT_ROOT;
    this.size = 0;
    this.head = 0;
    this.notes.size = 0;
  }

  private grow(): void {
    const doubled = (column: Int32Array): Int32Array => {
      const wider = new Int32Array(2 * column.length);
      wider.set(column);
      return wider;
    };
    this.views = doubled(this.views);
    this.reasons = doubled(this.reasons);
    this.levels = doubled(this.levels);
    this.previous = doubled(this.previous);
    const { oldValues } = this;
    this.oldValues = this.formula.newIntegers(this.views.length);
    this.oldValues.set(oldValues);
  }
}

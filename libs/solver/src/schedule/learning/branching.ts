import { sequence } from '../groups';
import { MaxHeap } from '../max-heap';
import type { Meter } from '../searcher';
import { Branch, type Formula, type Integers, type View } from './formula';
import type { Trail } from './trail';

export interface Activities {
  readonly activity: Float32Array;
  /** Of the atoms after the variables' own. */
  readonly variables: Int32Array;
  readonly values: Integers;
}

const DECAY = 0.95;
const MOST_BOUND_ATOMS = 8192;
const BOUND_ATOMS_PER_TIME = 128;
const RESCALE_ABOVE = 1e100;

/**
 * Chooses the open atom `variable ≥ value` that took most part in recent conflicts, and gives it the truth that
 * it has in the guide. Atom `v` is Boolean variable `v`; atoms on times are made when a conflict first names them.
 */
export class Branching {
  /** By variable: its value in the schedule that the search stays close to. */
  readonly guide: Integers;
  readonly choice = { view: 0, value: 0 };
  private readonly branch: Uint8Array;
  private readonly variables: Int32Array;
  private readonly values: Integers;
  private readonly activity: Float64Array;
  private readonly heap: MaxHeap;
  private readonly atomsByValue: (Map<number, number> | undefined)[];
  private count = 0;
  private increment = 1;
  /** Atoms that left the heap because they were settled, and the level at which each left. */
  private readonly settled: Int32Array;
  private readonly settledAt: Int32Array;
  private settledCount = 0;

  constructor(
    formula: Formula,
    private readonly trail: Trail,
    private readonly meter: Meter,
  ) {
    this.branch = new Uint8Array(formula.branch);
    const timeCount = formula.branch.filter((branch) => branch === Branch.onBounds).length;
    const capacity = this.branch.length + Math.min(MOST_BOUND_ATOMS, 2 + BOUND_ATOMS_PER_TIME * timeCount);
    this.guide = formula.newIntegers(this.branch.length);
    this.variables = sequence(capacity);
    this.values = formula.newIntegers(capacity).fill(1);
    this.activity = new Float64Array(capacity);
    this.settled = new Int32Array(capacity);
    this.settledAt = new Int32Array(capacity);
    this.heap = new MaxHeap(this.activity);
    this.atomsByValue = formula.branch.map((branch) => (branch === Branch.onBounds ? new Map() : undefined));
    this.count = this.branch.length;
    this.reopenAll();
  }

  /** Puts a decision in `choice`, or returns false if every atom is settled. */
  choose(): boolean {
    const { heap, choice, trail } = this;
    const { lower } = trail;
    while (heap.size > 0) {
      const variable = this.variables[heap.top];
      const value = this.values[heap.top];
      if (lower[2 * variable] < value && lower[2 * variable + 1] + value <= 0) {
        const isTrue = this.guide[variable] >= value;
        choice.view = isTrue ? 2 * variable : 2 * variable + 1;
        choice.value = isTrue ? value : 1 - value;
        return true;
      }
      this.settledAt[this.settledCount] = trail.level;
      this.settled[this.settledCount++] = heap.pop();
      this.meter.work += 70;
    }
    return false;
  }

  backtrack(level: number): void {
    while (this.settledCount > 0 && this.settledAt[this.settledCount - 1] > level) {
      this.heap.push(this.settled[--this.settledCount]);
    }
  }

  bump(view: View, value: number): void {
    const variable = view >> 1;
    if (this.branch[variable] === Branch.never) return;
    const atom =
      this.branch[variable] === Branch.asBoolean
        ? variable
        : this.atomOf(variable, view & 1 ? 1 - value : value);
    if (atom === -1) return;
    this.activity[atom] += this.increment;
    this.heap.promote(atom);
  }

  decay(): void {
    this.increment /= DECAY;
    if (this.increment < RESCALE_ABOVE) return;
    for (let atom = 0; atom < this.count; atom++) this.activity[atom] /= this.increment;
    this.increment = 1;
  }

  /** At level 0: if there is no room for more atoms on times, forgets the less active half. */
  makeRoom(): void {
    if (this.count === this.activity.length)
      this.restore(this.activities((this.count - this.branch.length) >> 1));
  }

  activities(mostBoundAtoms = MOST_BOUND_ATOMS): Activities {
    const { activity, branch } = this;
    const onBounds = Array.from(
      { length: this.count - branch.length },
      (_, offset) => branch.length + offset,
    );
    const kept = onBounds.sort((a, b) => activity[b] - activity[a]).slice(0, mostBoundAtoms);
    // Logarithms fit 32 bits, which the activities' range does not.
    const saved = new Float32Array(branch.length + kept.length).map((_, at) =>
      Math.log(activity[at < branch.length ? at : kept[at - branch.length]] / this.increment),
    );
    const values = this.values.slice(0, kept.length);
    values.set(kept.map((atom) => this.values[atom]));
    return { activity: saved, variables: new Int32Array(kept.map((atom) => this.variables[atom])), values };
  }

  /** At level 0. */
  restore({ activity, variables, values }: Activities): void {
    for (const atoms of this.atomsByValue) atoms?.clear();
    this.count = this.branch.length;
    variables.forEach((variable, at) => {
      this.atomOf(variable, values[at]);
    });
    for (let atom = 0; atom < this.count; atom++) this.activity[atom] = Math.exp(activity[atom]);
    this.increment = 1;
    this.reopenAll();
  }

  /** At level 0, after the root's bounds have been widened. */
  reopenAll(): void {
    const { branch, heap } = this;
    heap.clear();
    this.settledCount = 0;
    for (let atom = 0; atom < this.count; atom++) {
      if (atom >= branch.length || branch[atom] === Branch.asBoolean) heap.push(atom);
    }
    this.meter.work += 15 * this.count;
  }

  /** −1 if the atom is new and there is no room for it. */
  private atomOf(variable: number, value: number): number {
    const atoms = this.atomsByValue[variable] as Map<number, number>;
    const known = atoms.get(value);
    if (known !== undefined) return known;
    if (this.count === this.activity.length) return -1;
    const atom = this.count++;
    atoms.set(value, atom);
    this.variables[atom] = variable;
    this.values[atom] = value;
    this.activity[atom] = 0;
    this.heap.push(atom);
    return atom;
  }
}

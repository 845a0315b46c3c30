import type { BestRoster } from '../best-roster';
import type { RosterContext } from '../context';
import { type Foothold, firstFoothold, reviewDive } from './dive';
import type { Scope } from './master';
import { Relaxation, type RelaxationState } from './relaxation';

/** A size of neighbourhood, and how it has fared. */
interface Shape {
  readonly employees: number;
  readonly days: number;
  /** Rises with the work spent on it, the slower the better it pays. The least goes next. */
  turn: number;
  /** Sums over recent tries. */
  gain: number;
  work: number;
}

export interface NeighbourhoodsState {
  readonly shapes: Shape[];
  /** The latest price of each cover entry, for the next neighbourhood to begin from. */
  readonly coverPrices: Float64Array;
  readonly current: (Omit<Attempt, 'relaxation'> & { readonly relaxation: RelaxationState }) | null;
  readonly root: RelaxationState | null;
}

interface Attempt {
  readonly shape: number;
  readonly relaxation: Relaxation;
  readonly foothold: Foothold;
  gain: number;
  work: number;
}

const EMPLOYEE_COUNTS = [4, 12, 30, 75];
const DAY_COUNTS = [7, 14, 28];
/** About what a dive costs for each duty that it may choose. A shape waits that long for its first turn. */
const WORK_PER_CELL = 20_000;
/** How much a try counts, relative to the one after it. */
const DECAY = 0.8;
/** The share of the best shape's work that a shape with no gains still gets. */
const EXPLORATION = 0.1;

/** Large neighbourhood search: frees part of the best roster, and fills it again by a dive. */
export class Neighbourhoods {
  private readonly shapes: Shape[];
  private readonly coverPrices: Float64Array;
  private current: Attempt | null = null;
  /** The relaxation of the whole roster, once it is solved. */
  private root: RelaxationState | null;

  constructor(
    private readonly context: RosterContext,
    private readonly best: BestRoster,
    state?: NeighbourhoodsState,
  ) {
    this.shapes = state?.shapes ?? shapesFor(context);
    this.coverPrices = state?.coverPrices ?? new Float64Array(context.costs.cover.length);
    this.root = state?.root ?? null;
    if (state?.current)
      this.current = { ...state.current, relaxation: Relaxation.restore(context, state.current.relaxation) };
  }

  get state(): NeighbourhoodsState {
    const { shapes, coverPrices, current, root } = this;
    return {
      shapes,
      coverPrices,
      current: current && { ...current, relaxation: current.relaxation.state },
      root,
    };
  }

  get hasRoot(): boolean {
    return this.root !== null;
  }

  /** From now on, dives into the whole roster begin from this relaxation. The first of them goes next. */
  adoptRoot(root: Relaxation): void {
    const { employees, days } = root.scope;
    const turn = Math.min(...this.shapes.map((shape) => shape.turn)) - 1;
    if (this.root === null)
      this.shapes.push({ employees: employees.length, days: days.length, turn, gain: 0, work: 1 });
    this.root = structuredClone(root.state);
    this.keepPrices(root);
  }

  /** Does a small piece of work. Returns true when it ends a round. */
  advance(): boolean {
    const { context, best } = this;
    const [workBefore, cutoffBefore] = [context.work, best.cutoff];
    this.current ??= this.begin();
    const { current } = this;
    const { relaxation } = current;
    const isRoundOver = relaxation.advance();
    if (isRoundOver && relaxation.decisions.length === 0 && this.root === null) this.keepPrices(relaxation);
    const isDiveOver = isRoundOver && reviewDive(context, best, relaxation, current.foothold);
    current.work += context.work - workBefore;
    current.gain += cutoffBefore - best.cutoff;
    if (isDiveOver) this.end(current);
    return isRoundOver;
  }

  private keepPrices({ master }: Relaxation): void {
    for (const [link, index] of master.coverOfLink.entries())
      this.coverPrices[index] = master.multipliers[link];
  }

  private begin(): Attempt {
    const { context, shapes, root } = this;
    const shape = shapes.reduce((least, { turn }, at) => (turn < shapes[least].turn ? at : least), 0);
    const relaxation =
      root !== null && shape === shapes.length - 1
        ? Relaxation.restore(context, root)
        : Relaxation.open(context, this.drawScope(shapes[shape]), this.coverPrices);
    return { shape, relaxation, foothold: firstFoothold(), gain: 0, work: 0 };
  }

  private end({ shape: index, gain, work }: Attempt): void {
    const shape = this.shapes[index];
    shape.gain = DECAY * shape.gain + gain;
    shape.work = DECAY * shape.work + work;
    const bestRate = Math.max(...this.shapes.map((other) => other.gain / other.work));
    shape.turn += work / (EXPLORATION + (bestRate > 0 ? shape.gain / shape.work / bestRate : 0));
    this.current = null;
  }

  private drawScope(shape: Shape): Scope {
    const { random, costs } = this.context;
    const { rows } = this.best;
    const everyone = [...rows.keys()];
    const employees = Array.from(
      { length: shape.employees },
      () => everyone.splice(random.below(everyone.length), 1)[0],
    );
    // A window may hang over either end, so that the first and last days are freed as often as any.
    const hanging = random.between(-(shape.days >> 1), costs.dayCount - (shape.days >> 1));
    const first = Math.max(0, Math.min(hanging, costs.dayCount - shape.days));
    return { rows, employees, days: Array.from({ length: shape.days }, (_, offset) => first + offset) };
  }
}

function shapesFor({ roster, costs }: RosterContext): Shape[] {
  const upTo = (sizes: readonly number[], all: number): number[] => [
    ...sizes.filter((size) => 1.3 * size < all),
    all,
  ];
  const shapes = upTo(EMPLOYEE_COUNTS, roster.employees.length).flatMap((employees) =>
    upTo(DAY_COUNTS, costs.dayCount).map((days) => {
      const turn = WORK_PER_CELL * employees * days * costs.dutyCount;
      return { employees, days, turn, gain: 0, work: 1 };
    }),
  );
  // The last is the whole roster, which waits for the root.
  return shapes.length > 1 ? shapes.slice(0, -1) : shapes;
}

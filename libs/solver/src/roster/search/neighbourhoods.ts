import type { BestRoster } from '../best-roster';
import type { RosterContext } from '../context';
import { reviewDive } from './dive';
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
  gain: number;
  work: number;
}

const EMPLOYEE_COUNTS = (process.env.EC ?? '3,8,20,50').split(',').map(Number);
const DAY_COUNTS = (process.env.DC ?? '7,14,28').split(',').map(Number);
/** What a dive costs for each duty that it may choose, roughly. A shape waits for so much before its first turn. */
const WORK_PER_CELL = 20_000;
const MEMORY = 0.8;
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

  /** From now on there are dives from the whole roster's relaxation, and the next try is one. */
  adoptRoot(root: Relaxation): void {
    const { scope } = root;
    this.root = structuredClone(root.state);
    this.keepPrices(root);
    const turn = Math.min(...this.shapes.map((shape) => shape.turn));
    this.shapes.push({
      employees: scope.employees.length,
      days: scope.days.length,
      turn: turn - 1,
      gain: 0,
      work: 1,
    });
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
    const isDiveOver = isRoundOver && reviewDive(context, best, relaxation);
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
    return { shape, relaxation, gain: 0, work: 0 };
  }

  private end({ shape: index, gain, work, relaxation }: Attempt): void {
    const shape = this.shapes[index];
    if (process.env.LOG && (gain > 0 || index === this.shapes.length - 1))
      console.log(
        shape.employees,
        shape.days,
        'gain',
        gain,
        'work',
        Math.round(work / 1e6),
        'rounds',
        relaxation.progress.rounds,
        'bound',
        relaxation.progress.bound,
        'best',
        this.best.cutoff,
        'at',
        Math.round(this.context.work / 1e6),
      );
    shape.gain = MEMORY * shape.gain + gain;
    shape.work = MEMORY * shape.work + work;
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
      const turn = (WORK_PER_CELL * employees * days * costs.dutyCount) / EXPLORATION;
      return { employees, days, turn, gain: 0, work: 1 };
    }),
  );
  return shapes.length > 1 ? shapes.slice(0, -1) : shapes;
}

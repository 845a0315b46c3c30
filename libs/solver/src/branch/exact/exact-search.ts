import { exact, type Int } from '@primalq/problems';
import { floorDivideBig, type IntegerModel } from '../../integer';
import type { BestPoint } from '../best-point';
import { BoundHeap } from '../bound-heap';
import type { WorkMeter } from '../work-meter';
import { abs, type Dictionary, ExactSimplex, firstDictionary, type Limits } from './exact-simplex';

const BYTES_PER_NUMBER = 32;

interface ExactBox {
  readonly lower: Limits;
  readonly upper: Limits;
  /** An integer, or −Infinity. */
  readonly bound: Int;
  readonly depth: number;
}

export interface ExactSearchState {
  readonly waiting: ExactBox[];
  /** Searched before those waiting, the last one first. */
  readonly plunge: ExactBox[];
  dictionary: Dictionary | null;
  /** Whether the relaxation has a ray along which the cost falls for ever. Then any solution proves the model unbounded. */
  hasRay: boolean;
}

/** Branch and bound in exact arithmetic: slow, but it takes numbers of any size and columns without bounds. */
export class ExactSearch {
  private readonly waiting: BoundHeap<ExactBox>;
  private simplex: ExactSimplex | undefined;
  private loaded: ExactBox | undefined;

  constructor(
    private readonly model: IntegerModel,
    private readonly best: BestPoint,
    private readonly meter: WorkMeter,
    private readonly memoryBytes: number,
    readonly state: ExactSearchState = { waiting: [], plunge: [], dictionary: null, hasRay: false },
  ) {
    this.waiting = new BoundHeap(
      (first, second) =>
        first.bound < second.bound || (first.bound <= second.bound && first.depth < second.depth),
      state.waiting,
    );
  }

  get isEmpty(): boolean {
    return this.state.waiting.length + this.state.plunge.length === 0;
  }

  get fits(): boolean {
    return (this.model.rows.length + 1) * this.model.columns.length * BYTES_PER_NUMBER <= this.memoryBytes;
  }

  /** Infinity if there is no box. */
  get leastBound(): Int {
    const { plunge } = this.state;
    const waiting = this.waiting.peek()?.bound ?? Infinity;
    return plunge.length > 0 && plunge[0].bound < waiting ? plunge[0].bound : waiting;
  }

  add(lower: Limits, upper: Limits, bound: Int): void {
    this.waiting.push({ lower, upper, bound, depth: 0 });
  }

  /** Makes one pivot. Returns whether that closed or split a box. */
  advance(): boolean {
    const { state } = this;
    if (state.plunge.length === 0) state.plunge.push(this.waiting.pop() as ExactBox);
    const box = state.plunge[state.plunge.length - 1];
    const simplex = this.isHopeless(box.bound) ? null : this.simplexFor(box);
    const status = simplex?.iterate(!state.hasRay) ?? 'infeasible';
    if (status === 'moved') return false;
    state.plunge.pop();
    state.hasRay ||= status === 'unbounded';
    if (simplex !== null && status !== 'infeasible') this.split(box, simplex);
    return true;
  }

  private isHopeless(bound: Int): boolean {
    return this.best.exactCutoff !== null && bound > this.best.exactCutoff;
  }

  private simplexFor(box: ExactBox): ExactSimplex {
    this.state.dictionary ??= firstDictionary(this.model);
    this.simplex ??= new ExactSimplex(this.model, this.state.dictionary, this.meter);
    if (box !== this.loaded) this.simplex.setBox(box.lower, box.upper);
    this.loaded = box;
    return this.simplex;
  }

  private split(box: ExactBox, simplex: ExactSimplex): void {
    const { denominator } = simplex.dictionary;
    const numerators = simplex.scaledPoint();
    const cost = numerators.pop() as bigint;
    const bound = this.state.hasRay
      ? box.bound
      : exact.max(box.bound, exact.ceil(exact.ratio(cost, denominator)));
    if (this.isHopeless(bound)) return;

    const floors = numerators.map((numerator) => floorDivideBig(numerator, denominator));
    const fractional = [...floors.keys()].filter(
      (column) => floors[column] * denominator !== numerators[column],
    );
    if (fractional.length === 0) {
      this.best.offer(floors.map(exact.fromBigInt));
      return;
    }

    const { lower, upper } = box.depth === 0 ? this.boxAround(floors, box) : box;
    // The narrowest column first, since a wide one may be pushed along step by step.
    const widthOf = (column: number): bigint => (upper[column] as bigint) - (lower[column] as bigint);
    const column = fractional.reduce((best, other) => (widthOf(other) < widthOf(best) ? other : best));
    const depth = box.depth + 1;
    const below = { lower, upper: upper.with(column, floors[column]), bound, depth };
    const above = { lower: lower.with(column, floors[column] + 1n), upper, bound, depth };
    const isNearerAbove = 2n * (numerators[column] - floors[column] * denominator) > denominator;
    const [first, second] = isNearerAbove ? [above, below] : [below, above];

    const isCrowded =
      this.state.waiting.length * (2 * floors.length + 8) * BYTES_PER_NUMBER > this.memoryBytes;
    if (isCrowded) this.state.plunge.push(second);
    else this.waiting.push(second);
    if (isCrowded || depth % (floors.length + 5) !== 0) this.state.plunge.push(first);
    else this.waiting.push(first);
  }

  /**
   * Gives every column both bounds, so that the search ends. If a box has an optimal integer point, it has one within
   * n · Δ of any optimum of its relaxation, where Δ is the largest subdeterminant (Cook, Gerards, Schrijver and Tardos).
   */
  private boxAround(centre: readonly bigint[], { lower, upper }: ExactBox): { lower: Limits; upper: Limits } {
    const lengths = this.model.rows
      .map(
        ({ coefficients }) => coefficients.reduce<bigint>((sum, value) => sum + abs(BigInt(value)), 0n) || 1n,
      )
      .sort((first, second) => exact.compare(second, first));
    const reach = lengths
      .slice(0, centre.length)
      .reduce((product, length) => product * length, BigInt(centre.length));
    return {
      lower: lower.map((limit, column) => limit ?? centre[column] - reach),
      upper: upper.map((limit, column) => limit ?? centre[column] + reach + 1n),
    };
  }
}

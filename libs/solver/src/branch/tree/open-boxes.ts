import { BoundHeap } from '../bound-heap';
import { ROOT, Trail, type TrailState } from './trail';

/** A part of the search space: the box of `entry` in the trail, with one more side moved. */
export interface OpenBox {
  readonly entry: number;
  /** −1 for the root. */
  readonly side: number;
  readonly value: number;
  /** Proved for every solution in the box. */
  bound: number;
  readonly depth: number;
  /** How far the moved side cuts into the parent's relaxed solution, whose cost was `parentCost`. */
  readonly distance: number;
  readonly parentCost: number;
}

export interface OpenBoxesState {
  readonly trail: TrailState;
  readonly heap: Float64Array;
  readonly plunge: Float64Array;
}

const FIELDS = 7;
const BYTES_PER_BOX = 160;
/** A plunge goes on while its boxes' bounds are within this share of the gap. */
const PLUNGE_SHARE = 0.35;

export function rootBox(bound: number): OpenBox {
  return { entry: ROOT, side: -1, value: 0, bound, depth: 0, distance: 0, parentCost: 0 };
}

/**
 * The boxes still to be searched. The latest wait on a stack, because the simplex gets to a near box in few pivots;
 * the others wait in order of bound.
 */
export class OpenBoxes {
  readonly trail = new Trail();
  private readonly heap: BoundHeap<OpenBox>;
  /** Each is a child of an ancestor of the next, so bounds never fall along it. */
  private readonly plunge: OpenBox[];

  constructor(state?: OpenBoxesState) {
    this.heap = new BoundHeap(precedes, state ? unpack(state.heap) : []);
    this.plunge = state ? unpack(state.plunge) : [];
    if (state) this.trail.load(state.trail);
  }

  get count(): number {
    return this.heap.items.length + this.plunge.length;
  }

  get bytes(): number {
    return this.trail.bytes + this.count * BYTES_PER_BOX;
  }

  get leastBound(): number {
    return Math.min(
      this.heap.peek()?.bound ?? Infinity,
      this.plunge.length > 0 ? this.plunge[0].bound : Infinity,
    );
  }

  get isPlunging(): boolean {
    return this.plunge.length > 0;
  }

  push(box: OpenBox): void {
    this.plunge.push(box);
  }

  /** The latest box, which keeps their number from growing. */
  takeLatest(): OpenBox | undefined {
    return this.plunge.pop() ?? this.heap.pop();
  }

  /** The latest box that is promising and no deeper than `deepest`, or else the one of least bound. */
  takePromising(cutoff: number, deepest: number): OpenBox | undefined {
    const least = this.leastBound;
    const limit = least === -Infinity ? Infinity : least + PLUNGE_SHARE * (cutoff - least);
    for (let box = this.plunge.pop(); box !== undefined; box = this.plunge.pop()) {
      if (box.bound > cutoff || (box.bound <= limit && box.depth <= deepest)) return box;
      this.heap.push(box);
      if (box.depth > deepest) for (const other of this.plunge.splice(0)) this.heap.push(other);
    }
    return this.heap.pop();
  }

  state(): OpenBoxesState {
    return { trail: this.trail.state(), heap: pack(this.heap.items), plunge: pack(this.plunge) };
  }
}

/** Ties go to the shallower box, so that an endless branch cannot starve the others. */
function precedes(first: OpenBox, second: OpenBox): boolean {
  return first.bound < second.bound || (first.bound === second.bound && first.depth < second.depth);
}

function pack(boxes: readonly OpenBox[]): Float64Array {
  const packed = new Float64Array(FIELDS * boxes.length);
  let at = 0;
  for (const { entry, side, value, bound, depth, distance, parentCost } of boxes) {
    for (const field of [entry, side, value, bound, depth, distance, parentCost]) packed[at++] = field;
  }
  return packed;
}

function unpack(packed: Float64Array): OpenBox[] {
  const boxes: OpenBox[] = [];
  for (let at = 0; at < packed.length; at += FIELDS) {
    boxes.push({
      entry: packed[at] | 0,
      side: packed[at + 1] | 0,
      value: packed[at + 2],
      bound: packed[at + 3],
      depth: packed[at + 4] | 0,
      distance: packed[at + 5],
      parentCost: packed[at + 6],
    });
  }
  return boxes;
}

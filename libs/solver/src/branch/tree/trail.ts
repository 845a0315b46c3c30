/** The entry of a box that differs from the root in nothing. */
export const ROOT = -1;
const BYTES_PER_ENTRY = 20;

export interface TrailState {
  readonly links: Int32Array;
  readonly values: Float64Array;
  readonly firstFree: number;
  readonly used: number;
}

/**
 * The bound changes of all open boxes, as a tree in which boxes share their common past.
 * An entry moves one side (see `Domain`) and lives as long as something refers to it.
 */
export class Trail {
  /** Three for each entry: its parent, its side, and the number of references to it. */
  private links: Int32Array = new Int32Array(3 * 256);
  private values: Float64Array = new Float64Array(256);
  private length = 0;
  private firstFree = ROOT;
  private used = 0;

  get bytes(): number {
    return this.used * BYTES_PER_ENTRY;
  }

  /** Takes over the caller's reference to `parent`, and gives it one to the new entry. */
  append(parent: number, side: number, value: number): number {
    let entry = this.firstFree;
    if (entry === ROOT) {
      entry = this.length++;
      if (entry === this.values.length) this.resize(this.links, this.values);
    } else {
      this.firstFree = this.links[3 * entry];
    }
    this.links[3 * entry] = parent;
    this.links[3 * entry + 1] = side;
    this.links[3 * entry + 2] = 1;
    this.values[entry] = value;
    this.used++;
    return entry;
  }

  retain(entry: number): void {
    if (entry !== ROOT) this.links[3 * entry + 2]++;
  }

  release(last: number): void {
    const { links } = this;
    for (let entry = last; entry !== ROOT && --links[3 * entry + 2] === 0; this.used--) {
      const parent = links[3 * entry];
      links[3 * entry] = this.firstFree;
      this.firstFree = entry;
      entry = parent;
    }
  }

  /** Narrows `sides` by `last` and its ancestors. False if that leaves the box empty. */
  apply(last: number, sides: Float64Array): boolean {
    const { links, values } = this;
    const columnCount = sides.length / 2;
    for (let entry = last; entry !== ROOT; entry = links[3 * entry]) {
      const side = links[3 * entry + 1];
      const value = values[entry];
      if (side < columnCount) {
        if (value > sides[side + columnCount]) return false;
        if (value > sides[side]) sides[side] = value;
      } else {
        if (value < sides[side - columnCount]) return false;
        if (value < sides[side]) sides[side] = value;
      }
    }
    return true;
  }

  state(): TrailState {
    const { length, firstFree, used } = this;
    return {
      links: this.links.subarray(0, 3 * length),
      values: this.values.subarray(0, length),
      firstFree,
      used,
    };
  }

  load({ links, values, firstFree, used }: TrailState): void {
    this.resize(links, values);
    this.length = values.length;
    this.firstFree = firstFree;
    this.used = used;
  }

  private resize(links: Int32Array, values: Float64Array): void {
    this.values = new Float64Array(2 * values.length + 256);
    this.links = new Int32Array(3 * this.values.length);
    this.values.set(values);
    this.links.set(links);
  }
}

/** A binary heap of item numbers, with the largest of `keys` on top. */
export class MaxHeap {
  size = 0;
  private readonly items: Int32Array;
  /** −1 for an item that is not in the heap. */
  private readonly places: Int32Array;

  constructor(private readonly keys: Float64Array) {
    this.items = new Int32Array(keys.length);
    this.places = new Int32Array(keys.length).fill(-1);
  }

  get top(): number {
    return this.items[0];
  }

  /** Does nothing if the item is there already. */
  push(item: number): void {
    if (this.places[item] === -1) this.siftUp(item, this.size++);
  }

  /** Call after the item's key has grown. */
  promote(item: number): void {
    if (this.places[item] > 0) this.siftUp(item, this.places[item]);
  }

  pop(): number {
    const { items, places, keys } = this;
    const top = items[0];
    const size = --this.size;
    const last = items[size];
    const key = keys[last];
    let place = 0;
    for (let child = 1; child < size; child = 2 * place + 1) {
      if (child + 1 < size && keys[items[child + 1]] > keys[items[child]]) child++;
      if (keys[items[child]] <= key) break;
      items[place] = items[child];
      places[items[place]] = place;
      place = child;
    }
    items[place] = last;
    places[last] = place;
    places[top] = -1;
    return top;
  }

  clear(): void {
    while (this.size > 0) this.places[this.items[--this.size]] = -1;
  }

  private siftUp(item: number, from: number): void {
    const { items, places, keys } = this;
    const key = keys[item];
    let place = from;
    while (place > 0 && keys[items[(place - 1) >> 1]] < key) {
      items[place] = items[(place - 1) >> 1];
      places[items[place]] = place;
      place = (place - 1) >> 1;
    }
    items[place] = item;
    places[item] = place;
  }
}

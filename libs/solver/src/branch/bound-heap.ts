/** A binary heap that gives the item of least bound first. Its `items` are its whole state. */
export class BoundHeap<Item> {
  constructor(
    private readonly precedes: (first: Item, second: Item) => boolean,
    readonly items: Item[] = [],
  ) {}

  peek(): Item | undefined {
    return this.items.length === 0 ? undefined : this.items[0];
  }

  push(item: Item): void {
    const { items } = this;
    let at = items.length;
    for (let parent = (at - 1) >> 1; at > 0 && this.precedes(item, items[parent]); parent = (at - 1) >> 1) {
      items[at] = items[parent];
      at = parent;
    }
    items[at] = item;
  }

  pop(): Item | undefined {
    const { items } = this;
    const first = this.peek();
    const last = items.pop();
    if (last === undefined || items.length === 0) return first;
    let at = 0;
    for (let child = 1; child < items.length; child = 2 * at + 1) {
      if (child + 1 < items.length && this.precedes(items[child + 1], items[child])) child++;
      if (!this.precedes(items[child], last)) break;
      items[at] = items[child];
      at = child;
    }
    items[at] = last;
    return first;
  }
}

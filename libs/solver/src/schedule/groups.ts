/** Items sorted into numbered groups: group `g` is `items[first[g]]` up to `items[first[g + 1]]`. */
export interface Groups {
  readonly first: Int32Array;
  readonly items: Int32Array;
}

/** Groups the positions of `keys` by their key. A negative key leaves its position out. */
export function groupByKey(keys: ArrayLike<number>, groupCount: number): Groups {
  const first = new Int32Array(groupCount + 1);
  for (let item = 0; item < keys.length; item++) if (keys[item] >= 0) first[keys[item] + 1]++;
  for (let group = 0; group < groupCount; group++) first[group + 1] += first[group];
  const next = first.slice();
  const items = new Int32Array(first[groupCount]);
  for (let item = 0; item < keys.length; item++) if (keys[item] >= 0) items[next[keys[item]]++] = item;
  return { first, items };
}

export function membersOf({ first, items }: Groups, group: number): Int32Array {
  return items.subarray(first[group], first[group + 1]);
}

export function sequence(length: number): Int32Array {
  const numbers = new Int32Array(length);
  for (let index = 0; index < length; index++) numbers[index] = index;
  return numbers;
}

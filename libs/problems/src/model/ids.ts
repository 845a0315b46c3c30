/** Each item's position by its id. */
export function positionsById(items: readonly { readonly id: string }[]): Map<string, number> {
  return new Map(items.map(({ id }, position) => [id, position]));
}

/** `record[id]` where the id may be `constructor` or `__proto__`. */
export function lookUp<Value>(record: Readonly<Record<string, Value>>, id: string): Value | undefined {
  return Object.hasOwn(record, id) ? record[id] : undefined;
}

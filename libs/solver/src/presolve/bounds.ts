import type { Int } from '@primalq/problems';

/** Of a variable or a row. Null is no bound. */
export interface Bounds {
  readonly lower: Int | null;
  readonly upper: Int | null;
}

export function exceeds(value: Int | null, limit: Int | null): boolean {
  return value !== null && limit !== null && value > limit;
}

export function isEmpty({ lower, upper }: Bounds): boolean {
  return exceeds(lower, upper);
}

export function isFixed({ lower, upper }: Bounds): boolean {
  return lower !== null && lower === upper;
}

export function clamp(value: Int, { lower, upper }: Bounds): Int {
  if (lower !== null && value < lower) return lower;
  return upper !== null && value > upper ? upper : value;
}

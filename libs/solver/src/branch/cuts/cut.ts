import type { IntegerRow } from '../../integer';

/** `Σ coefficients[k] · x[columns[k]] ≤ upper` in exact integers, valid for every integer point of the root box. */
export interface Cut extends IntegerRow {
  readonly coefficients: readonly number[];
  readonly upper: number;
}

export function cutOf(columns: readonly number[], coefficients: readonly number[], upper: number): Cut {
  return { name: 'cut', columns, coefficients, lower: null, upper: upper + 0 };
}

import { exact, type Int } from '@primalq/problems';
import type { IntegerModel } from '../integer';
import type { Tableau } from './tableau';

/** Room for an entry as a BigInt, or as a double in two rounds' tableaus and a snapshot. */
const BYTES_PER_ENTRY = 48;
/** Beyond this, one iteration takes too long for limits and requests to stop to be met promptly. */
const MOST_ENTRIES = 25_000_000;
/** The same for an iteration on BigInts. */
const MOST_BIG_ENTRIES = 500_000;

/** The most rows and columns that a tableau of this model can have. */
export function tableauSize({ rows, columns }: IntegerModel): { height: number; width: number } {
  // Phase 1 adds a row and a column for each row that the first solution breaks.
  return { height: 2 * rows.length + columns.length + 3, width: rows.length + columns.length + 2 };
}

export function mostEntries(memoryBytes: number): number {
  return Math.min(MOST_ENTRIES, Math.floor(memoryBytes / BYTES_PER_ENTRY));
}

export function primalFits(model: IntegerModel, memoryBytes: number): boolean {
  const { height, width } = tableauSize(model);
  return height * width <= mostEntries(memoryBytes);
}

/** By what factor a small tableau's entries may grow in each stage. A large one's should stay doubles. */
const GROWTH = { elimination: 2n ** 1024n, round: 2n ** 64n };
const GROWTH_IF_LARGE = 2 ** 24;

/** How large the entries may become in the stage that begins now. It bounds memory and the time of a cut. */
export function ceilingOf(tableau: Tableau, stage: keyof typeof GROWTH): Int {
  const isLarge = tableau.height * tableau.width > MOST_BIG_ENTRIES;
  return exact.multiply(exact.max(tableau.largest, 1), isLarge ? GROWTH_IF_LARGE : GROWTH[stage]);
}

import type { Int } from '@primalq/problems';

/** The range of a row that has no upper limit. */
export const UNLIMITED = Infinity;
/** The range of a row whose variable may take any sign, such as the objective. */
export const FREE = -1;

/**
 * A row with a finite range stands for two rows of the textbook, `x ≥ 0` and `range − x ≥ 0`.
 * These are its sides, numbered `2 · row` and `2 · row + 1`.
 */
export type Side = number;

export function sideOf(row: number, isUpper: boolean): Side {
  return 2 * row + (isUpper ? 1 : 0);
}

export function rowOf(side: Side): number {
  return side >> 1;
}

export function isUpperSide(side: Side): boolean {
  return (side & 1) === 1;
}

/** What a `Float64Array` and an array of integers have in common. */
interface Entries {
  [index: number]: Int;
  fill(value: number, start: number, end: number): unknown;
  copyWithin(target: number, start: number, end: number): unknown;
}

/**
 * A tableau's entries, column after column, with the loops that an iteration spends its time in.
 * The last row is the reference row.
 */
export interface Cells {
  readonly values: Entries;
  /** No entry is larger in size. */
  largest: Int;
  /** The work that the last `leastColumn` spent on ties, which in a wide tableau can be most of an iteration. */
  readonly tieWork: number;
  /** Step 2: of the columns with `a_0j < 0` and `a_Lj > 0`, the one whose `column / a_Lj` is lexicographically least, or 0. */
  leastColumn(width: number): number;
  /** Step 3: writes the sides that allow the fewest whole steps along `column`, in order, and counts them. */
  listCandidates(column: number, ranges: readonly Int[], sides: Side[]): number;
  /** About how much the cut from a row would raise the sum of the negative `a_0j`: `gainIn` over all columns. */
  gainOfCut(row: number, column: number, width: number): number;
  /**
   * Step 4: column j ← column j − ⌊a_vj / a_vs⌋ · column s, with `steps` as the multiple for column 0;
   * then column s ← −column s. Returns the work done, or 0, having changed nothing, if an entry might not fit.
   */
  cut(row: number, column: number, steps: Int, width: number): number;
}

/** Twice what a cut adds to one column's `min(a_0j, 0)`. That is `x − |x|`, which takes no branch. */
export function gainIn(cost: number, entry: number, pivotCost: number, pivot: number): number {
  const changed = cost - Math.floor(entry / pivot) * pivotCost;
  return changed - Math.abs(changed) - (cost - Math.abs(cost));
}

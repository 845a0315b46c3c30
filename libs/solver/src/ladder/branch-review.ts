/** The gap is noted at this much work, and again each time the work has doubled. */
const FIRST_NOTE = 100_000_000;
/** Boxes this cheap go by a hundred times faster than in HiGHS, so their tree is judged this many doublings later. */
const CHEAP_BOX_WORK = 25_000;
const CHEAP_BOX_GRACE = 4;
/** How many more quadruplings of the work a tree may seem to need: at its first review, and in the long run. */
const FIRST_HORIZON = 8;
const LAST_HORIZON = 2.5;

/** The branch rung's record: its iterations, and the gap at each doubling of its work (Infinity with no solution). */
export interface BranchRecord {
  iterations: number;
  readonly gaps: number[];
}

/** The work at which the next gap is noted. */
export function nextReviewAt({ gaps }: BranchRecord): number {
  return FIRST_NOTE * 2 ** gaps.length;
}

/**
 * A tree's gap closes about linearly in the logarithm of its work. It is plainly losing when it has no solution,
 * or when the last quadrupling of the work closed too little of the gap for a few more to close the rest.
 */
export function isLosing(record: BranchRecord): boolean {
  const { gaps, iterations } = record;
  const hasCheapBoxes = nextReviewAt(record) / 2 < CHEAP_BOX_WORK * iterations;
  const doublings = gaps.length - 1 - (hasCheapBoxes ? CHEAP_BOX_GRACE : 0);
  const gap = gaps[gaps.length - 1];
  if (gap === Infinity) return doublings >= 1;
  if (doublings < 2) return false;
  const horizon = Math.max(LAST_HORIZON, FIRST_HORIZON / Math.SQRT2 ** (doublings - 2));
  return gap > horizon * (gaps[gaps.length - 3] - gap);
}

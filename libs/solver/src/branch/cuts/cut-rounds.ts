const MOST_ROUNDS = 8;
/** Rounds end when one gains less than this share of what all have gained. */
const LEAST_ROUND_SHARE = 0.05;
/** On a model of this few rows, cuts multiply the cost of a pivot, so they must close a share of the gap to stay. */
const FEW_ROWS = 12;
const LEAST_GAP_SHARE = 0.1;
const LEAST_GAIN = 1e-6;

export interface CutRounds {
  count: number;
  /** The root's relaxed cost before any cut, and before the latest round. */
  uncutCost: number;
  lastCost: number;
}

/** Notes the root's relaxed cost after a round. Says whether the cuts are worth their rows, and whether to seek more. */
export function reviewRound(
  rounds: CutRounds,
  cost: number,
  cutoff: number,
  modelRows: number,
): { arePaying: boolean; wantsMore: boolean } {
  const { count, uncutCost, lastCost } = rounds;
  const gain = cost - uncutCost;
  const owedGain = modelRows <= FEW_ROWS && cutoff < Infinity ? LEAST_GAP_SHARE * (cutoff - uncutCost) : 0;
  const arePaying = gain > owedGain + LEAST_GAIN;
  const isGaining = cost - lastCost > LEAST_ROUND_SHARE * gain + LEAST_GAIN;
  rounds.count++;
  rounds.lastCost = cost;
  return {
    arePaying,
    wantsMore: count === 0 || (isGaining && count < MOST_ROUNDS && (arePaying || count === 1)),
  };
}

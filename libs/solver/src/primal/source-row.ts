import { rowOf, type Side } from './cells';
import type { Tableau } from './tableau';

/** Looking ahead costs a row's length for each candidate. */
const MOST_LOOKED_AT = 24;

/** Shared by all tableaus, since they hold nothing between two choices. */
const candidates: Side[] = [];
let isNewCandidate = new Uint8Array(1024);

/**
 * Rule 2: the source row is the one that has been a candidate longest without a break, and the lowest of
 * those. `queue` is the rule's memory: the candidates of the last iteration, longest first.
 */
export function chooseSource(tableau: Tableau, column: number, queue: Side[]): Side {
  const count = tableau.listCandidates(column, candidates);
  if (isNewCandidate.length < 2 * tableau.height) isNewCandidate = new Uint8Array(4 * tableau.height);
  for (let at = 0; at < count; at++) isNewCandidate[candidates[at]] = 1;

  let length = 0;
  for (let at = 0; at < queue.length; at++) {
    const side = queue[at];
    if (isNewCandidate[side] === 0) continue;
    isNewCandidate[side] = 0;
    queue[length++] = side;
  }
  for (let at = 0; at < count; at++) {
    const side = candidates[at];
    if (isNewCandidate[side] === 0) continue;
    isNewCandidate[side] = 0;
    queue[length++] = side;
  }
  while (queue.length > length) queue.pop();
  return queue[0];
}

/**
 * Of the candidates that have waited longest, the one whose cut leaves the least sum of negative `a_0j`.
 * Any candidate gives a valid cut, so rounding in the sums does no harm.
 */
export function mostPromising(tableau: Tableau, column: number, queue: readonly Side[]): Side {
  const pivotCost = Number(tableau.at(0, column));
  let best = queue[0];
  let leastLeft = Infinity;
  for (let at = 0; queue.length > 1 && at < Math.min(queue.length, MOST_LOOKED_AT); at++) {
    const row = rowOf(queue[at]);
    const pivot = Number(tableau.at(row, column));
    let left = 0;
    for (let other = 1; other < tableau.width; other++) {
      const cost =
        Number(tableau.at(0, other)) - Math.floor(Number(tableau.at(row, other)) / pivot) * pivotCost;
      if (cost < 0) left -= cost;
    }
    if (left >= leastLeft) continue;
    best = queue[at];
    leastLeft = left;
  }
  return best;
}

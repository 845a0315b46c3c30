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
 * Of the candidates that have waited longest, the one whose cut leaves the negative `a_0j` nearest to 0 in sum.
 * Any candidate gives a valid cut, so rounding in the sums does no harm.
 */
export function mostPromising(tableau: Tableau, column: number, queue: readonly Side[]): Side {
  let best = queue[0];
  if (queue.length === 1) return best;
  let mostGained = -Infinity;
  for (let at = 0; at < Math.min(queue.length, MOST_LOOKED_AT); at++) {
    const gained = tableau.gainOfCut(rowOf(queue[at]), column);
    if (gained <= mostGained) continue;
    best = queue[at];
    mostGained = gained;
  }
  return best;
}

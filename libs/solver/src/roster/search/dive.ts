import { DAY_OFF } from '@primalq/problems';
import type { BestRoster } from '../best-roster';
import type { RosterContext } from '../context';
import type { DutyDecision, Relaxation } from './relaxation';

/** The last point at which a dive was going well. */
export interface Foothold {
  /** How many decisions had been made. */
  depth: number;
  bound: number;
  /** The true cost of the mix. */
  cost: number;
  retreatsLeft: number;
}

const WHOLE = 0.98;
const ROUNDS_AT_FIRST = 25;
const ROUNDS_AT_STEP = 10;
/** The share of the open choices that a step makes. It is larger where pricing takes more than CHEAP_ROUND. */
const LEAST_STRIDE = 0.05;
const MOST_STRIDE = 0.25;
const CHEAP_ROUND = 2_000_000;
const NOISE = 0.15;
const RETREATS = 8;
/** As shares of the largest weight: the residual at which a step is solved, and the rise that is a setback. */
const RESIDUAL = 0.1;
const SETBACK = 0.25;

export function firstFoothold(): Foothold {
  return { depth: 0, bound: 0, cost: Infinity, retreatsLeft: RETREATS };
}

/**
 * After each round of a dive: once the relaxation has settled, fixes the duties that it is surest of.
 * Returns true when the dive is over, with a roster or because it cannot equal the best one.
 */
export function reviewDive(
  context: RosterContext,
  best: BestRoster,
  relaxation: Relaxation,
  foothold: Foothold,
): boolean {
  const { smallWeight, largestWeight } = context.costs;
  const { bound, roundsHere, estimate, pricingWork } = relaxation.progress;
  const depth = relaxation.decisions.length;
  const residual = relaxation.master.residual();
  const isHopeless = bound > best.cutoff;
  const tolerance = Math.max(0.5, Math.min((best.cutoff - bound) / 2, 2 * smallWeight));
  const isSolved = relaxation.isSettled(tolerance) && residual < Math.max(1, RESIDUAL * largestWeight);
  if (!isHopeless && !isSolved && roundsHere < (depth === 0 ? ROUNDS_AT_FIRST : ROUNDS_AT_STEP)) return false;

  const cost = estimate + residual;
  const isSetback = isHopeless || cost > foothold.cost + Math.max(2 * smallWeight, SETBACK * largestWeight);
  if (isSetback && depth > foothold.depth && foothold.retreatsLeft > 0) {
    retreat(relaxation, foothold);
    return false;
  }
  if (isHopeless) return true;
  Object.assign(foothold, { depth, bound, cost });

  const candidates = openChoices(context, relaxation);
  if (candidates.length === 0 || relaxation.members.some(({ allowed }) => allowed === 0)) {
    best.offer(relaxation.rounded());
    return true;
  }
  const stride = Math.min(MOST_STRIDE, LEAST_STRIDE * Math.sqrt(Math.max(1, pricingWork / CHEAP_ROUND)));
  descend(relaxation, candidates.slice(0, Math.ceil(stride * candidates.length)));
  return false;
}

/** Makes those of the decisions that leave each member a row in use. */
function descend(relaxation: Relaxation, candidates: readonly DutyDecision[]): void {
  const decisions = [...relaxation.decisions];
  const inUse = relaxation.members.map(({ columns }) => columns.filter(({ share }) => share > 0));
  for (const decision of candidates) {
    const [member, day, duty, isRequired] = decision;
    const agreeing = inUse[member].filter(({ row }) => (row[day] === duty) === isRequired);
    if (agreeing.length === 0) continue;
    inUse[member] = agreeing;
    decisions.push(decision);
  }
  relaxation.decide(decisions, relaxation.progress.bound);
}

/** Undoes half of the decisions since the foothold, or reverses the only one. */
function retreat(relaxation: Relaxation, foothold: Foothold): void {
  const fresh = relaxation.decisions.length - foothold.depth;
  const decisions = relaxation.decisions.slice(0, foothold.depth + (fresh >> 1));
  if (fresh === 1) {
    const [member, day, duty, isRequired] = relaxation.decisions[foothold.depth++] as DutyDecision;
    decisions.push([member, day, duty, !isRequired]);
  }
  foothold.retreatsLeft--;
  relaxation.decide(decisions, foothold.bound);
}

/**
 * A decision for each day on which a member's mix is divided. Whether to work comes before which shift,
 * and days with dear cover come first, while the rest of the roster can still give way to them.
 */
function openChoices({ costs, random }: RosterContext, relaxation: Relaxation): DutyDecision[] {
  const { master, members, scope } = relaxation;
  const urgency = master.urgencyByDay();
  const choices: { decision: DutyDecision; score: number }[] = [];
  for (const member of members.keys()) {
    const shares = relaxation.sharesByCell(member);
    for (const day of scope.days) {
      const first = day * costs.dutyCount;
      let leader = DAY_OFF;
      for (let duty = 1; duty < costs.dutyCount; duty++)
        if (shares[first + duty] > shares[first + leader]) leader = duty;
      if (shares[first + leader] >= WHOLE) continue;
      const off = shares[first + DAY_OFF];
      const score = urgency[day] + NOISE * random.next();
      if (off > 1 - WHOLE)
        choices.push({
          decision: [member, day, DAY_OFF, off > 0.5],
          score: score + 1 + Math.max(off, 1 - off),
        });
      else choices.push({ decision: [member, day, leader, true], score: score + shares[first + leader] });
    }
  }
  return choices.sort((one, other) => other.score - one.score).map(({ decision }) => decision);
}

import type { BestRoster } from '../best-roster';
import type { RosterContext } from '../context';
import type { DutyDecision, Relaxation } from './relaxation';

const WHOLE = 0.98;
const ROUNDS_AT_FIRST = Number(process.env.R0 ?? 25);
const ROUNDS_AT_STEP = Number(process.env.R1 ?? 4);
const SHARE_FIXED = Number(process.env.SF ?? 0.05);
const NOISE = Number(process.env.NOISE ?? 0.1);

/**
 * After each round of a dive: once the relaxation has settled, fixes the duties that it is surest of.
 * Returns true when the dive is over, with a roster or because it cannot equal the best one.
 */
export function reviewDive(context: RosterContext, best: BestRoster, relaxation: Relaxation): boolean {
  const { bound, roundsHere } = relaxation.progress;
  if (bound > best.cutoff) return true;
  const patience = relaxation.decisions.length === 0 ? ROUNDS_AT_FIRST : ROUNDS_AT_STEP;
  const tolerance = Math.max(
    0.5,
    Math.min((best.cutoff - bound) / 2, context.costs.typicalWeight * Number(process.env.DT ?? 0.5)),
  );
  if (roundsHere < patience && !relaxation.isSettled(tolerance)) return false;

  const candidates = fractionalDuties(context, relaxation);
  if (candidates.length === 0 || relaxation.members.some(({ allowed }) => allowed === 0)) {
    best.offer(relaxation.rounded());
    return true;
  }
  const decisions = [...relaxation.decisions];
  const inUse = relaxation.members.map(({ columns }) => columns.filter(({ share }) => share > 0));
  for (const decision of candidates.slice(0, Math.ceil(SHARE_FIXED * candidates.length))) {
    const [member, day, duty] = decision;
    const agreeing = inUse[member].filter(({ row }) => row[day] === duty);
    if (agreeing.length === 0) continue;
    inUse[member] = agreeing;
    decisions.push(decision);
  }
  relaxation.decide(decisions, bound);
  return false;
}

/** Each day on which a member's mix is divided, with its leading duty; roughly, the surest first. */
function fractionalDuties({ costs, random }: RosterContext, relaxation: Relaxation): DutyDecision[] {
  const found: { decision: DutyDecision; score: number }[] = [];
  for (const member of relaxation.members.keys()) {
    const shares = relaxation.sharesByCell(member);
    for (const day of relaxation.scope.days) {
      const first = day * costs.dutyCount;
      let leader = 0;
      for (let duty = 1; duty < costs.dutyCount; duty++)
        if (shares[first + duty] > shares[first + leader]) leader = duty;
      const share = shares[first + leader];
      if (share < WHOLE)
        found.push({ decision: [member, day, leader, true], score: share + NOISE * random.next() });
    }
  }
  return found.sort((one, other) => other.score - one.score).map(({ decision }) => decision);
}

import { DAY_OFF, MINUTES_PER_DAY, type ResolvedDuty } from '@primalq/problems';

export const BARRED = -1;

/**
 * An automaton for `notFollowedBy` and the least rest. Entry `[state][duty]` is the next state, or BARRED.
 * A state is what the days so far forbid on the days to come, and state 0 forbids nothing.
 */
export type Succession = readonly Int32Array[];

const known = new WeakMap<readonly ResolvedDuty[], Map<number, Succession>>();

export function successionOf(duties: readonly ResolvedDuty[], minRestMinutes: number): Succession {
  const byRest = known.get(duties) ?? new Map<number, Succession>();
  const succession = byRest.get(minRestMinutes) ?? buildSuccession(duties, minRestMinutes);
  known.set(duties, byRest.set(minRestMinutes, succession));
  return succession;
}

function buildSuccession(duties: readonly ResolvedDuty[], minRestMinutes: number): Succession {
  const states: { isBarred: boolean[]; restedTomorrowAt: number }[] = [];
  const byEffect = new Map<string, number>();
  const byCause = new Map<number, number>();

  /** `restedAt` is in minutes from the midnight that begins the day after `last`. */
  const stateAfter = (last: number, restedAt: number): number => {
    const cause = restedAt * duties.length + last;
    const seen = byCause.get(cause);
    if (seen !== undefined) return seen;
    const isBarred = duties.map(({ clock }) => clock !== null && clock.start < restedAt);
    for (const duty of duties[last].notFollowedBy) isBarred[duty] = true;
    const restedTomorrowAt = Math.max(0, restedAt - MINUTES_PER_DAY);
    const effect = `${isBarred.map(Number).join('')} ${restedTomorrowAt}`;
    const state = byEffect.get(effect) ?? states.push({ isBarred, restedTomorrowAt }) - 1;
    byEffect.set(effect, state);
    byCause.set(cause, state);
    return state;
  };

  stateAfter(DAY_OFF, 0);
  const succession: Int32Array[] = [];
  for (const { isBarred, restedTomorrowAt } of states) {
    const next = duties.map(({ clock }, duty) => {
      const ownRest = clock === null ? 0 : clock.end + minRestMinutes - MINUTES_PER_DAY;
      return isBarred[duty] ? BARRED : stateAfter(duty, Math.max(restedTomorrowAt, ownRest));
    });
    succession.push(Int32Array.from(next));
  }
  return succession;
}

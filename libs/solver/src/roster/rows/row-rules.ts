import { DAY_OFF, type ResolvedEmployee, type ResolvedRoster } from '@primalq/problems';
import { greatestCommonDivisor } from '../costs';
import { type Succession, successionOf } from './succession';

/** A total over the whole row that must lie in a range: minutes, weekends, or shifts of one type. */
export interface Quota {
  readonly loadByDuty: readonly number[];
  readonly loadByWeekend: number;
  readonly least: number;
  readonly most: number;
}

/** The minutes and the weekends come first among an employee's quotas. */
export const MAIN_QUOTAS = 2;

/** Everything that makes one employee's row valid. */
export interface RowRules {
  readonly roster: ResolvedRoster;
  readonly employee: ResolvedEmployee;
  readonly succession: Succession;
  readonly quotas: readonly Quota[];
  /** The duties that can be worked, in groups that no rule tells apart. The day off is first, and alone. */
  readonly groups: readonly (readonly number[])[];
}

export function rowRulesOf(roster: ResolvedRoster, employee: ResolvedEmployee): RowRules {
  const { duties, problem } = roster;
  const { limits, maxShifts } = employee;
  const succession = successionOf(duties, limits.minRestMinutes);
  const workable = [...duties.keys()].filter((duty) => duty !== DAY_OFF && maxShifts[duty] > 0);
  const limited = workable
    .filter(
      (duty) => maxShifts[duty] < problem.days && maxShifts[duty] * duties[duty].minutes <= limits.maxMinutes,
    )
    .sort((one, other) => maxShifts[one] - maxShifts[other]);

  const unit = greatestCommonDivisor(workable.map((duty) => duties[duty].minutes));
  const quotas: Quota[] = [
    {
      loadByDuty: duties.map(({ minutes }) => Math.floor(minutes / unit)),
      loadByWeekend: 0,
      least: Math.ceil(limits.minMinutes / unit),
      most: Math.floor(limits.maxMinutes / unit),
    },
    { loadByDuty: duties.map(() => 0), loadByWeekend: 1, least: 0, most: limits.maxWeekends },
    ...limited.map((duty) => ({
      loadByDuty: duties.map((_, other) => Number(other === duty)),
      loadByWeekend: 0,
      least: 0,
      most: maxShifts[duty],
    })),
  ];

  const groups = new Map<string, number[]>([['off', [DAY_OFF]]]);
  for (const duty of workable) {
    const effect = `${duties[duty].minutes}: ${succession.map((next) => next[duty])}`;
    const key = limited.includes(duty) ? String(duty) : effect;
    groups.set(key, [...(groups.get(key) ?? []), duty]);
  }
  return { roster, employee, succession, quotas, groups: [...groups.values()] };
}

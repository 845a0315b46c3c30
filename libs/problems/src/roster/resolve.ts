import { quote } from '../input/faults';
import { lookUp, positionsById } from '../model/ids';
import { toExact } from '../numbers/decimal';
import type { Exact } from '../numbers/exact';
import {
  isWeekday,
  rosterDayLabel,
  rosterDaysOf,
  rosterWeekends,
  shiftClock,
  shiftMinutes,
} from './calendar';
import { itemisePenalties } from './penalties';
import type { RosterEmployee, RosterGrid, RosterProblem, RosterRules, RosterSolution } from './schema';

/** A duty is what a person does on a day: 0 is a day off, and `k + 1` is `shifts[k]`. */
export const DAY_OFF = 0;

export interface ResolvedDuty {
  readonly id: string | null;
  readonly minutes: number;
  readonly clock: { readonly start: number; readonly end: number } | null;
  readonly notFollowedBy: readonly number[];
}

/** The rules that are one number each, with the value at which each has no effect. */
export const NO_LIMITS = {
  minMinutes: 0,
  maxMinutes: Infinity,
  minConsecutiveDays: 0,
  maxConsecutiveDays: Infinity,
  minConsecutiveDaysOff: 0,
  maxWeekends: Infinity,
  minRestMinutes: 0,
};
export type RosterLimits = typeof NO_LIMITS;

/** That a duty is (`isWanted`) or is not done on a day. */
export interface DutyCondition {
  readonly day: number;
  readonly duty: number;
  readonly isWanted: boolean;
}

export interface ResolvedEmployee {
  readonly id: string;
  readonly skills: readonly string[];
  readonly limits: RosterLimits;
  /** By duty; infinite where there is no limit. */
  readonly maxShifts: readonly number[];
  /** Conditions that must hold. */
  readonly musts: (DutyCondition & { readonly rule: 'unavailable' | 'fixed' })[];
  /** Conditions that cost their weight if they do not hold: requests, and the published roster. */
  readonly wishes: (DutyCondition & { readonly weight: Exact })[];
}

export interface ResolvedCover {
  readonly day: number;
  readonly duty: number;
  readonly skill: string | undefined;
  readonly required: number;
  readonly underCost: Exact;
  readonly overCost: Exact;
}

export interface ResolvedFairness {
  readonly members: readonly number[];
  readonly loadByDuty: readonly number[];
  readonly loadByWeekend: number;
  readonly weight: Exact;
}

/** A valid roster problem with positions for names, indexes for dates, and every default filled in. */
export interface ResolvedRoster {
  readonly problem: RosterProblem;
  readonly duties: readonly ResolvedDuty[];
  readonly weekends: readonly (readonly number[])[];
  readonly employees: readonly ResolvedEmployee[];
  readonly cover: readonly ResolvedCover[];
  readonly fairness: readonly ResolvedFairness[];
}

type DutyOf = (shift: string | null | undefined) => number;

function dutyLookUp({ shifts }: RosterProblem): DutyOf {
  const positions = positionsById(shifts);
  return (shift) => (typeof shift === 'string' ? (positions.get(shift) as number) + 1 : DAY_OFF);
}

export function resolveRoster(problem: RosterProblem): ResolvedRoster {
  const dutyOf = dutyLookUp(problem);
  const duties: ResolvedDuty[] = [
    { id: null, minutes: 0, clock: null, notFollowedBy: [] },
    ...problem.shifts.map((shift) => ({
      id: shift.id,
      minutes: shiftMinutes(shift),
      clock: shiftClock(shift),
      notFollowedBy: [...new Set(shift.notFollowedBy)].map(dutyOf),
    })),
  ];
  const contracts = new Map<string | undefined, RosterRules>(problem.contracts?.map((one) => [one.id, one]));
  const employees = problem.employees.map((employee) =>
    resolveEmployee(problem, employee, contracts.get(employee.contract), dutyOf),
  );
  const positions = positionsById(employees);
  const positionOf = (id: string): number => positions.get(id) as number;

  for (const { employee, day: days, shift } of problem.fixed ?? []) {
    for (const day of rosterDaysOf(problem, days)) {
      employees[positionOf(employee)].musts.push({ day, duty: dutyOf(shift), isWanted: true, rule: 'fixed' });
    }
  }
  for (const { employee, day: days, shift, want, weight = 1 } of problem.requests ?? []) {
    // To want any shift is not to want the day off.
    const isWanted = (want === 'on') === (shift !== undefined);
    const { wishes } = employees[positionOf(employee)];
    for (const day of rosterDaysOf(problem, days)) {
      wishes.push({ day, duty: dutyOf(shift), isWanted, weight: toExact(weight) });
    }
  }

  const fairness = (problem.fairness ?? []).map(({ of, shifts, employees: named, weight = 1 }) => ({
    members: named === undefined ? [...employees.keys()] : [...new Set(named)].map(positionOf),
    loadByDuty: duties.map(({ id, minutes }) => {
      if (id === null || of === 'weekends' || shifts?.includes(id) === false) return 0;
      return of === 'minutes' ? minutes : 1;
    }),
    loadByWeekend: of === 'weekends' ? 1 : 0,
    weight: toExact(weight),
  }));

  return {
    problem,
    duties,
    weekends: rosterWeekends(problem),
    employees,
    cover: resolveCover(problem, dutyOf),
    fairness: fairness.filter(({ members, weight }) => members.length > 1 && weight !== 0),
  };
}

function resolveEmployee(
  problem: RosterProblem,
  employee: RosterEmployee,
  contract: RosterRules | undefined,
  dutyOf: DutyOf,
): ResolvedEmployee {
  const { id, skills = [], unavailable = [] } = employee;
  const limits = { ...NO_LIMITS };
  const maxShifts = new Array<number>(problem.shifts.length + 1).fill(Infinity);
  for (const rules of [problem.rules, contract, employee]) {
    for (const name of Object.keys(limits) as (keyof RosterLimits)[])
      limits[name] = rules?.[name] ?? limits[name];
    for (const [shift, most] of Object.entries(rules?.maxShifts ?? {})) maxShifts[dutyOf(shift)] = most;
  }

  const musts = unavailable.flatMap((entry) => {
    const { day: days, shift } = typeof entry === 'object' ? entry : { day: entry, shift: null };
    const condition = { duty: dutyOf(shift), isWanted: shift === null, rule: 'unavailable' as const };
    return rosterDaysOf(problem, days).map((day) => ({ day, ...condition }));
  });

  const wishes: ResolvedEmployee['wishes'] = [];
  if (problem.published !== undefined) {
    const row = lookUp(problem.published, id);
    const weight = toExact(problem.changeCost ?? 0);
    for (let day = 0; day < problem.days; day++) {
      wishes.push({ day, duty: dutyOf(row?.[day]), isWanted: true, weight });
    }
  }
  return { id, skills, limits, maxShifts, musts, wishes };
}

function resolveCover(problem: RosterProblem, dutyOf: DutyOf): ResolvedCover[] {
  const everyDay = problem.cover.filter(({ day }) => day === undefined);
  const weekly = problem.cover.filter(({ day }) => day !== undefined && isWeekday(day));
  const single = problem.cover.filter(({ day }) => day !== undefined && !isWeekday(day));
  const resolved = new Map<string, ResolvedCover>();
  for (const entry of [...everyDay, ...weekly, ...single]) {
    const { skill, required } = entry;
    const duty = dutyOf(entry.shift);
    const [underCost, overCost] = [toExact(entry.underCost ?? 100), toExact(entry.overCost ?? 1)];
    for (const day of rosterDaysOf(problem, entry.day)) {
      const key = skill === undefined ? `${day} ${duty}` : `${day} ${duty} ${skill}`;
      resolved.set(key, { day, duty, skill, required, underCost, overCost });
    }
  }
  return [...resolved.values()];
}

/** Each employee's duty on each day. Someone whom the grid lacks has every day off. */
export function dutiesOfGrid(problem: RosterProblem, grid: RosterGrid): number[][] {
  const dutyOf = dutyLookUp(problem);
  return problem.employees.map(
    ({ id }) => lookUp(grid, id)?.map(dutyOf) ?? new Array<number>(problem.days).fill(DAY_OFF),
  );
}

export function solutionOfDuties(
  { problem, duties, employees }: ResolvedRoster,
  rows: readonly ArrayLike<number>[],
): RosterSolution {
  const roster = Object.fromEntries(
    employees.map(({ id }, position) => [id, Array.from(rows[position], (duty) => duties[duty].id)]),
  );
  return { roster, penalties: itemisePenalties(problem, roster).penalties };
}

/** What a `conflict` calls each of one employee's rules. */
export class RosterRuleNames {
  constructor(
    private readonly roster: ResolvedRoster,
    private readonly employee: ResolvedEmployee,
  ) {}

  limit(name: keyof RosterLimits): string {
    return this.of(`${name} ${this.employee.limits[name]}`);
  }

  maxShifts(duty: number): string {
    return this.of(`maxShifts ${this.employee.maxShifts[duty]} of ${this.duty(duty)}`);
  }

  succession(duty: number): string {
    const barred = this.roster.duties[duty].notFollowedBy.map((next) => this.duty(next));
    return this.of(`${this.duty(duty)} notFollowedBy ${barred.join(', ')}`);
  }

  must({ rule, day, duty }: ResolvedEmployee['musts'][number]): string {
    const when = `on ${rosterDayLabel(this.roster.problem, day)}`;
    if (rule === 'fixed') return this.of(`fixed to ${this.duty(duty)} ${when}`);
    return this.of(duty === DAY_OFF ? `unavailable ${when}` : `unavailable for ${this.duty(duty)} ${when}`);
  }

  of(rule: string): string {
    return `employee ${quote(this.employee.id)}: ${rule}`;
  }

  private duty(duty: number): string {
    const { id } = this.roster.duties[duty];
    return id === null ? 'a day off' : quote(id);
  }
}

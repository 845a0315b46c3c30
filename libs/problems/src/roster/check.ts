import { quote } from '../input/faults';
import { lookUp } from '../model/ids';
import type { Assessment } from '../model/problem-kind';
import { rosterDayLabel, rosterDaysOf, rosterWeekends, shiftClock, shiftMinutes } from './calendar';
import { itemisePenalties } from './penalties';
import {
  MINUTES_PER_DAY,
  type RosterEmployee,
  type RosterGrid,
  type RosterPenalty,
  type RosterProblem,
  type RosterRules,
  type RosterSolution,
} from './schema';

type Row = readonly (string | null)[];

export function checkRoster(problem: RosterProblem, solution: RosterSolution): Assessment {
  const { roster, penalties: stated } = solution;
  const misshapen = checkShape(problem, roster);
  if (misshapen.length > 0) return { violations: misshapen, objective: 0 };

  const rules = new RuleCheck(problem);
  for (const employee of problem.employees) rules.check(employee, roster[employee.id]);
  const { violations } = rules;
  for (const { employee, day, shift } of problem.fixed ?? []) {
    for (const index of rosterDaysOf(problem, day)) {
      if (roster[employee][index] === shift) continue;
      const duty = shift === null ? 'a day off' : `shift ${quote(shift)}`;
      violations.push(`employee ${quote(employee)} is fixed to ${duty} on ${rosterDayLabel(problem, index)}`);
    }
  }

  const published = problem.published ?? (stated && rosterBeforeChanges(roster, stated));
  const { penalties, total } = itemisePenalties({ ...problem, published }, roster);
  if (stated !== undefined && summarise(stated) !== summarise(penalties)) {
    violations.push('the penalties are not what the roster gives; they may be left out');
  }
  return { violations, objective: total };
}

function checkShape({ days, employees, shifts }: RosterProblem, roster: RosterGrid): string[] {
  const violations: string[] = [];
  const shiftIds = new Set<string | null>([null, ...shifts.map(({ id }) => id)]);
  const employeeIds = new Set(employees.map(({ id }) => id));
  for (const id of Object.keys(roster)) {
    if (!employeeIds.has(id)) violations.push(`the problem has no employee ${quote(id)}`);
  }
  for (const id of employeeIds) {
    const row = lookUp(roster, id) ?? [];
    if (row.length !== days) violations.push(`employee ${quote(id)} has ${row.length} days, not ${days}`);
    const unknown = row.find((shift) => !shiftIds.has(shift));
    if (typeof unknown === 'string') violations.push(`the problem has no shift ${quote(unknown)}`);
  }
  return violations;
}

/** A repair's result lists its changes, so it can be verified without the `start` that it was given. */
function rosterBeforeChanges(roster: RosterGrid, stated: readonly RosterPenalty[]): RosterGrid | undefined {
  const changes = stated.filter(({ rule }) => rule === 'change');
  if (changes.length === 0) return undefined;
  const before = Object.fromEntries(Object.entries(roster).map(([id, row]) => [id, [...row]]));
  for (const { employee = '', day = 0, was = null } of changes) {
    const row = lookUp(before, employee);
    if (row !== undefined && day < row.length) row[day] = was;
  }
  return before;
}

/** The same text for the same penalties, whatever their order and wording. */
function summarise(penalties: readonly RosterPenalty[]): string {
  return penalties
    .map(({ rule, employee, day, shift, skill, was, amount, cost }) =>
      JSON.stringify([rule, employee, day, shift, skill, was, amount, Number(cost)]),
    )
    .sort()
    .join();
}

class RuleCheck {
  readonly violations: string[] = [];
  private readonly shifts;
  private readonly contracts;
  private readonly weekends: number[][];
  private employee = '';

  constructor(private readonly problem: RosterProblem) {
    this.shifts = new Map(
      problem.shifts.map((shift) => [
        shift.id,
        { minutes: shiftMinutes(shift), clock: shiftClock(shift), barsNext: new Set(shift.notFollowedBy) },
      ]),
    );
    this.contracts = new Map<string | undefined, RosterRules>(problem.contracts?.map((one) => [one.id, one]));
    this.weekends = rosterWeekends(problem);
  }

  check(employee: RosterEmployee, row: Row): void {
    const layers = [this.problem.rules, this.contracts.get(employee.contract), employee];
    const given = layers.flatMap((layer) => Object.entries(layer ?? {}));
    const rules: RosterRules = Object.fromEntries(given.filter(([, value]) => value !== undefined));
    rules.maxShifts = Object.fromEntries(layers.flatMap((layer) => Object.entries(layer?.maxShifts ?? {})));
    this.employee = employee.id;
    this.checkAvailability(employee, row);
    this.checkSuccessions(rules, row);
    this.checkRuns(rules, row);
    this.checkTotals(rules, row);
  }

  private checkAvailability({ unavailable = [] }: RosterEmployee, row: Row): void {
    for (const entry of unavailable) {
      const isOneShift = typeof entry === 'object';
      for (const day of rosterDaysOf(this.problem, isOneShift ? entry.day : entry)) {
        if (row[day] === null || (isOneShift && row[day] !== entry.shift)) continue;
        this.report(`works on ${rosterDayLabel(this.problem, day)}, and is unavailable`);
      }
    }
  }

  private checkSuccessions({ minRestMinutes = 0 }: RosterRules, row: Row): void {
    let lastEnd = -Infinity;
    row.forEach((id, day) => {
      const shift = id === null ? undefined : this.shifts.get(id);
      if (id === null || shift === undefined) return;
      const next = row[day + 1];
      if (typeof next === 'string' && shift.barsNext.has(next)) {
        const when = rosterDayLabel(this.problem, day + 1);
        this.report(`works ${quote(next)} on ${when}, which may not follow ${quote(id)}`);
      }
      if (shift.clock === null) return;
      const rest = day * MINUTES_PER_DAY + shift.clock.start - lastEnd;
      if (rest < minRestMinutes) {
        const when = `${quote(id)} on ${rosterDayLabel(this.problem, day)}`;
        if (rest < 0) this.report(`starts ${when} before the last shift has ended`);
        else this.report(`rests ${rest} minutes before ${when}; the least is ${minRestMinutes}`);
      }
      lastEnd = Math.max(lastEnd, day * MINUTES_PER_DAY + shift.clock.end);
    });
  }

  private checkRuns(rules: RosterRules, row: Row): void {
    const { minConsecutiveDays = 0, maxConsecutiveDays = Infinity, minConsecutiveDaysOff = 0 } = rules;
    for (let first = 0, end = 1; first < row.length; first = end++) {
      const isWork = row[first] !== null;
      while (end < row.length && (row[end] !== null) === isWork) end++;
      const length = end - first;
      const least = isWork ? minConsecutiveDays : minConsecutiveDaysOff;
      const isTooShort = length < least && first > 0 && end < row.length;
      if (!isTooShort && !(isWork && length > maxConsecutiveDays)) continue;
      const run = `${length} ${length === 1 ? 'day' : 'days'} in a row from ${rosterDayLabel(this.problem, first)}`;
      const limit = isTooShort ? `the least is ${least}` : `the most is ${maxConsecutiveDays}`;
      this.report(`${isWork ? 'works' : 'is off'} ${run}; ${limit}`);
    }
  }

  private checkTotals(rules: RosterRules, row: Row): void {
    const { minMinutes = 0, maxMinutes = Infinity, maxShifts = {}, maxWeekends = Infinity } = rules;
    const counts = new Map<string, number>();
    for (const id of row) if (id !== null) counts.set(id, (counts.get(id) ?? 0) + 1);
    let minutes = 0;
    for (const [id, count] of counts) {
      minutes += count * (this.shifts.get(id)?.minutes ?? 0);
      const most = lookUp(maxShifts, id) ?? Infinity;
      if (count > most) this.report(`works ${quote(id)} on ${count} of the days; the most is ${most}`);
    }
    if (minutes < minMinutes) this.report(`works ${minutes} minutes; the least is ${minMinutes}`);
    if (minutes > maxMinutes) this.report(`works ${minutes} minutes; the most is ${maxMinutes}`);
    const weekends = this.weekends.filter((days) => days.some((day) => row[day] !== null)).length;
    if (weekends > maxWeekends) this.report(`works ${weekends} of the weekends; the most is ${maxWeekends}`);
  }

  private report(breach: string): void {
    this.violations.push(`employee ${quote(this.employee)} ${breach}`);
  }
}

import { childPath, type FaultList, quote, suggestion } from '../input/faults';
import type { InputLimits } from '../input/limits';
import { type Numeric, toExact } from '../numbers/decimal';
import { compare } from '../numbers/exact';
import { epochDayOf, indexOfDay, isWeekday, minuteOf, rosterDayLabel, rosterWeekday } from './calendar';
import { type RosterDay, type RosterGrid, type RosterProblem, type RosterRules, WEEKDAYS } from './schema';

const LAST_EPOCH_DAY = epochDayOf('9999-12-28') as number;

/** Rules that merely clash are no fault of the input: the answer is then `infeasible`, with a conflict. */
export function inspectRoster(problem: RosterProblem, faults: FaultList, limits: InputLimits): void {
  if (!inspectCalendar(problem, faults)) return;
  const inspection = new Inspection(problem, faults);
  inspection.shifts();
  inspection.employees();
  inspection.cover();
  inspection.requests();
  inspection.fairness();
  inspection.repair();

  const { days, employees, shifts, cover, fairness = [] } = problem;
  const cells = employees.length * days;
  faults.addIfOver('employees', cells, 'cells (employees × days)', limits.variables);
  faults.addIfOver('shifts', cells * shifts.length, 'choices (employees × days × shifts)', limits.nonzeros);
  faults.addIfOver('', inspection.daysNamed, 'days of cover, requests and absences', limits.variables);
  faults.addIfOver('cover', cover.length * employees.length, 'entries × employees', limits.nonzeros);
  faults.addIfOver('fairness', fairness.length * cells, 'entries × cells', limits.nonzeros);
}

/** Checks the names and lengths in a published roster, which need not keep the rules. */
export function inspectGrid(problem: RosterProblem, path: string, grid: RosterGrid, faults: FaultList): void {
  const employees = new Set(problem.employees.map(({ id }) => id));
  const shifts = new Set(problem.shifts.map(({ id }) => id));
  for (const [id, row] of Object.entries(grid)) {
    const rowPath = childPath(path, id);
    if (!employees.has(id)) faults.addUnknown(rowPath, 'employee', id, employees);
    if (row.length !== problem.days) faults.add(rowPath, `has ${row.length} days, not ${problem.days}`);
    row.forEach((shift, day) => {
      if (shift !== null && !shifts.has(shift))
        faults.addUnknown(`${rowPath}[${day}]`, 'shift', shift, shifts);
    });
  }
}

/** Returns whether days can be told from dates. */
function inspectCalendar(problem: RosterProblem, faults: FaultList): boolean {
  const { days, startDate, startWeekday, timeZone } = problem;
  if (timeZone !== undefined && !isTimeZone(timeZone)) {
    faults.add('timeZone', `no time zone ${quote(timeZone)}; use a name such as "Europe/London"`);
  }
  if (startDate === undefined) return true;
  if ((epochDayOf(startDate) ?? Infinity) + days > LAST_EPOCH_DAY) {
    faults.add('startDate', `must be a real date, written YYYY-MM-DD, not ${quote(startDate)}`);
    return false;
  }
  const weekday = rosterWeekday(problem, 0);
  if ((startWeekday ?? weekday) !== weekday) faults.add('startWeekday', `${startDate} is a ${weekday}`);
  return true;
}

function isTimeZone(timeZone: string): boolean {
  try {
    return Boolean(new Intl.DateTimeFormat('en', { timeZone }));
  } catch {
    return false;
  }
}

class Inspection {
  /** How many days the entries stand for, once weekdays are spelled out. */
  daysNamed = 0;
  private readonly known: Record<'shift' | 'employee' | 'contract', Map<string, number>>;

  constructor(
    private readonly problem: RosterProblem,
    private readonly faults: FaultList,
  ) {
    this.known = {
      shift: faults.indexIds('shifts', problem.shifts),
      employee: faults.indexIds('employees', problem.employees),
      contract: faults.indexIds('contracts', problem.contracts ?? []),
    };
  }

  shifts(): void {
    this.problem.shifts.forEach((shift, index) => {
      const path = `shifts[${index}]`;
      for (const field of ['start', 'end'] as const) {
        const time = shift[field];
        if (time !== undefined && minuteOf(time) === null) {
          this.faults.add(`${path}.${field}`, `must be a time of day, written HH:MM, not ${quote(time)}`);
        }
      }
      if (shift.end !== undefined && shift.start === undefined) {
        this.faults.add(path, 'has an end and no start');
      } else if ((shift.end ?? shift.minutes) === undefined) {
        this.faults.add(path, 'needs minutes, or start and end');
      }
      this.names(`${path}.notFollowedBy`, 'shift', shift.notFollowedBy);
    });
  }

  employees(): void {
    const { rules = {}, contracts = [], employees } = this.problem;
    this.rules('rules', rules);
    for (const [index, contract] of contracts.entries()) this.rules(`contracts[${index}]`, contract);
    employees.forEach((employee, index) => {
      const path = `employees[${index}]`;
      this.rules(path, employee);
      this.name(`${path}.contract`, 'contract', employee.contract);
      employee.unavailable?.forEach((entry, place) => {
        const entryPath = `${path}.unavailable[${place}]`;
        if (typeof entry === 'object') this.dayAndShift(entryPath, entry);
        else this.day(entryPath, entry);
      });
    });
  }

  cover(): void {
    const skills = new Set(this.problem.employees.flatMap((employee) => employee.skills ?? []));
    const firstWith = new Map<string, number>();
    this.problem.cover.forEach((entry, index) => {
      const { day = null, shift, skill = null } = entry;
      const path = `cover[${index}]`;
      this.dayAndShift(path, entry);
      if (skill !== null && !skills.has(skill)) {
        this.faults.addUnknown(`${path}.skill`, 'employee has the skill', skill, skills);
      }
      this.cost(`${path}.underCost`, entry.underCost);
      this.cost(`${path}.overCost`, entry.overCost);
      const key = JSON.stringify([day === null ? day : (indexOfDay(this.problem, day) ?? day), shift, skill]);
      const first = firstWith.get(key);
      if (first === undefined) firstWith.set(key, index);
      else this.faults.add(path, `is for the same day, shift and skill as cover[${first}]`);
    });
  }

  requests(): void {
    this.problem.requests?.forEach((request, index) => {
      this.name(`requests[${index}].employee`, 'employee', request.employee);
      this.dayAndShift(`requests[${index}]`, request);
      this.cost(`requests[${index}].weight`, request.weight);
    });
    this.problem.fixed?.forEach((fixed, index) => {
      this.name(`fixed[${index}].employee`, 'employee', fixed.employee);
      this.dayAndShift(`fixed[${index}]`, fixed);
    });
  }

  fairness(): void {
    this.problem.fairness?.forEach(({ of, shifts, employees, weight }, index) => {
      const path = `fairness[${index}]`;
      this.names(`${path}.shifts`, 'shift', shifts);
      this.names(`${path}.employees`, 'employee', employees);
      this.cost(`${path}.weight`, weight);
      if (of === 'weekends' && shifts !== undefined) {
        this.faults.add(`${path}.shifts`, 'does not go with "weekends", which any shift counts towards');
      }
    });
  }

  repair(): void {
    const { changeCost, published } = this.problem;
    this.cost('changeCost', changeCost);
    if (published === undefined) return;
    if (changeCost === undefined) this.faults.add('published', 'needs a changeCost');
    inspectGrid(this.problem, 'published', published, this.faults);
  }

  private rules(path: string, { maxShifts = {}, minRestMinutes = 0 }: RosterRules): void {
    for (const id of Object.keys(maxShifts)) this.name(childPath(`${path}.maxShifts`, id), 'shift', id);
    const untimed = minRestMinutes > 0 && this.problem.shifts.find(({ start }) => start === undefined);
    if (untimed) {
      this.faults.add(`${path}.minRestMinutes`, `needs times, and shift ${quote(untimed.id)} has no start`);
    }
  }

  private dayAndShift(path: string, { day, shift }: { day?: RosterDay; shift?: string | null }): void {
    if (day === undefined) this.daysNamed += this.problem.days;
    else this.day(`${path}.day`, day);
    this.name(`${path}.shift`, 'shift', shift ?? undefined);
  }

  private day(path: string, day: RosterDay): void {
    const { problem, faults } = this;
    this.daysNamed += isWeekday(day) ? Math.ceil(problem.days / 7) : 1;
    if (isWeekday(day)) return;
    const index = indexOfDay(problem, day);
    const text = String(day);
    if (index === null && epochDayOf(text) !== null) {
      faults.add(path, `${day} is a date, and the roster has no startDate`);
    } else if (index === null) {
      const expected = 'must be an index, a date written YYYY-MM-DD, or a weekday';
      faults.add(path, `${expected}, not ${quote(text)}${suggestion(text, WEEKDAYS)}`);
    } else if (index < 0 || index >= problem.days) {
      const span = `${rosterDayLabel(problem, 0)} to ${rosterDayLabel(problem, problem.days - 1)}`;
      faults.add(path, `${quote(text)} is outside the roster, which runs from ${span}`);
    }
  }

  private name(path: string, noun: keyof Inspection['known'], id: string | undefined): void {
    const known = this.known[noun];
    if (id !== undefined && !known.has(id)) this.faults.addUnknown(path, noun, id, known.keys());
  }

  private names(path: string, noun: keyof Inspection['known'], ids: readonly string[] = []): void {
    for (const [place, id] of ids.entries()) this.name(`${path}[${place}]`, noun, id);
  }

  private cost(path: string, cost: Numeric = 0): void {
    if (compare(toExact(cost), 0) < 0) this.faults.add(path, `must be at least 0, not ${cost}`);
  }
}

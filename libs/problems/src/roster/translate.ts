import type { Translation } from '../model/linear-model';
import { add, type Exact, negate } from '../numbers/exact';
import { rosterDayLabel } from './calendar';
import { ModelBuilder, scaled, type Term } from './model-builder';
import {
  DAY_OFF,
  dutiesOfGrid,
  type ResolvedEmployee,
  type ResolvedRoster,
  RosterRuleNames,
  resolveRoster,
  solutionOfDuties,
} from './resolve';
import { MINUTES_PER_DAY, type RosterProblem, type RosterSolution } from './schema';

/** Gives an auxiliary column its best value, once the columns before it have theirs. */
type Completion = (point: number[]) => void;

/** A binary column for each employee, day and shift; the others measure weekends, cover and spread. */
export function translateRoster(problem: RosterProblem): Translation<RosterSolution> {
  const roster = resolveRoster(problem);
  const model = new ModelBuilder();
  const people = roster.employees.map((employee) => new EmployeeModel(roster, employee, model));
  const completions = [...addCover(roster, people, model), ...addFairness(roster, people, model)];
  return {
    model,
    toSolution: (point) =>
      solutionOfDuties(
        roster,
        people.map((person) => person.read(point)),
      ),
    toPoint: (solution) => {
      const point = model.columns.map(() => 0);
      const rows = dutiesOfGrid(problem, solution.roster);
      for (const [position, person] of people.entries()) person.write(rows[position], point);
      for (const complete of completions) complete(point);
      return point;
    },
  };
}

function sumAt(terms: readonly Term[], point: readonly number[]): number {
  return terms.reduce((sum, [column, coefficient]) => sum + coefficient * point[column], 0);
}

function addCover(roster: ResolvedRoster, people: EmployeeModel[], model: ModelBuilder): Completion[] {
  return roster.cover.map(({ day, duty, skill, required, underCost, overCost }) => {
    const present = people
      .filter(({ employee }) => skill === undefined || employee.skills.includes(skill))
      .flatMap((person) => person.on(day, [duty]));
    const what = `${roster.duties[duty].id}${skill === undefined ? '' : ` (${skill})`}`;
    const name = `${what} on ${rosterDayLabel(roster.problem, day)}`;
    const under = model.column(`too few for ${name}`, required, underCost);
    const over = model.column(`too many for ${name}`, Math.max(0, present.length - required), overCost);
    model.row(`cover of ${name}`, [...present, [under, 1], [over, -1]], required, required);
    return (point) => {
      point[under] = Math.max(0, required - sumAt(present, point));
      point[over] = Math.max(0, sumAt(present, point) - required);
    };
  });
}

function addFairness(roster: ResolvedRoster, people: EmployeeModel[], model: ModelBuilder): Completion[] {
  return roster.fairness.map(({ members, loadByDuty, loadByWeekend, weight }, index) => {
    const loads = members.map((member) => people[member].load(loadByDuty, loadByWeekend));
    const ceiling = roster.problem.days * Math.max(loadByWeekend, ...loadByDuty);
    const name = `fairness ${index}`;
    const least = model.column(`least load of ${name}`, ceiling);
    const spread = model.column(`spread of ${name}`, ceiling, weight);
    for (const load of loads) {
      model.row(name, [...load, [least, -1]], 0, Infinity);
      model.row(name, [...load, [least, -1], [spread, -1]], -Infinity, 0);
    }
    return (point) => {
      const values = loads.map((load) => sumAt(load, point)).sort((one, other) => one - other);
      point[least] = values[0];
      point[spread] = values[values.length - 1] - values[0];
    };
  });
}

/** One employee's columns, rules and wishes. */
class EmployeeModel {
  /** By day and duty. A day off has no column, nor has a shift that the employee never works. */
  private readonly cells: (number | undefined)[][];
  private readonly weekendColumns: number[] = [];
  private readonly shifts: number[];
  private readonly days: number[];
  private readonly names: RosterRuleNames;

  constructor(
    private readonly roster: ResolvedRoster,
    readonly employee: ResolvedEmployee,
    private readonly model: ModelBuilder,
  ) {
    const { problem, duties } = roster;
    this.names = new RosterRuleNames(roster, employee);
    this.shifts = [...duties.keys()].filter((duty) => duty !== DAY_OFF && employee.maxShifts[duty] > 0);
    this.days = Array.from({ length: problem.days }, (_, day) => day);
    this.cells = this.days.map((day) => {
      const label = rosterDayLabel(problem, day);
      const cells: (number | undefined)[] = [];
      for (const duty of this.shifts)
        cells[duty] = model.column(`${employee.id} ${label} ${duties[duty].id}`, 1);
      return cells;
    });
    for (const day of this.days) model.row(this.names.of('one shift a day'), this.on(day), -Infinity, 1);
    this.addConditions();
    this.addSuccessions();
    this.addRuns();
    this.addTotals();
  }

  /** The sum that is 1 if any of `duties` is worked on `day`. */
  on(day: number, duties: readonly number[] = this.shifts): Term[] {
    return duties.flatMap((duty): Term[] => {
      const column = this.cells[day]?.[duty];
      return column === undefined ? [] : [[column, 1]];
    });
  }

  load(byDuty: readonly number[], byWeekend = 0): Term[] {
    const worked = this.shifts.flatMap((duty) => scaled(this.everyDay(duty), byDuty[duty]));
    return [...worked, ...this.weekendColumns.map((column): Term => [column, byWeekend])];
  }

  read(point: readonly Exact[]): number[] {
    return this.cells.map(
      (cells) => this.shifts.find((duty) => point[cells[duty] as number] === 1) ?? DAY_OFF,
    );
  }

  write(row: readonly number[], point: number[]): void {
    row.forEach((duty, day) => {
      for (const [column] of this.on(day, [duty])) point[column] = 1;
    });
    this.weekendColumns.forEach((column, weekend) => {
      point[column] = Number(this.roster.weekends[weekend].some((day) => row[day] !== DAY_OFF));
    });
  }

  private everyDay(duty: number): Term[] {
    return this.days.flatMap((day) => this.on(day, [duty]));
  }

  private addConditions(): void {
    const { model } = this;
    for (const must of this.employee.musts) {
      const terms = must.duty === DAY_OFF ? this.on(must.day) : this.on(must.day, [must.duty]);
      const sum = Number(must.isWanted !== (must.duty === DAY_OFF));
      model.row(this.names.must(must), terms, sum, sum);
    }
    for (const { day, duty, isWanted, weight } of this.employee.wishes) {
      const wantsWork = isWanted !== (duty === DAY_OFF);
      if (wantsWork) model.offset = add(model.offset, weight);
      for (const [column] of duty === DAY_OFF ? this.on(day) : this.on(day, [duty])) {
        model.addCost(column, wantsWork ? negate(weight) : weight);
      }
    }
  }

  private addSuccessions(): void {
    const { duties } = this.roster;
    const forbid = (name: string, duty: number, lag: number, barred: readonly number[]): void => {
      for (const day of this.days) {
        const later = this.on(day + lag, barred);
        if (later.length > 0) this.model.row(name, [...this.on(day, [duty]), ...later], -Infinity, 1);
      }
    };
    for (const duty of this.shifts) {
      const { clock, notFollowedBy } = duties[duty];
      forbid(this.names.succession(duty), duty, 1, notFollowedBy);
      const rested = clock === null ? 0 : clock.end + this.employee.limits.minRestMinutes;
      for (let lag = 1; lag * MINUTES_PER_DAY < rested; lag++) {
        const startOf = (next: number): number =>
          lag * MINUTES_PER_DAY + (duties[next].clock?.start ?? Infinity);
        const tooSoon = this.shifts.filter((next) => startOf(next) < rested);
        forbid(this.names.limit('minRestMinutes'), duty, lag, tooSoon);
      }
    }
  }

  private addRuns(): void {
    const { model, names, days } = this;
    const { maxConsecutiveDays } = this.employee.limits;
    for (let first = 0; first + maxConsecutiveDays < days.length; first++) {
      const window = days.slice(first, first + maxConsecutiveDays + 1).flatMap((day) => this.on(day));
      model.row(names.limit('maxConsecutiveDays'), window, -Infinity, maxConsecutiveDays);
    }
    // A run that begins on `first` goes on: w(first) − w(first − 1) ≤ w(day), and likewise with 1 − w.
    for (const [rule, lower, upper] of [
      ['minConsecutiveDays', 0, Infinity],
      ['minConsecutiveDaysOff', -Infinity, 1],
    ] as const) {
      for (let first = 1; first < days.length; first++) {
        for (const day of days.slice(first + 1, first + this.employee.limits[rule])) {
          const terms = [...this.on(first - 1), ...scaled(this.on(first), -1), ...this.on(day)];
          model.row(names.limit(rule), terms, lower, upper);
        }
      }
    }
  }

  private addTotals(): void {
    const { model, names, roster } = this;
    const { id, limits, maxShifts } = this.employee;
    const minutes = this.load(roster.duties.map((duty) => duty.minutes));
    model.row(names.limit('minMinutes'), minutes, limits.minMinutes, Infinity);
    model.row(names.limit('maxMinutes'), minutes, -Infinity, limits.maxMinutes);
    for (const duty of this.shifts)
      model.row(names.maxShifts(duty), this.everyDay(duty), -Infinity, maxShifts[duty]);

    const isCompared = roster.fairness.some(({ loadByWeekend }) => loadByWeekend > 0);
    if (!isCompared && limits.maxWeekends >= roster.weekends.length) return;
    const name = names.limit('maxWeekends');
    roster.weekends.forEach((days, weekend) => {
      const column = model.column(`${id} weekend ${weekend}`, 1);
      this.weekendColumns.push(column);
      for (const day of days) model.row(name, [...this.on(day), [column, -1]], -Infinity, 0);
      // Fairness could gain by calling a free weekend worked.
      if (isCompared) model.row(name, [...days.flatMap((day) => this.on(day)), [column, -1]], 0, Infinity);
    });
    const worked = this.weekendColumns.map((column): Term => [column, 1]);
    model.row(name, worked, -Infinity, limits.maxWeekends);
  }
}

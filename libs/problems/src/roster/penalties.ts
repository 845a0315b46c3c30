import { lookUp } from '../model/ids';
import { type Numeric, toExact, toNumeric } from '../numbers/decimal';
import { add, type Exact, multiply } from '../numbers/exact';
import { isWeekday, rosterDate, rosterDaysOf, rosterWeekends, shiftMinutes } from './calendar';
import type { RosterCover, RosterGrid, RosterPenalty, RosterProblem } from './schema';

/** What a roster of the right shape costs, item by item. Items that cost nothing are left out. */
export function itemisePenalties(
  problem: RosterProblem,
  roster: RosterGrid,
): { penalties: RosterPenalty[]; total: Exact } {
  const bill = new Bill(problem, roster);
  bill.addCover();
  bill.addRequests();
  bill.addFairness();
  bill.addChanges();
  return { penalties: bill.penalties, total: bill.total };
}

type Subject = Omit<RosterPenalty, 'date' | 'amount' | 'cost' | 'description'>;

class Bill {
  readonly penalties: RosterPenalty[] = [];
  total: Exact = 0;
  private readonly dates: (string | null)[];

  constructor(
    private readonly problem: RosterProblem,
    private readonly roster: RosterGrid,
  ) {
    this.dates = Array.from({ length: problem.days }, (_, day) => rosterDate(problem, day));
  }

  addCover(): void {
    const people = this.problem.employees.map(({ id, skills = [] }) => ({ row: this.roster[id], skills }));
    this.coverByDay().forEach((entries, day) => {
      const skillsOn = new Map<string | null, string[][]>();
      for (const { row, skills } of people) {
        if (skillsOn.get(row[day])?.push(skills) === undefined) skillsOn.set(row[day], [skills]);
      }
      for (const { shift, skill, required, underCost = 100, overCost = 1 } of entries.values()) {
        const onShift = skillsOn.get(shift) ?? [];
        const present = onShift.filter((skills) => skill === undefined || skills.includes(skill)).length;
        if (present === required) continue;
        const isUnder = present < required;
        const who = `${present} ${present === 1 ? 'person' : 'people'}${skill === undefined ? '' : ` with skill ${skill}`}`;
        this.charge(
          { rule: isUnder ? 'underCover' : 'overCover', day, shift, ...(skill !== undefined && { skill }) },
          Math.abs(present - required),
          isUnder ? underCost : overCost,
          `${shift} on ${this.label(day)} has ${who} and needs ${isUnder ? '' : 'only '}${required}`,
        );
      }
    });
  }

  addRequests(): void {
    for (const { employee, day: days, shift, want, weight = 1 } of this.problem.requests ?? []) {
      for (const day of rosterDaysOf(this.problem, days)) {
        const worked = this.roster[employee][day];
        const isOn = shift === undefined ? worked !== null : worked === shift;
        if (isOn === (want === 'on')) continue;
        const rule = isOn ? 'requestOff' : 'requestOn';
        const wish = `${isOn ? 'not ' : ''}to work ${shift === undefined ? '' : `${shift} `}on ${this.label(day)}`;
        const subject: Subject = { rule, employee, day, ...(shift !== undefined && { shift }) };
        this.charge(subject, 1, weight, `${employee} asked ${wish}`);
      }
    }
  }

  addFairness(): void {
    const { problem } = this;
    for (const { of, shifts, employees, weight = 1 } of problem.fairness ?? []) {
      const counted = problem.shifts.filter(({ id }) => shifts?.includes(id) ?? true);
      const sizes = new Map<string | null, number>(
        counted.map((shift) => [shift.id, of === 'minutes' ? shiftMinutes(shift) : 1]),
      );
      const weekends = rosterWeekends(problem);
      const loadOf = (row: readonly (string | null)[]): number =>
        of === 'weekends'
          ? weekends.filter((days) => days.some((day) => row[day] !== null)).length
          : row.reduce((sum, shift) => sum + (sizes.get(shift) ?? 0), 0);
      const loads = (employees ?? problem.employees.map(({ id }) => id))
        .map((id) => ({ id, load: loadOf(this.roster[id]) }))
        .sort((one, other) => one.load - other.load);
      if (loads.length === 0) continue;
      const [least, most] = [loads[0], loads[loads.length - 1]];
      const measure = `${of} worked${shifts === undefined ? '' : ` (${shifts.join(', ')})`}`;
      const description = `${measure} range from ${least.load} for ${least.id} to ${most.load} for ${most.id}`;
      this.charge({ rule: 'fairness' }, most.load - least.load, weight, description);
    }
  }

  addChanges(): void {
    const { employees, published, changeCost = 0 } = this.problem;
    if (published === undefined) return;
    for (const { id: employee } of employees) {
      const before = lookUp(published, employee);
      this.roster[employee].forEach((shift, day) => {
        const was = before?.[day] ?? null;
        if (shift === was) return;
        const move = `from ${was ?? 'a day off'} to ${shift ?? 'a day off'}`;
        const description = `${employee} moves ${move} on ${this.label(day)}`;
        this.charge({ rule: 'change', employee, day, shift, was }, 1, changeCost, description);
      });
    }
  }

  /** For each day, the most specific entry for each shift and skill. */
  private coverByDay(): Map<string, RosterCover>[] {
    const byDay = this.dates.map(() => new Map<string, RosterCover>());
    const specificity = ({ day }: RosterCover): number => (day === undefined ? 0 : isWeekday(day) ? 1 : 2);
    for (const entry of this.problem.cover.toSorted((one, other) => specificity(one) - specificity(other))) {
      const key = JSON.stringify([entry.shift, entry.skill]);
      for (const day of rosterDaysOf(this.problem, entry.day)) byDay[day].set(key, entry);
    }
    return byDay;
  }

  private label(day: number): string {
    return this.dates[day] ?? `day ${day}`;
  }

  private charge(subject: Subject, amount: number, unitCost: Numeric, description: string): void {
    const cost = multiply(amount, toExact(unitCost));
    if (cost === 0) return;
    this.total = add(this.total, cost);
    const date = subject.day === undefined ? null : this.dates[subject.day];
    this.penalties.push(
      Object.assign(subject, date && { date }, { amount, cost: toNumeric(cost), description }),
    );
  }
}

import {
  type Exact,
  exact,
  itemisePenalties,
  type RosterProblem,
  type RosterRules,
  rosterKind,
  validateProblem,
  WEEKDAYS,
} from '@primalq/problems';
import { Random } from '../../random';

export type NamedRow = (string | null)[];

export interface TinyShape {
  employees: number;
  days: number;
  shifts: number;
}

/** Each has at most about 20,000 rosters before any rule applies. */
const SHAPES: TinyShape[] = [
  { employees: 1, days: 9, shifts: 1 },
  { employees: 1, days: 6, shifts: 2 },
  { employees: 2, days: 7, shifts: 1 },
  { employees: 2, days: 4, shifts: 2 },
  { employees: 2, days: 3, shifts: 3 },
  { employees: 3, days: 4, shifts: 1 },
  { employees: 3, days: 3, shifts: 2 },
  { employees: 4, days: 3, shifts: 1 },
  { employees: 4, days: 1, shifts: 3 },
];

const TIMES = [
  { start: '06:00', end: '14:00' },
  { start: '14:00', end: '22:00', minutes: 450 },
  { start: '22:00', end: '08:00' },
  { start: '09:00', minutes: 240 },
  { start: '20:00', minutes: 2160 },
];

/** A valid problem in which every kind of rule and cost may occur. Some have no valid roster. */
export function tinyRoster(seed: number, shape?: TinyShape): RosterProblem {
  const random = new Random(Math.imul(seed, 0x9e3779b1));
  const pick = <Item>(items: readonly Item[]) => items[random.below(items.length)];
  const chance = (share: number) => random.next() < share;
  const maybe = <Fields>(share: number, fields: Fields) => (chance(share) ? fields : {});
  const some = <Item>(most: number, make: () => Item) => Array.from({ length: random.below(most + 1) }, make);
  const { days, ...counts } = shape ?? pick(SHAPES);
  const shifts = ['E', '__proto__', 'N', 'X'].slice(0, counts.shifts);
  const people = ['a', 'constructor', 'c', '', 'e', 'f'].slice(0, counts.employees);
  const [hasDates, hasDecimals, isTimed] = [chance(0.5), chance(0.3), chance(0.6)];
  const cost = (most: number) => random.below(most * 10 + 1) / 10;
  const weight = (most: number) => (hasDecimals ? cost(most) : Math.round(cost(most)));
  const dayOf = (day: number) => (hasDates && chance(0.5) ? `2027-03-${12 + day}` : day);
  const anyDay = () => (chance(0.15) ? pick(WEEKDAYS) : dayOf(random.below(days)));

  const rules = (share: number): RosterRules => ({
    ...maybe(share, { minMinutes: random.below(days * 250) }),
    ...maybe(share, { maxMinutes: random.between(days * 200, days * 500) }),
    ...maybe(share, { maxShifts: Object.fromEntries(some(3, () => [pick(shifts), random.below(4)])) }),
    ...maybe(share, { minConsecutiveDays: random.below(4) }),
    ...maybe(share, { maxConsecutiveDays: chance(0.05) ? 0 : random.between(1, 4) }),
    ...maybe(share, { minConsecutiveDaysOff: random.below(4) }),
    ...maybe(share, { maxWeekends: random.below(3) }),
    ...maybe(isTimed ? share : 0, { minRestMinutes: pick([0, 480, 660, 1440, 2200]) }),
  });
  const coverOn = (day: object) =>
    shifts.flatMap((shift) =>
      [{}, { skill: 'senior' }]
        .filter((skill) => chance('skill' in skill ? 0.25 : 0.7))
        .map((skill) => ({
          ...day,
          ...skill,
          shift,
          required: random.below(Math.min(3, people.length) + 1),
          ...maybe(0.8, { underCost: weight(20), overCost: weight(5) }),
        })),
    );
  const fairness = () => {
    const of = pick(['minutes', 'shifts', 'weekends']);
    return {
      of,
      weight: of === 'minutes' ? random.below(5) / 100 : weight(15),
      ...maybe(of === 'weekends' ? 0 : 0.4, { shifts: [pick(shifts)] }),
      ...maybe(0.3, { employees: some(3, () => pick(people)) }),
    };
  };
  const anyRow = () => Array.from({ length: days }, () => pick([null, ...shifts]));

  return validateProblem({
    kind: 'roster',
    days,
    ...(hasDates ? { startDate: '2027-03-12' } : { startWeekday: pick(WEEKDAYS) }),
    ...maybe(0.4, { weekend: WEEKDAYS.slice(1).filter(() => chance(0.6)) }),
    shifts: shifts.map((id) => ({
      id,
      ...(isTimed || chance(0.3) ? pick(TIMES) : { minutes: pick([240, 480, 480, 600]) }),
      notFollowedBy: shifts.filter(() => chance(0.2)),
    })),
    rules: rules(0.35),
    contracts: [{ id: 'part', ...rules(0.2) }],
    employees: people.map((id, index) => ({
      id,
      ...maybe(index === 0 ? 1 : 0.4, { skills: ['senior'] }),
      ...maybe(0.4, { contract: 'part' }),
      ...rules(0.1),
      unavailable: some(1, () => (chance(0.5) ? anyDay() : { day: anyDay(), shift: pick(shifts) })),
    })),
    cover: [
      ...Array.from({ length: days }, (_, day) => coverOn({ day: dayOf(day) })).flat(),
      ...coverOn({}),
      ...coverOn({ day: pick(WEEKDAYS) }),
    ],
    requests: some(5, () => ({
      employee: pick(people),
      day: anyDay(),
      want: pick(['on', 'off']),
      ...maybe(0.6, { shift: pick(shifts) }),
      ...maybe(0.8, { weight: weight(9) }),
    })),
    fixed: some(1, () => ({ employee: pick(people), day: anyDay(), shift: pick([null, ...shifts]) })),
    fairness: some(2, fairness),
    ...maybe(0.25, {
      changeCost: weight(6),
      published: Object.fromEntries(people.filter(() => chance(0.9)).map((id) => [id, anyRow()])),
    }),
  }) as RosterProblem;
}

export function allRows({ days, shifts }: RosterProblem): NamedRow[] {
  let rows: NamedRow[] = [[]];
  for (let day = 0; day < days; day++) {
    rows = rows.flatMap((row) => [null, ...shifts.map(({ id }) => id)].map((duty) => [...row, duty]));
  }
  return rows;
}

/** The rows that the checker accepts for one employee. */
export function validRows(problem: RosterProblem, position: number): NamedRow[] {
  const employee = problem.employees[position];
  const fixed = problem.fixed?.filter((entry) => entry.employee === employee.id);
  const alone = {
    ...problem,
    employees: [employee],
    fixed,
    cover: [],
    requests: [],
    fairness: [],
    published: undefined,
  };
  return allRows(problem).filter(
    (row) => rosterKind.check(alone, { roster: { [employee.id]: row } }).violations.length === 0,
  );
}

/** The least cost of all valid rosters, by the checker alone; null if there is none. */
export function bruteForceRoster(problem: RosterProblem): Exact | null {
  const choices = problem.employees.map((_, position) => validRows(problem, position));
  let best: Exact | null = null;
  const visit = (rows: [string, NamedRow][]) => {
    if (rows.length === choices.length) {
      const { total } = itemisePenalties(problem, Object.fromEntries(rows));
      best = best === null ? total : exact.min(best, total);
      return;
    }
    for (const row of choices[rows.length]) visit([...rows, [problem.employees[rows.length].id, row]]);
  };
  visit([]);
  return best;
}

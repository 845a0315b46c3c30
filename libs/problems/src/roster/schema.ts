import { type SchemaOptions, type Static, type TUnsafe, Type } from '@sinclair/typebox';
import { byId, closed, nullable, numeric, oneOf, whole } from '../input/schema-parts';

export const WEEKDAYS = [
  'monday',
  'tuesday',
  'wednesday',
  'thursday',
  'friday',
  'saturday',
  'sunday',
] as const;

export const MINUTES_PER_DAY = 1440;
export const MAX_ROSTER_DAYS = 3660;
export const MAX_SHIFT_TYPES = 1000;
export const MAX_SHIFT_MINUTES = 2 * MINUTES_PER_DAY;

/** An index from 0, a date such as `2027-03-22`, or a weekday, which stands for every such day. */
export type RosterDay = number | string;

function day(options?: SchemaOptions): TUnsafe<RosterDay> {
  const description = 'An index from 0, a date (YYYY-MM-DD), or a weekday such as "monday" for all of them.';
  return Type.Unsafe(Type.Union([whole({ minimum: 0 }), Type.String()], { description, ...options }));
}

function count(description: string, maximum = Number.MAX_SAFE_INTEGER): TUnsafe<number> {
  return whole({ minimum: 0, maximum, description });
}

const shift = closed({
  id: Type.String(),
  start: Type.Optional(Type.String({ description: 'A time of day, as HH:MM.' })),
  end: Type.Optional(Type.String({ description: 'HH:MM. On the next day if it is not after the start.' })),
  minutes: Type.Optional(count('Minutes that count as work. By default, start to end.', MAX_SHIFT_MINUTES)),
  notFollowedBy: Type.Optional(
    Type.Array(Type.String(), { description: 'Shifts that nobody may work on the day after this one.' }),
  ),
});

const ruleFields = {
  minMinutes: Type.Optional(count('Least work over the whole roster.')),
  maxMinutes: Type.Optional(count('Most work over the whole roster.')),
  maxShifts: Type.Optional(byId(whole({ minimum: 0 }), { description: 'Most shifts of each type.' })),
  minConsecutiveDays: Type.Optional(count('Shortest run of working days, unless it touches either end.')),
  maxConsecutiveDays: Type.Optional(count('Longest run of working days.')),
  minConsecutiveDaysOff: Type.Optional(count('Shortest run of days off, unless it touches either end.')),
  maxWeekends: Type.Optional(count('Most weekends with any work.')),
  minRestMinutes: Type.Optional(count('From the end of a shift to the next start.', 7 * MINUTES_PER_DAY)),
};

const rules = closed(ruleFields, { description: 'For everyone, unless a contract or an employee differs.' });

const employee = closed({
  id: Type.String(),
  skills: Type.Optional(Type.Array(Type.String())),
  contract: Type.Optional(Type.String()),
  unavailable: Type.Optional(
    Type.Array(
      Type.Union([whole({ minimum: 0 }), Type.String(), closed({ day: day(), shift: Type.String() })]),
      { description: 'Whole days, or single shifts, that cannot be worked.' },
    ),
  ),
  ...ruleFields,
});

const cover = closed({
  day: Type.Optional(day({ description: 'By default every day. A day beats a weekday, which beats none.' })),
  shift: Type.String(),
  skill: Type.Optional(Type.String({ description: 'Only people with this skill count.' })),
  required: count('How many people.'),
  underCost: Type.Optional(numeric({ default: 100, description: 'For each person too few.' })),
  overCost: Type.Optional(numeric({ default: 1, description: 'For each person too many.' })),
});

const request = closed({
  employee: Type.String(),
  day: day(),
  shift: Type.Optional(Type.String({ description: 'By default, any shift.' })),
  want: oneOf(['on', 'off']),
  weight: Type.Optional(numeric({ default: 1, description: 'The cost of not granting it.' })),
});

const fixed = closed({
  employee: Type.String(),
  day: day(),
  shift: nullable(Type.String(), { description: 'Null is a day off.' }),
});

const fairness = closed({
  of: oneOf(['minutes', 'shifts', 'weekends'], { description: 'The load to share evenly.' }),
  shifts: Type.Optional(Type.Array(Type.String(), { description: 'The shifts that count; by default all.' })),
  employees: Type.Optional(Type.Array(Type.String(), { description: 'Who is compared; by default all.' })),
  weight: Type.Optional(
    numeric({ default: 1, description: 'For each unit between the largest load and the smallest.' }),
  ),
});

const grid = byId(Type.Array(nullable(Type.String())), {
  description: 'For each employee, a shift or null for each day.',
});

export const rosterSchema = closed(
  {
    $schema: Type.Optional(Type.String()),
    kind: Type.Literal('roster'),
    days: whole({ minimum: 1, maximum: MAX_ROSTER_DAYS, description: 'How many days the roster has.' }),
    startDate: Type.Optional(Type.String({ description: 'The date of day 0, as YYYY-MM-DD.' })),
    startWeekday: Type.Optional(oneOf(WEEKDAYS, { default: 'monday', description: 'Without a startDate.' })),
    timeZone: Type.Optional(Type.String({ description: 'Such as Europe/London, for real times.' })),
    weekend: Type.Optional(Type.Array(oneOf(WEEKDAYS), { maxItems: 6, default: ['saturday', 'sunday'] })),
    shifts: Type.Array(shift, { maxItems: MAX_SHIFT_TYPES }),
    rules: Type.Optional(rules),
    contracts: Type.Optional(Type.Array(closed({ id: Type.String(), ...ruleFields }))),
    employees: Type.Array(employee),
    cover: Type.Array(cover),
    requests: Type.Optional(Type.Array(request)),
    fixed: Type.Optional(Type.Array(fixed)),
    fairness: Type.Optional(Type.Array(fairness)),
    changeCost: Type.Optional(
      numeric({ description: "For each person's day that differs from `published` or `options.start`." }),
    ),
    published: Type.Optional(grid),
  },
  { description: 'Named employees on shifts, over days.' },
);

const penalty = closed({
  rule: oneOf(['underCover', 'overCover', 'requestOn', 'requestOff', 'fairness', 'change']),
  employee: Type.Optional(Type.String()),
  day: Type.Optional(whole({ minimum: 0 })),
  date: Type.Optional(Type.String()),
  shift: Type.Optional(nullable(Type.String())),
  skill: Type.Optional(Type.String()),
  was: Type.Optional(nullable(Type.String(), { description: 'For a change: what was published.' })),
  amount: whole({ description: 'People too few or too many, or the spread of a load; otherwise 1.' }),
  cost: numeric(),
  description: Type.String(),
});

export const rosterSolutionSchema = closed({ roster: grid, penalties: Type.Optional(Type.Array(penalty)) });

export type Weekday = (typeof WEEKDAYS)[number];
export type RosterShift = Static<typeof shift>;
export type RosterRules = Static<typeof rules>;
export type RosterEmployee = Static<typeof employee>;
export type RosterCover = Static<typeof cover>;
export type RosterRequest = Static<typeof request>;
export type RosterFixed = Static<typeof fixed>;
export type RosterFairness = Static<typeof fairness>;
export type RosterGrid = Static<typeof grid>;
export type RosterPenalty = Static<typeof penalty>;
export type RosterProblem = Static<typeof rosterSchema>;
export type RosterSolution = Static<typeof rosterSolutionSchema>;

import { toNumeric } from '../numbers/decimal';
import { validateProblem } from '../validate';
import { clockOf, type ScheduledTask, type TaskCalendar, type TasksProblem, tasksKind } from '.';

const workshop: TasksProblem = {
  kind: 'tasks',
  resources: [
    { id: 'saw', setups: [{ from: 'oak', to: 'pine', duration: 2 }] },
    { id: 'crew', capacity: 3, unavailable: [[20, 22]] },
    { id: 'cash', capacity: 5, renewable: false },
  ],
  tasks: [
    { id: 'cut', duration: 3, uses: { saw: 1, crew: 2 }, release: 1, family: 'oak', due: 3, weight: 0.1 },
    { id: 'trim', duration: 1, uses: { saw: 1, cash: 2 }, family: 'pine', due: 9 },
    {
      id: '__proto__',
      after: [{ task: 'cut', minLag: 1, maxLag: 20 }],
      deadline: 30,
      due: 9,
      weight: '0.2',
      uses: { crew: 2 },
      modes: [{ duration: 6 }, { duration: 4, uses: { crew: 3, cash: 4 } }],
    },
  ],
};

function check(changes: Record<number, Partial<ScheduledTask>> = {}, problem = workshop) {
  const schedule = workshop.tasks.map(({ id }, at) => ({ task: id, start: [1, 6, 5][at], ...changes[at] }));
  return tasksKind.check(problem, { schedule });
}

describe('the checker', () => {
  it.each([
    ['makespan', 11],
    ['weightedCompletion', 9.6],
    ['weightedTardiness', 0.5],
    ['maxLateness', 2],
    ['tardyTasks', 2],
  ] as const)('values a schedule by %s', (objective, value) => {
    const assessment = check({}, { ...workshop, objective });
    expect([assessment.violations, toNumeric(assessment.objective)]).toEqual([[], value]);
  });

  it.each<[Record<number, Partial<ScheduledTask>>, string]>([
    [{ 0: { start: 0 } }, 'task "cut" starts at 0, before its release at 1'],
    [{ 2: { start: 4 } }, 'cannot start before 5 since "cut" ends at 4'],
    [{ 2: { start: 25 } }, 'cannot start after 24'],
    [{ 2: { start: 25 } }, 'ends at 31, after its deadline of 30'],
    [{ 2: { start: 15 } }, 'uses "crew", unavailable from 20 to 22'],
    [{ 2: { start: 3 } }, 'brings "crew" to 4 at time 3, over its capacity of 3'],
    [{ 2: { mode: 1 } }, 'the tasks use 6 of "cash", whose budget is 5'],
    [{ 1: { start: 5 } }, 'starts 1 after "cut" on "saw", and the setup takes 2'],
    [{ 1: { mode: 1 } }, 'task "trim" has no mode 1'],
    [{ 1: { end: 8 } }, 'task "trim" ends at 7, not 8'],
    [{ 1: { uses: { saw: 1 } } }, 'states other uses than those of its mode'],
    [{ 1: { task: 'cut' } }, 'task "cut" is scheduled twice'],
    [{ 1: { task: 'sand' } }, 'the problem has no task "sand"'],
    [{ 1: { task: 'sand' } }, 'task "trim" is not scheduled'],
  ])('finds what %j breaks', (changes, violation) => {
    expect(check(changes).violations).toContainEqual(expect.stringContaining(violation));
  });

  it('finds a real time that is not that of the start', () => {
    const problem: TasksProblem = { ...workshop, calendar: { origin: '2027-03-01T08:00Z', unit: 'hour' } };
    expect(check({ 0: { startTime: '2027-03-01T09:00:00Z' } }, problem).violations).toEqual([]);
    expect(check({ 0: { startTime: '2027-03-01T10:00:00Z' } }, problem).violations).toHaveLength(1);
  });
});

it.each<[object, string]>([
  [
    { tasks: [{ id: 'cut', duration: 1, after: ['cutt'] }] },
    'tasks[0].after[0]: no task "cutt"; did you mean "cut"?',
  ],
  [
    { tasks: [{ id: 'a', duration: 1, uses: { saww: 1 } }] },
    'tasks[0].uses.saww: no resource "saww"; did you mean "saw"?',
  ],
  [{ tasks: [{ id: 'a' }] }, 'tasks[0]: needs a duration, or modes'],
  [{ tasks: [{ id: 'a', modes: [{}] }] }, 'tasks[0].modes[0].duration: is required'],
  [{ tasks: [{ id: 'a', duration: 1.5 }] }, 'tasks[0].duration: must be a whole number'],
  [{ tasks: [{ id: 'a', duration: 1, weight: -1 }] }, 'tasks[0].weight: must be at least 0'],
  [
    { tasks: [{ id: 'a', duration: 1, after: [{ task: 'a', maxLag: -1 }] }] },
    '-1 is less than its minLag of 0',
  ],
  [{ tasks: ['a', 'b'].map((id) => ({ id, duration: 2e15 })) }, 'use a larger unit'],
  [{ resources: [{ id: 'r', unavailable: [[3, 1]] }] }, 'resources[0].unavailable[0]: ends at 1'],
  [
    { resources: [{ id: 'r', capacity: 2, setups: [{ from: 'a', to: 'b', duration: 1 }] }] },
    'resources[0].setups: only',
  ],
  [{ calendar: { origin: '2027-02-30', unit: 'day' } }, 'calendar.origin: must be a time'],
  [{ calendar: { origin: '2027-02-03', unit: 'day', timeZone: 'Mars' } }, 'calendar.timeZone: no time zone'],
])('refuses %j', (fields, message) => {
  expect(() => validateProblem({ ...workshop, ...fields })).toThrow(message);
});

it.each<[TaskCalendar, number, string | undefined]>([
  [{ origin: '2027-03-01T08:00:00Z', unit: 'minute' }, 90, '2027-03-01T09:30:00Z'],
  [{ origin: '2027-03-01T08:00-05:30', unit: 'hour' }, 20, '2027-03-02T04:00:00-05:30'],
  [{ origin: '2027-03-01 07:00', unit: 'hour' }, 1, '2027-03-01T08:00:00'],
  [{ origin: '2027-02-27', unit: 'day' }, 2, '2027-03-01T00:00:00'],
  [{ origin: '2027-03-28T00:00', unit: 'hour', timeZone: 'Europe/Paris' }, 1, '2027-03-28T01:00:00+01:00'],
  [{ origin: '2027-03-28T00:00', unit: 'hour', timeZone: 'Europe/Paris' }, 2, '2027-03-28T03:00:00+02:00'],
  [{ origin: '2027-03-27T08:00', unit: 'day', timeZone: 'Europe/Paris' }, 1, '2027-03-28T08:00:00+02:00'],
  [{ origin: '2027-10-30T00:00', unit: 'day', timeZone: 'Europe/Paris' }, 2, '2027-11-01T00:00:00+01:00'],
  [{ origin: '2027-03-01', unit: 'day' }, 10 ** 9, undefined],
])('puts on the calendar %j the time %i', (calendar, time, expected) => {
  expect(clockOf(calendar)(time)).toBe(expected);
});

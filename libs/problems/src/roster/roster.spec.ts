import { makeRequest, validateProblem } from '../validate';
import { itemisePenalties, loadShiftTimes, type RosterProblem, rosterKind, rosterWeekends } from '.';

const SHIFTS = [
  { id: 'E', start: '06:00', end: '14:00' },
  { id: 'L', start: '14:00', end: '22:00', minutes: 450 },
  { id: 'N', start: '22:00', end: '07:00' },
];

function ward(fields: object = {}): RosterProblem {
  const problem = { kind: 'roster', days: 7, shifts: SHIFTS, employees: [{ id: 'a' }], cover: [], ...fields };
  return validateProblem(problem) as RosterProblem;
}

/** A letter for each shift, and a dot for a day off. */
function row(text: string) {
  return [...text].map((letter) => (letter === '.' ? null : letter));
}

function violations(fields: object, text: string) {
  return rosterKind.check(ward(fields), { roster: { a: row(text) } }).violations;
}

describe('the roster checker', () => {
  it.each([
    [{ minMinutes: 930 }, 'EL.....', 'LL.....', 'works 900 minutes; the least is 930'],
    [{ maxMinutes: 930 }, 'EL.....', 'EE.....', 'works 960 minutes; the most is 930'],
    [{ maxShifts: { N: 1 } }, 'EEN....', 'N.N....', 'works "N" on 2 of the days; the most is 1'],
    [{ minConsecutiveDays: 2 }, 'E.EE..E', '.E.....', 'works 1 day in a row from day 1; the least is 2'],
    [{ maxConsecutiveDays: 2 }, 'EE.EE..', '....EEE', 'works 3 days in a row from day 4; the most is 2'],
    [{ minConsecutiveDaysOff: 2 }, '.E..EE.', 'E.E....', 'is off 1 day in a row from day 1; the least is 2'],
    [{ maxWeekends: 0 }, 'EEEEN..', '......E', 'works 1 of the weekends; the most is 0'],
    [
      { minRestMinutes: 481 },
      'EL.E...',
      'LE.....',
      'rests 480 minutes before "E" on day 1; the least is 481',
    ],
    [
      { minRestMinutes: 1440 },
      'N.L....',
      'N.E....',
      'rests 1380 minutes before "E" on day 2; the least is 1440',
    ],
    [{}, 'NL.....', 'NE.....', 'starts "E" on day 1 before the last shift has ended'],
  ])('applies %j', (rules, kept, broken, message) => {
    expect(violations({ rules }, kept)).toEqual([]);
    expect(violations({ rules }, broken)).toEqual([`employee "a" ${message}`]);
  });

  it('applies successions, absences and fixed assignments', () => {
    const fields = {
      startDate: '2027-03-22',
      shifts: [SHIFTS[0], { ...SHIFTS[1], notFollowedBy: ['E'] }],
      employees: [{ id: 'a', unavailable: ['tuesday', { day: '2027-03-24', shift: 'L' }] }],
      fixed: [{ employee: 'a', day: 6, shift: 'E' }],
    };
    expect(violations(fields, '..EL..E')).toEqual([]);
    expect(violations(fields, '.ELE...')).toEqual([
      'employee "a" works on 2027-03-23, and is unavailable',
      'employee "a" works on 2027-03-24, and is unavailable',
      'employee "a" works "E" on 2027-03-25, which may not follow "L"',
      'employee "a" is fixed to shift "E" on 2027-03-28',
    ]);
  });

  it("puts an employee's rules before the contract's, and those before everyone's", () => {
    const fields = {
      rules: { maxShifts: { E: 0, L: 0, N: 0 }, maxMinutes: 0 },
      contracts: [{ id: 'c', maxShifts: { E: 1, L: 1 }, maxMinutes: 2000 }],
      employees: [{ id: 'a', contract: 'c', maxShifts: { E: 2 } }],
    };
    expect(violations(fields, 'EEL....')).toEqual([]);
    expect(violations(fields, 'ELLN...')).toHaveLength(2);
  });

  it('refuses a roster of the wrong shape', () => {
    expect(rosterKind.check(ward(), { roster: { a: row('X'), b: [] } }).violations).toEqual([
      'the problem has no employee "b"',
      'employee "a" has 1 days, not 7',
      'the problem has no shift "X"',
    ]);
  });
});

describe('roster penalties', () => {
  const problem = ward({
    days: 3,
    startDate: '2027-03-22',
    employees: [{ id: 'a', skills: ['senior'] }, { id: 'b' }],
    cover: [
      { shift: 'E', day: '2027-03-24', required: 0 },
      { shift: 'E', day: 'wednesday', required: 5 },
      { shift: 'E', required: 1, overCost: 0.1 },
      { shift: 'E', day: 1, skill: 'senior', required: 1, underCost: 0.2 },
    ],
    requests: [
      { employee: 'a', day: 0, want: 'off', weight: 3 },
      { employee: 'b', day: 2, shift: 'N', want: 'on' },
    ],
    fairness: [{ of: 'shifts', weight: 2 }],
  });
  const roster = { a: row('E..'), b: row('EEL') };

  it("are itemised in the planner's terms, and add up exactly", () => {
    const { penalties, total } = itemisePenalties(problem, roster);
    expect(penalties.map(({ rule, cost, description }) => [rule, cost, description])).toEqual([
      ['overCover', 0.1, 'E on 2027-03-22 has 2 people and needs only 1'],
      ['underCover', 0.2, 'E on 2027-03-23 has 0 people with skill senior and needs 1'],
      ['requestOff', 3, 'a asked not to work on 2027-03-22'],
      ['requestOn', 1, 'b asked to work N on 2027-03-24'],
      ['fairness', 4, 'shifts worked range from 1 for a to 3 for b'],
    ]);
    expect(total).toEqual({ numerator: 83n, denominator: 10n });
  });

  it('must be right where they are stated', () => {
    const { penalties } = itemisePenalties(problem, roster);
    expect(rosterKind.check(problem, { roster, penalties: penalties.toReversed() }).violations).toEqual([]);
    expect(rosterKind.check(problem, { roster, penalties: penalties.slice(1) }).violations).toHaveLength(1);
  });
});

describe('a roster problem', () => {
  it.each([
    [{ startDate: '2027-02-30' }, 'startDate: must be a real date'],
    [{ startDate: '2027-03-23', startWeekday: 'monday' }, 'startWeekday: 2027-03-23 is a tuesday'],
    [{ timeZone: 'Mars/Olympus' }, 'timeZone: no time zone'],
    [{ shifts: [{ id: 'E', start: '7am', minutes: 1 }] }, 'shifts[0].start: must be a time of day'],
    [{ shifts: [{ id: 'E' }] }, 'shifts[0]: needs minutes, or start and end'],
    [
      { shifts: [{ id: 'E', minutes: 1 }], rules: { minRestMinutes: 1 } },
      'rules.minRestMinutes: needs times',
    ],
    [{ rules: { maxShifts: { X: 1 } } }, 'rules.maxShifts.X: no shift "X"'],
    [{ employees: [{ id: 'a', contract: 'c' }] }, 'employees[0].contract: no contract "c"'],
    [{ employees: [{ id: 'a', unavailable: ['Fryday'] }] }, 'did you mean "friday"?'],
    [{ employees: [{ id: 'a', unavailable: ['2027-03-22'] }] }, 'the roster has no startDate'],
    [{ cover: [{ day: 7, shift: 'E', required: 1 }] }, 'cover[0].day: "7" is outside the roster'],
    [
      { cover: [{ shift: 'E', skill: 'icu', required: 1 }] },
      'cover[0].skill: no employee has the skill "icu"',
    ],
    [{ cover: [{ shift: 'E', required: 1, overCost: -1 }] }, 'cover[0].overCost: must be at least 0'],
    [{ requests: [{ employee: 'b', day: 0, want: 'on' }] }, 'requests[0].employee: no employee "b"'],
    [{ fairness: [{ of: 'weekends', shifts: ['E'] }] }, 'fairness[0].shifts: does not go with'],
    [{ published: {} }, 'published: needs a changeCost'],
    [{ days: 3000, employees: Array.from({ length: 400 }, (_, id) => ({ id: `${id}` })) }, '1200000 cells'],
  ])('is refused with the place and the cause: %#', (fields, message) => {
    expect(() => ward(fields)).toThrow(message);
  });

  it('takes a start that breaks a rule only as a roster to repair', () => {
    const start = { roster: { a: row('NE.....') } };
    expect(() => makeRequest(ward(), { start })).toThrow('options.start: employee "a" starts "E"');
    expect(makeRequest(ward({ changeCost: 1 }), { start }).problem).toMatchObject({
      published: start.roster,
    });
    expect(() => makeRequest(ward({ changeCost: 1 }), { start: { roster: { a: [] } } })).toThrow(
      'options.start.roster.a: has 0 days, not 7',
    );
  });
});

describe('the roster calendar', () => {
  it('counts a weekend that an end cuts short', () => {
    expect(rosterWeekends({ days: 14, startDate: '1969-12-28' })).toEqual([[0], [6, 7], [13]]);
  });

  it('keeps to the clock across a daylight-saving change', async () => {
    const dated = { startDate: '2027-03-27' };
    expect((await loadShiftTimes(ward({ ...dated, timeZone: 'Europe/Berlin' })))(0, SHIFTS[2])).toEqual({
      start: '2027-03-27T22:00:00+01:00',
      end: '2027-03-28T07:00:00+02:00',
    });
    expect((await loadShiftTimes(ward(dated)))(0, SHIFTS[2])?.end).toBe('2027-03-28T07:00:00');
    expect((await loadShiftTimes(ward()))(0, SHIFTS[2])).toBeNull();
  });
});

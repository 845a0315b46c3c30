import { rosterDaysOf } from '@primalq/problems';
import { readSheet, refusal } from '../../testing/files';

const SHIFTS = 'Shift,Start,End\nDay,07:00,15:00\nNight,23:00,07:00\n\n';
const WEEK = `Start,2027-03-22\nDays,7\n\nShift,Start,End,Required\nDay,07:00,15:00,1\nNight,23:00,07:00,1\n\n`;

it.each([
  'Shift,2027-03-22,2027-03-23,2027-03-24\nDay,2,2,1\nNight,1,,1',
  'Shift,Mon 01/03/2027,Tue 02/03/2027,Wed 03/03/2027\nDay,2,2,1\nNight,1,0,1',
  'Shift,1,2,3\nDay,2,2,1\nNight,1,0,1',
  'Date,Day,Night\n22 Mar 2027,2,1\n23 Mar 2027,2,0\n24 Mar 2027,1,1',
  'Day,Day shift,Night shift\n0,2,1\n1,2,0\n2,1,1',
  'Date,Shift,Required\n2027-03-22,Day,2\n,Night,1\n2027-03-23,Day,2\n,Night,0\n2027-03-24,Day,1\n,Night,1',
  'Days,3\n\nShift,Day,Needed\nDay,Mon-Tue,2\nDay,Wed,1\nNight,"Mon, Wed",1\nNight,Tue,0',
])('reads the same cover from %j', async (cover) => {
  const { problem, warnings } = await readSheet(`${SHIFTS}Name\nnurse-1\nnurse-2\n\n${cover}`);
  const required = { Day: [], Night: [] };
  for (const entry of problem.cover)
    for (const day of rosterDaysOf(problem, entry.day)) required[entry.shift][day] = entry.required;
  expect([problem.days, required, warnings]).toEqual([3, { Day: [2, 2, 1], Night: [1, 0, 1] }, []]);
});

it('reads shifts, contracts, rules and fairness', async () => {
  const { problem, warnings } = await readSheet(`
    Setting,Value
    Weeks,2
    Min rest,11
    Weekend,Fri; Sat

    Shift,Times,Paid hours,Not followed by,Required,Weekends,Under cost
    Day,7am-3pm,7.5,,2,1,50
    Night,22:00 - 06:00,,day,1,,

    Contract,Max hours per week,Max shifts,Min consecutive days off
    Part time,20,night: 0,2

    Employee,Skills,Contract,Min minutes,Max weekends,Max nights,Unavailable
    nurse-1,"senior, triage",part time,600,1,,3-4; Tue Day
    nurse-2,,,,,2,night

    Fairness,Shifts,Weight
    shifts,Night,4`);
  expect(warnings).toEqual(['hours per week are kept on average over the roster, not in each week']);
  expect(problem).toMatchObject({
    days: 14,
    weekend: ['friday', 'saturday'],
    rules: { minRestMinutes: 660 },
    shifts: [
      { id: 'Day', start: '07:00', end: '15:00', minutes: 450 },
      { id: 'Night', start: '22:00', end: '06:00', notFollowedBy: ['Day'] },
    ],
    cover: [
      { shift: 'Day', required: 2, underCost: 50 },
      { day: 'friday', required: 1 },
      { day: 'saturday', required: 1 },
      { shift: 'Night', required: 1 },
    ],
    contracts: [{ id: 'Part time', maxMinutes: 2400, maxShifts: { Night: 0 }, minConsecutiveDaysOff: 2 }],
    employees: [
      {
        id: 'nurse-1',
        skills: ['senior', 'triage'],
        contract: 'Part time',
        minMinutes: 600,
        maxWeekends: 1,
        unavailable: [2, 3, { day: 'tuesday', shift: 'Day' }],
      },
      {
        id: 'nurse-2',
        maxShifts: { Night: 2 },
        unavailable: expect.arrayContaining([{ day: 'sunday', shift: 'Night' }]),
      },
    ],
    fairness: [{ of: 'shifts', shifts: ['Night'], weight: 4 }],
  });
});

it('reads a grid of absences, fixed shifts and wishes', async () => {
  const { problem } = await readSheet(
    `${WEEK}Employee,Max shifts,22 Mar,23 Mar,24 Mar,25 Mar\nnurse-1,4,OFF,night,off?,Day?`,
  );
  expect(problem).toMatchObject({
    employees: [{ id: 'nurse-1', maxMinutes: 1920, unavailable: ['2027-03-22'] }],
    fixed: [{ employee: 'nurse-1', day: '2027-03-23', shift: 'Night' }],
    requests: [
      { day: '2027-03-24', want: 'off' },
      { day: '2027-03-25', shift: 'Day', want: 'on' },
    ],
  });
});

it('takes a shift under the title Availability for the only one that can be worked', async () => {
  const { problem } = await readSheet(`${WEEK}Availability\nEmployee,Mon,Tue,Wed\nnurse-1,yes,Day,no`);
  expect([problem.employees[0].unavailable, problem.fixed]).toEqual([
    [{ day: 'tuesday', shift: 'Night' }, 'wednesday'],
    undefined,
  ]);
});

it('reads requests, and leave that began before the roster', async () => {
  const { problem } = await readSheet(
    `${WEEK}Employee\nnurse-1\n\nLeave\nEmployee,From,To\nnurse-1,2027-03-15,2027-03-23\n\nEmployee,Day,Shift,Request,Weight\nNurse-1,Fri,Night,avoid,3\n,Sun,off,fixed,`,
  );
  expect(problem).toMatchObject({
    employees: [{ unavailable: ['2027-03-22', '2027-03-23'] }],
    requests: [{ employee: 'nurse-1', day: 'friday', shift: 'Night', want: 'off', weight: 3 }],
    fixed: [{ employee: 'nurse-1', day: 'sunday', shift: null }],
  });
});

it('takes names by days for people, not for the shifts of a staffing problem', async () => {
  const { problem } = await readSheet('Name,Mon,Tue,Wed\nnurse-1,off,,\n\nShift,Mon,Tue,Wed\nDay,1,1,1');
  expect(problem.employees).toEqual([{ id: 'nurse-1', unavailable: ['monday'] }]);
});

it('reads a published roster to repair', async () => {
  const { problem } = await readSheet(
    `Change cost,10\n${WEEK}Published roster\nEmployee,Mon,Tue,Wed,Thu,Fri,Sat,Sun\nnurse-1,Day,,off,night,,,`,
  );
  expect([problem.changeCost, problem.published, problem.fixed]).toEqual([
    10,
    { 'nurse-1': ['Day', null, null, 'Night', null, null, null] },
    undefined,
  ]);
});

it('reads two weeks of weekdays in order, and says what it assumes of shifts without times', async () => {
  const week = 'Mon,Tue,Wed,Thu,Fri,Sat,Sun';
  const { problem, warnings } = await readSheet(
    `Staff\nnurse-1\n\nShift,${week},${week}\nD,1,1,1,1,1,0,0,2,2,2,2,2,0,0`,
  );
  expect([problem.days, problem.cover[7], problem.shifts]).toEqual([
    14,
    { day: 7, shift: 'D', required: 2 },
    [{ id: 'D', minutes: 480 }],
  ]);
  expect(warnings).toEqual([expect.stringContaining('each counts as 8 hours')]);
});

it.each([
  [`${WEEK}Employee,Mon\nnurse-1,x`, 'row 9, column B ("Mon"): "x" could mean available or away'],
  [`${WEEK}Employee,Mon\nnurse-1,Nigth`, 'no shift "Nigth"; did you mean "Night"?'],
  [
    `${WEEK}Employee\nnurse-1\nnurse-1`,
    'row 10, column A ("Employee"): there is already an employee "nurse-1"',
  ],
  [`${WEEK}Employee\nnurse-1\n\nEmployee,Day\nnurse-1,Mon`, 'the row does not say what it asks'],
  [`${WEEK}Employee\nnurse-1\n\nShift,Required\nDay,2`, 'is for the same day, shift and skill as row 5'],
  [`Time zone,Europe/Pariss\n${WEEK}Employee\nnurse-1`, 'row 1, column B: no time zone "Europe/Pariss"'],
  ['Shift,Required\nDay,1\n\nEmployee\nnurse-1', 'nothing tells how long the roster is'],
])('refuses with the cause: %#', async (text, message) => {
  expect(await refusal(readSheet(text))).toContain(message);
});

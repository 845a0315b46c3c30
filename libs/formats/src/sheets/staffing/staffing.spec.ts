import { periodsOf } from '@primalq/problems';
import { readSheet, refusal } from '../../testing/files';

async function summaryOf(text) {
  const { problem } = await readSheet(text);
  const shifts = problem.shifts.map((shift) => [
    shift.id,
    periodsOf(shift, problem.demand.length).join(''),
    shift.cost,
  ]);
  return { demand: problem.demand, shifts };
}

it.each([
  'Period,Demand\n0,2\n1,3\n2,1\n\nShift,Start,Length,Cost\nearly,0,2,30\nlate,1,2,34',
  'Shift,Start,Last,Cost\nearly,1,2,30\nlate,2,3,34\nPeriod,Required\n1,2\n2,3\n3,1',
  'Period,Demand\n1,2\n2,3\n3,1\n\nShift,Start,End,Cost\nearly,1,3,30\nlate,2,4,34',
  'Hour,Staff needed\n8,2\n9,3\n10,1\n\nShift,Start,End,Cost\nearly,8,10,30\nlate,9,11,34',
  'Time,Demand\n23:30,2\n00:00,3\n00:30,1\n\nShift,Start,Hours,Cost\nearly,11:30 pm,1,30\nlate,midnight,1,34',
  'Period,Demand\n06:00-10:00,2\n10:00-12:00,3\n12:00-18:00,1\n\nShift,Periods,Cost\nearly,06:00-12:00,30\nlate,10:00-18:00,34',
  'Day,Demand\nMon,2\nTue,3\nWed,1\n\nShift,Days,Cost\nearly,Monday-Tue,30\nlate,"tue, wed",34',
  'Period,Demand,,Shift,Start,Length,Cost\n0,2,,early,0,2,30\n1,3,,late,1,2,34\n2,1',
  'Period,Demand,Shift,Start,Length,Cost\n0,2,early,0,2,30\n1,3,late,1,2,34\n2,1',
  'Shift,Cost,08:00,09:00,10:00\nearly,30,x,x,\nlate,34,,x,x\nDemand,,2,3,1',
  'Shift,1,2,3,Cost,Notes\nearly,1,1,0,30,ok\nlate,0,1,1,34,ok\nRequired,2,3,1,,',
  'Period,Demand,early,late\nam,2,1,0\nnoon,3,1,1\npm,1,0,1\nCost,,30,34',
  'Hour,8,9,10\nDemand,2,3,1\n\nShift,Start,End,Cost\nearly,8,10,30\nlate,9,11,34',
  'Day,Demand\nMon,2\nTue,3\nWed,1\n\nShift,Mon,Tue,Wed,Cost\nearly,x,x,,30\nlate,,x,x,34',
])('reads the same problem from %j', async (text) => {
  expect(await summaryOf(text)).toEqual({
    demand: [2, 3, 1],
    shifts: [
      ['early', '01', 30],
      ['late', '12', 34],
    ],
  });
});

it('wraps a night shift round a whole day', async () => {
  const { problem } = await readSheet(
    'Shortage cost,50\nTime,Demand\n00:00,1\n08:00,3\n16:00,2\n\nShift,Start,End,Min,Max\nlong night,16:00,08:00,1,4',
  );
  expect(problem).toEqual({
    kind: 'staffing',
    demand: [1, 3, 2],
    cyclic: true,
    shortageCost: 50,
    shifts: [{ id: 'long night', start: 2, length: 2, min: 1, max: 4 }],
  });
});

it('offers a shift on each day of the demand', async () => {
  expect(
    await summaryOf('Day,Hour,Demand\nMon,9,1\n,10,2\nTue,9,3\n,10,4\n\nShift,Start,End\nday,9,11'),
  ).toEqual({
    demand: [1, 2, 3, 4],
    shifts: [
      ['Mon day', '01', undefined],
      ['Tue day', '23', undefined],
    ],
  });
});

it('makes a shift for each start from a shift length', async () => {
  const { shifts } = await summaryOf(
    'Shift length,5\nDay,Mon,Tue,Wed,Thu,Fri,Sat,Sun\nDemand,17,13,15,19,14,16,11',
  );
  expect(shifts.map(([id, periods]) => `${id} ${periods}`)).toEqual([
    'Mon 01234',
    'Tue 12345',
    'Wed 23456',
    'Thu 34560',
    'Fri 45601',
    'Sat 56012',
    'Sun 60123',
  ]);
});

it('says how it takes a numbered end, and a period that is partly covered', async () => {
  const numbered = await readSheet('Period,Demand\n1,2\n2,3\n\nShift,Start,End\na,1,2');
  expect([numbered.problem.shifts[0].length, numbered.warnings]).toEqual([
    2,
    [expect.stringContaining('work through its end period')],
  ]);
  const partial = await readSheet('Time,Demand\n08:00,2\n09:00,3\n\nShift,Start,End\na,08:30,10:00');
  expect([partial.problem.shifts[0], partial.warnings]).toEqual([
    { id: 'a', start: 1, length: 1 },
    [expect.stringContaining('only part of the period at 08:00')],
  ]);
});

it.each([
  [
    'Period,Demand\n0,2.5\n\nShift,Start,Length\na,0,1',
    'row 2, column B ("Demand"): expected a whole number',
  ],
  ['Period,Demand\n1,2\n\nShift,Start,Length\na,0,1', 'row 5, column B ("Start"): no period "0"'],
  ['Period,Demand\n0,2\n1,1\n\nShift,Start,Length\na,1,2', 'the shift runs past the last period'],
  [
    'Time,Demand\n08:00,2\n08:30,1\n\nShift,Start,Length\na,08:00,1',
    '"1" could be hours or periods of 30 minutes',
  ],
  [
    'Period,Demand\n0,2\n\nShift,Start,Length,Min,Max\na,0,1,3,2',
    'row 5, column D ("Min"): 3 is more than its max of 2',
  ],
  ['Period,Demand\n0,2', 'there are no shifts'],
])('refuses %j', async (text, message) => {
  expect(await refusal(readSheet(text))).toContain(message);
});

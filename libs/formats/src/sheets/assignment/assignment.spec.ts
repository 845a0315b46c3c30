import { readSheet, refusal } from '../../testing/files';

const PROBLEM = {
  kind: 'assignment',
  agents: [
    { id: 'north', capacity: 8 },
    { id: 'south', capacity: 6 },
  ],
  tasks: [
    {
      id: 'boiler',
      options: [
        { agent: 'north', cost: 90, load: 2 },
        { agent: 'south', cost: 110, load: 2 },
      ],
    },
    { id: 'leak', options: [{ agent: 'south', cost: 60.5, load: 3 }] },
  ],
};

it.each([
  'Task,Agent,Cost,Load,Capacity\nboiler,north,90,2,8\n,south,110,2,6\nleak,South,60.5,3,',
  'Worker,Capacity\nnorth,8\nsouth,6\n\nJob,Worker,Cost,Hours\nboiler,north,90,2\nboiler,south,110,2\nleak,south,60.5,3',
  'Task,north,south,Hours\nboiler,90,110,2\nleak,x,60.5,3\nCapacity,8,6,',
  'Agent,boiler,leak,Capacity\nnorth,90,,8\nsouth,110,60.5,6\nLoad,2,3,',
  ',boiler,leak,Capacity\nnorth,90,-,8\nsouth,110,60.5,6\nLoad,2,3,',
  'Task \\ Agent,north,south,Total\nboiler,90,110,200\nleak,n/a,60.5,60.5\n\nAgent,Capacity\nnorth,8\nsouth,6\n\nTask,Load\nboiler,2\nleak,3',
  'Costs\n,north,south\nboiler,90,110\nleak,,60.5\n\nHours needed\n,north,south\nboiler,2,2\nleak,,3\nCapacity,8,6',
  'Hours,north,south\nboiler,2,2\nleak,,3\nCapacity,8,6\n\nCost,north,south\nboiler,90,110\nleak,,60.5\nCapacity,8,6',
])('reads the same problem from %j', async (text) => {
  expect((await readSheet(text)).problem).toEqual(PROBLEM);
});

it.each([
  'Task,Agent,Profit\na,x,1\na,y,2',
  'Scores\nTask,p,q\na,1,2',
  'Objective,maximise\nTask,p,q\na,1,2',
])('maximises %j', async (text) => {
  expect((await readSheet(text)).problem.sense).toBe('max');
});

it('lets a task be left out at a cost', async () => {
  expect(
    (await readSheet('Task,p,q,Unassigned cost\na,1,2,7\nb,3,4,')).problem.tasks.map(
      (task) => task.unassignedCost,
    ),
  ).toEqual([7, undefined]);
});

it('says what it assumes of a bare table', async () => {
  const { problem, warnings } = await readSheet(',p,q,Remarks\na,1,2,fine\nb,3,4,fine');
  expect(problem.agents).toEqual([{ id: 'p' }, { id: 'q' }]);
  expect(warnings).toEqual([
    expect.stringContaining('the rows are taken as tasks'),
    expect.stringContaining('row 1, column D: the column "Remarks" is not one of'),
  ]);
  expect((await readSheet('Task,p,q\na,1,2\nb,3,4\nc,5,6')).warnings).toEqual([
    expect.stringContaining('no agent has a capacity'),
  ]);
});

it.each([
  ['Task,Agent,Cost\na,p,1\na,p,2', 'row 3, column C ("Cost"): "a" already has a cost for "p"'],
  ['Task,Agent,Cost,Capacity\na,p,1,2\nb,p,2,3', 'row 3, column D ("Capacity"): an earlier row gives 2'],
  ['Task,Agent,Cost\na,p,', 'row 2, column C ("Cost"): the cost is missing'],
  ['Task,p,q\na,1,2\nb,cheap,4', 'row 3, column B ("p"): expected a number, found "cheap"'],
  ['Task,p,q\na,1,2\nb,cheap,dear', 'row 3, column B ("p"): expected a number, found "cheap"'],
  [',p,q\nTotal,1,2', 'there are no costs'],
  ['Task,Duraton,Due\na,1,2', 'a task list needs a column "Duration"'],
])('refuses %j', async (text, message) => {
  expect(await refusal(readSheet(text))).toContain(message);
});

import { readSheet, refusal } from '../../testing/files';

const tasksOf = async (text) => (await readSheet(text)).problem.tasks;

it('reads Task, Duration, Resource, After', async () => {
  const { problem, warnings } = await readSheet(`
    Task,Duration,Resource,After
    cut,3,saw,
    "drill, ream",2,Drill,-
    __proto__,0,none,none
    fit,4,"SAW, drill","Cut; drill, ream"
    pack,1,,cut and __proto__,fit`);
  expect(problem).toEqual({
    kind: 'tasks',
    resources: [{ id: 'saw' }, { id: 'Drill' }],
    tasks: [
      { id: 'cut', duration: 3, uses: { saw: 1 } },
      { id: 'drill, ream', duration: 2, uses: { Drill: 1 } },
      { id: '__proto__', duration: 0 },
      { id: 'fit', duration: 4, uses: { saw: 1, Drill: 1 }, after: ['cut', 'drill, ream'] },
      { id: 'pack', duration: 1, after: ['cut', '__proto__', 'fit'] },
    ],
  });
  expect(warnings).toEqual([]);
});

it("reads a project planner's export, with its numbers, link types and lags", async () => {
  expect(
    await tasksOf(`
      ID,Task Name,Duration,Predecessors
      1,Dig,4 days,
      2,Pour,2 days,1FS+3 days
      3,Drain,1 day,"1SS+1,2FF"
      4,Cure,1 wk,2 + 0..2`),
  ).toEqual([
    { id: 'Dig', duration: 4 },
    { id: 'Pour', duration: 2, after: [{ task: 'Dig', minLag: 3 }] },
    {
      id: 'Drain',
      duration: 1,
      after: [
        { task: 'Dig', minLag: -3 },
        { task: 'Pour', minLag: -1 },
      ],
    },
    { id: 'Cure', duration: 7, after: [{ task: 'Pour', maxLag: 2 }] },
  ]);
});

it('chains the steps of a job, and takes a repeated step for another machine', async () => {
  expect(
    await tasksOf(`
      Job,Operation,Machine,Processing time
      A,20,mill,2
      ,10,saw,3
      B,10,saw,4
      B,10,mill,5`),
  ).toEqual([
    { id: 'A/20', duration: 2, uses: { mill: 1 }, after: ['A/10'] },
    { id: 'A/10', duration: 3, uses: { saw: 1 } },
    {
      id: 'B/10',
      modes: [
        { duration: 4, uses: { saw: 1 } },
        { duration: 5, uses: { mill: 1 } },
      ],
    },
  ]);
  expect((await tasksOf('Job,Machine,Time\nA,saw,1\nA,mill,2')).map(({ id, after }) => [id, after])).toEqual([
    ['A/1', undefined],
    ['A/2', ['A/1']],
  ]);
  expect((await tasksOf('Job,Time,Due\nA,1,4\nB,2,3')).map(({ id }) => id)).toEqual(['A', 'B']);
});

it('reads amounts, alternatives, modes, budgets, windows and setups', async () => {
  const { problem } = await readSheet(`
    Objective: weighted tardiness
    Task,Mode,Duration,Resource,Cash,Family,Due,Weight
    cut,slow,5,saw or laser,,oak,9,2
    ,fast,2,crew x2,300,,,
    fit,,1,2 x crew + saw,,Pine,,

    Resources
    Resource,Capacity,Budget,Unavailable
    saw,1,,8-12; 20 to 22
    laser,1,,
    crew,3,,
    cash,,500,

    Resource,From,To,Setup
    saw,Oak,pine,3`);
  expect(problem).toEqual({
    kind: 'tasks',
    objective: 'weightedTardiness',
    resources: [
      {
        id: 'saw',
        capacity: 1,
        unavailable: [
          [8, 12],
          [20, 22],
        ],
        setups: [{ from: 'oak', to: 'Pine', duration: 3 }],
      },
      { id: 'laser', capacity: 1 },
      { id: 'crew', capacity: 3 },
      { id: 'cash', capacity: 500, renewable: false },
    ],
    tasks: [
      {
        id: 'cut',
        modes: [
          { duration: 5, uses: { saw: 1 } },
          { duration: 5, uses: { laser: 1 } },
          { duration: 2, uses: { cash: 300, crew: 2 } },
        ],
        due: 9,
        weight: 2,
        family: 'oak',
      },
      { id: 'fit', duration: 1, uses: { crew: 2, saw: 1 }, family: 'Pine' },
    ],
  });
});

it('counts in minutes where hours are not whole, and says so', async () => {
  const { problem, warnings } = await readSheet('Task,Hours,Deadline\ncut,1.5,4\nfit,0:45,\nsand,1h 5m,');
  expect(problem.tasks).toEqual([
    { id: 'cut', duration: 90, deadline: 240 },
    { id: 'fit', duration: 45 },
    { id: 'sand', duration: 65 },
  ]);
  expect(warnings).toEqual([
    'row 2, column B ("Hours"): is no whole number of hours, so the answer counts time in minutes',
  ]);
});

it('counts elapsed hours and calendar days across a change of the clocks', async () => {
  const sheet = (unit) =>
    `Start,2027-03-27\nTime zone,Europe/Berlin\nTask,Duration (${unit}),Release,Deadline\ncut,1,28 Mar,2027-03-29`;
  expect(await tasksOf(sheet('h'))).toEqual([{ id: 'cut', duration: 1, release: 24, deadline: 71 }]);
  expect(await tasksOf(sheet('days'))).toEqual([{ id: 'cut', duration: 1, release: 1, deadline: 3 }]);
});

it('warns that the makespan takes no notice of due dates', async () => {
  expect((await readSheet('Task,Duration,Due\ncut,3,2')).warnings).toEqual([
    expect.stringContaining('due dates do not count in the makespan'),
  ]);
});

it.each([
  [
    'Task,Duration,After\ncut,3,\nfit,2,cutt',
    'row 3, column C ("After"): no task "cutt"; did you mean "cut"?',
  ],
  ['Task,Duration\ncut,3\ncut,2', 'row 3, column A ("Task"): "cut" is already the task of row 2'],
  ['Task,Duration\ncut,1.5', 'row 2, column B ("Duration"): "1.5" is not a whole number; name the unit'],
  ['Task,Duration\ncut,-1', 'expected a duration of 0 or more'],
  ['Task,Duration\ncut,2 h\nfit,30 min\nsand,5', 'row 4, column B ("Duration"): "5" has no unit'],
  ['Task,Duration,Resource\ncut,1,crew: 2', 'uses 2 of "crew"; give its capacity'],
  ['Task,Days,Due\ncut,1,2027-03-04', 'row 2, column C ("Due"): a date needs the start of the plan'],
  ['Start,2027-03-01 08:00\nTask,Duration\ncut,1', 'durations need a unit'],
])('refuses %j', async (text, message) => {
  expect(await refusal(readSheet(text))).toContain(message);
});

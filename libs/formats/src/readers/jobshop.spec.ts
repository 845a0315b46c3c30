import { InputError, validateProblem } from '@primalq/problems';
import fc from 'fast-check';
import { looksLikeFlexible, readFlexible } from './flexible';
import { looksLikeJobShop, readJobShop } from './jobshop';
import { looksLikePsplib, readPsplib } from './psplib';

const JSPLIB = '# two jobs\n2 3\n0 5 2 7 1 4\n1 3 0 0 2 9\n';
const TAILLARD = `Nb of jobs, Nb of Machines, Time seed, Machine seed, Upper bound, Lower bound
  2 3 840612802 398197754 21 16
Times
 5 7 4
 3 0 9
Machines
 1 3 2
 2 1 3
`;
const FLEXIBLE = '2\t3\t1.33\r\n2 2 1 5 3 4 1 2 6\r\n1 1 3 8\r\n\r\n';
const PSPLIB = `****************
projects                      :  1
jobs (incl. supersource/sink ):  4
RESOURCES
  - renewable                 :  1   R
****************
PROJECT INFORMATION:
pronr.  #jobs rel.date duedate tardcost  MPM-Time
    1      2      0       17        9       17
****************
PRECEDENCE RELATIONS:
jobnr.    #modes  #successors   successors
   1        1          2           2   3
   2        2          1           4
   3        1          1           4
   4        1          0
****************
REQUESTS/DURATIONS:
jobnr. mode duration  R 1  N 1
----------------
  1      1     0       0    0
  2      1     3       4    7
         2     5       2    0
  3      1     2       3    1
  4      1     0       0    0
****************
RESOURCEAVAILABILITIES:
  R 1  N 1
    5    7
****************
`;

describe('job-shop files', () => {
  it('reads JSPLIB as chains of tasks', () => {
    const { resources, tasks } = readJobShop(JSPLIB);
    expect(resources).toEqual([{ id: 'M0' }, { id: 'M1' }, { id: 'M2' }]);
    expect(tasks).toHaveLength(6);
    expect(tasks.slice(2, 4)).toEqual([
      { id: 'J1-O3', duration: 4, uses: { M1: 1 }, after: ['J1-O2'] },
      { id: 'J2-O1', duration: 3, uses: { M1: 1 } },
    ]);
  });

  it("reads Taillard's layout, with or without its headings", () => {
    const renumbered = JSON.stringify(readJobShop(JSPLIB)).replace(/M(\d)/g, (_, at) => `M${Number(at) + 1}`);
    expect(readJobShop(TAILLARD)).toEqual(JSON.parse(renumbered));
    expect(readJobShop('2 3\n5 7 4\n3 0 9\n1 3 2\n2 1 3')).toEqual(JSON.parse(renumbered));
  });

  it('reads jobs of different lengths, closed or not', () => {
    expect(readJobShop('2 2\n0 5\n1 3 0 4 -1 -1').tasks.map(({ id }) => id)).toEqual([
      'J1-O1',
      'J2-O1',
      'J2-O2',
    ]);
  });
});

it('reads a flexible shop with a mode for each machine', () => {
  expect(readFlexible(FLEXIBLE).tasks).toEqual([
    {
      id: 'J1-O1',
      modes: [
        { duration: 5, uses: { M1: 1 } },
        { duration: 4, uses: { M3: 1 } },
      ],
    },
    { id: 'J1-O2', duration: 6, uses: { M2: 1 }, after: ['J1-O1'] },
    { id: 'J2-O1', duration: 8, uses: { M3: 1 } },
  ]);
});

it('reads a project with modes and a budget', () => {
  const { resources, tasks } = readPsplib(PSPLIB);
  expect(resources).toEqual([
    { id: 'R1', capacity: 5 },
    { id: 'N1', capacity: 7, renewable: false },
  ]);
  expect(tasks[1]).toEqual({
    id: '2',
    modes: [
      { duration: 3, uses: { R1: 4, N1: 7 } },
      { duration: 5, uses: { R1: 2 } },
    ],
    after: ['1'],
  });
  expect(tasks[3].after).toEqual(['2', '3']);
});

it('tells the formats apart', () => {
  const verdicts = (text: string) =>
    [looksLikeJobShop, looksLikeFlexible, looksLikePsplib].map((is) => is(text));
  expect(verdicts(JSPLIB)).toEqual([true, false, false]);
  expect(verdicts(TAILLARD)).toEqual([true, false, false]);
  expect(verdicts(FLEXIBLE)).toEqual([false, true, false]);
  expect(verdicts(PSPLIB)).toEqual([false, false, true]);
  expect(verdicts('{"kind": "tasks"}')).toEqual([false, false, false]);
  expect(verdicts('')).toEqual([false, false, false]);
});

it.each([
  [readJobShop, '2 2\n0 5 2 7\n1 1 0 1', 'line 2: a machine, counted from 0, must be at most 1, not 2'],
  [readJobShop, '2 2\n0 5 1 7\n1 1 0', 'line 3: the line ends before the duration of operation 2'],
  [readJobShop, '2 2\n\n0 5 1 x', 'line 3: the duration of operation 2 must be a whole number, not "x"'],
  [readJobShop, '3 2\n0 5 1 7\n', 'line 2: the file ends before job 2 of 3'],
  [readJobShop, '999999999 2\n', 'line 1: the number of jobs must be at most 200000'],
  [readJobShop, TAILLARD + TAILLARD, 'line 9: there is more text after the last of 2 jobs'],
  [
    readFlexible,
    '1 2\n1 1 0 4',
    'line 2: a machine of operation 1, counted from 1, must be at least 1, not 0',
  ],
  [readFlexible, '1 2\n1 1 1 4 9', "line 2: the line goes on after the job's 1 operations"],
  [
    readPsplib,
    PSPLIB.replace('2   3\n', '2   9\n'),
    'line 13: a successor of job 1 must be at most 4, not 9',
  ],
  [readPsplib, PSPLIB.replace('         2     5       2    0\n', ''), 'line 23: expected mode 2, not 3'],
])('gives the line and the cause of a fault (%#)', (read, text, message) => {
  expect(() => read(text)).toThrow(message);
});

it.each([
  ['JSPLIB', readJobShop, JSPLIB],
  ['Taillard', readJobShop, TAILLARD],
  ['FJSPLIB', readFlexible, FLEXIBLE],
  ['PSPLIB', readPsplib, PSPLIB],
])('answers any damage to a %s file with a problem or an InputError', (_name, read, original) => {
  const insertion = fc.constantFrom('', ' ', '\n', '0', '7', '-1', '1.5', 'x', '#', '99999999999999999999');
  const edits = fc.array(fc.tuple(fc.nat(original.length), fc.nat(6), insertion), {
    minLength: 1,
    maxLength: 4,
  });
  const outcomes = new Set<string>();
  fc.assert(
    fc.property(edits, (changes) => {
      const text = changes.reduce(
        (now, [at, cut, put]) => now.slice(0, at) + put + now.slice(at + cut),
        original,
      );
      for (const looksLike of [looksLikeJobShop, looksLikeFlexible, looksLikePsplib]) looksLike(text);
      try {
        outcomes.add(validateProblem(read(text)).kind);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        outcomes.add('refused');
      }
    }),
    { seed: 1, numRuns: 1000 },
  );
  expect([...outcomes].sort()).toEqual(['refused', 'tasks']);
});

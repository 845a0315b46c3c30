import { DEFAULT_LIMITS } from '@primalq/problems';
import { read, refusal } from '../testing/files';

const mps = (rest, rows = ' L cap') =>
  `NAME t\nROWS\n N cost\n${rows}\nCOLUMNS\n x cost 1 cap 2\n${rest}\nENDATA\n`;
const INTEGER = " M 'MARKER' 'INTORG'\n y cap 1\n M 'MARKER' 'INTEND'";

it('keeps every digit, and takes the objective row of RHS for minus the constant', async () => {
  const { problem, warnings } = await read(
    `OBJSENSE\n MAX\n${mps(' y cap 0.1D1 cost 0.12345678901234567890\nRHS\n B cap 9007199254740993 cost -2.5').slice(7)}`,
  );
  expect(problem).toEqual({
    kind: 'linear',
    sense: 'max',
    variables: ['x', 'y'].map((id) => ({ id, type: 'continuous' })),
    objective: { x: 1, y: '0.12345678901234567890' },
    offset: 2.5,
    constraints: [{ id: 'cap', terms: { x: 2, y: 1 }, max: '9007199254740993' }],
  });
  expect(warnings).toEqual([]);
});

it.each([
  ['G', 0.2, { min: 0.1, max: 0.3 }],
  ['G', -0.2, { min: 0.1, max: 0.3 }],
  ['L', 0.3, { min: -0.2, max: 0.1 }],
  ['L', -0.3, { min: -0.2, max: 0.1 }],
  ['E', 0.2, { min: 0.1, max: 0.3 }],
  ['E', -0.3, { min: -0.2, max: 0.1 }],
  ['E', 0, { equal: 0.1 }],
  ['E', '1e30', { min: 0.1 }],
])('gives a %s row with a range of %s its exact sides', async (type, range, sides) => {
  const { problem } = await read(mps(`RHS\n cap 0.1\nRANGES\n R cap ${range}`, ` ${type} cap`));
  expect(problem.constraints).toEqual([{ id: 'cap', terms: { x: 2 }, ...sides }]);
});

it.each([
  ['UP B x 4', { max: 4 }],
  ['UP x 4', { max: 4 }],
  ['UP B x -4', { min: null, max: -4 }],
  ['UP B x -4\n LO B x -9', { min: -9, max: -4 }],
  ['UP B x 1e30', {}],
  ['LO B x -Inf', { min: null }],
  ['FX B x 2.5', { min: 2.5, max: 2.5 }],
  ['FR B x', { min: null }],
  ['MI x', { min: null }],
  ['PL B x', {}],
  ['BV B x', { type: 'binary' }],
  ['BV x 1', { type: 'binary' }],
  ['LI B x 2', { type: 'integer', min: 2 }],
  ['UI B x 7', { type: 'integer', max: 7 }],
  ['SC B x 7\n LO B x 2', { min: 2, max: 7, semi: true }],
  ['SI B x 7', { type: 'integer', max: 7, semi: true }],
  ['UP B x 4\n UP C x 9', { max: 4 }],
])('reads the bound %j', async (bound, expected) => {
  const { problem } = await read(mps(`BOUNDS\n ${bound}`));
  expect(problem.variables).toEqual([{ id: 'x', type: 'continuous', ...expected }]);
});

it('takes a marked column for binary until it has a bound', async () => {
  expect((await read(mps(INTEGER))).problem.variables[1]).toEqual({ id: 'y', type: 'binary' });
  expect((await read(mps(`${INTEGER}\nBOUNDS\n LO B y 0`))).problem.variables[1]).toEqual({
    id: 'y',
    type: 'integer',
  });
});

it('reads fixed MPS, whose names may hold spaces', async () => {
  const lines = [
    'ROWS',
    ' N  COST',
    ' G  ROW 1',
    'COLUMNS',
    '    COL 1     COST               1.5   ROW 1               2.',
    'RHS',
    '              ROW 1               3.',
    'ENDATA',
  ];
  expect((await read(lines.join('\r\n'))).problem.constraints).toEqual([
    { id: 'ROW 1', terms: { 'COL 1': 2 }, min: 3 },
  ]);
});

it('takes any name, also one of a section or of a property', async () => {
  const { problem } = await read(mps('RHS cap 3\n __proto__ cap 4\n constructor cap 5 $ a comment'));
  expect(Object.entries(problem.constraints[0].terms)).toEqual([
    ['x', 2],
    ['RHS', 3],
    ['__proto__', 4],
    ['constructor', 5],
  ]);
});

it('warns of what it leaves out', async () => {
  const { problem, warnings } = await read(mps(' x cap 7 cpa 1', ' L cap\n N other'));
  expect(problem.constraints).toEqual([{ id: 'cap', terms: { x: 2 }, max: 0 }]);
  expect(warnings).toEqual([
    'line 5: row "other" is a second N row, and is left out',
    'line 8: column "x" is in row "cap" twice; the first value counts',
    'line 8: ROWS has no row "cpa", so its entry is left out',
  ]);
});

it.each([
  [mps('QUADOBJ\n x x 2'), 'line 8: QUADOBJ: quadratic objectives are not supported'],
  [mps('QCMATRIX cap\n x x 2'), 'quadratic constraints are not supported'],
  [mps('SOS\n S1 SOS s 1'), 'special ordered sets (SOS) are not supported'],
  [mps(" S1 s 'MARKER' 'SOSORG'"), 'special ordered sets (SOS) are not supported'],
  [mps('INDICATORS\n IF cap x 1'), 'indicator constraints are not supported'],
  [mps('BOUNDS\n SC B x 1e30'), 'semi-continuous variables without finite bounds are not supported'],
  [mps(' y cap 1,5'), 'line 7: expected a number, found "1,5"'],
  [mps(' y cap 1e999999999'), 'line 7: "1e999999999" is past the limit'],
  [mps(' y cap'), 'line 7: expected a row and a value, found only "cap"'],
  [mps('BONDS'), 'line 7: no section "BONDS"; did you mean "BOUNDS"?'],
  [mps('BOUNDS\n XX B x 1'), 'line 8: no bound type "XX"'],
  [mps('BOUNDS\n UP B x'), 'line 8: the UP bound of "x" has no value'],
  [mps('', ' L cap\n G cap'), 'line 5: there is already a row "cap"'],
  [mps('').replace('ENDATA', ''), 'ends without ENDATA'],
])('refuses with the cause: %#', async (text, message) => {
  expect(await refusal(read(text, 'a.mps'))).toContain(message);
});

it('stops at the limit of variables', async () => {
  const reading = read(mps(' y cap 1\n z cap 1'), 'a.mps', { ...DEFAULT_LIMITS, variables: 2 });
  expect(await refusal(reading)).toBe('line 8: there are more variables than the limit of 2');
});

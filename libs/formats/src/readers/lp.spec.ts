import { read, refusal } from '../testing/files';

const lp = (rest) => `Minimize\n obj: x\nSubject To\n${rest}\nEnd\n`;

it('reads a model with every section', async () => {
  const { problem, warnings } = await read(
    `\\ a comment
    MAXIMISE profit: 3x + 2.5e1 y[1,2] - z + 0.1 + 0.2 - - w
    s.t.
      hours: 2 x + x - 0.30000000000000000001 y[1,2]
        + 1 =< 9007199254740994  \\ goes on
      -2 <= x - z <= 5
      3 * z = 6
    Bounds
      -inf <= x <= 4
      z free
      2 <= w
      w <= 8
    Generals x
    Binaries y[1,2]
    Semi-continuous w
    End`.replace(/^ {4}/gm, ''),
  );
  expect(problem).toEqual({
    kind: 'linear',
    sense: 'max',
    variables: [
      { id: 'x', type: 'integer', min: null, max: 4 },
      { id: 'y[1,2]', type: 'binary' },
      { id: 'z', type: 'continuous', min: null },
      { id: 'w', type: 'continuous', min: 2, max: 8, semi: true },
    ],
    objective: { x: 3, 'y[1,2]': 25, z: -1, w: 1 },
    offset: 0.3,
    constraints: [
      { id: 'hours', terms: { x: 3, 'y[1,2]': '-0.30000000000000000001' }, max: '9007199254740993' },
      { terms: { x: 1, z: -1 }, min: -2, max: 5 },
      { terms: { z: 3 }, equal: 6 },
    ],
  });
  expect(warnings).toEqual([]);
});

it('reads a model on one line, and an empty objective', async () => {
  const { problem } = await read('Minimize obj: Subject To a: x >= 1 b: x <= 3 End', 'a.lp');
  expect(problem.constraints).toEqual([
    { id: 'a', terms: { x: 1 }, min: 1 },
    { id: 'b', terms: { x: 1 }, max: 3 },
  ]);
});

it('takes a keyword for a variable or a label where only that makes sense', async () => {
  const { problem } = await read(lp(' end: 2 bin + st >= 1\nBounds\n bin <= 3\nGenerals\n bin\n st'));
  expect(problem.constraints).toEqual([{ id: 'end', terms: { bin: 2, st: 1 }, min: 1 }]);
  expect(problem.variables.slice(1)).toEqual([
    { id: 'bin', type: 'integer', max: 3 },
    { id: 'st', type: 'integer' },
  ]);
});

it('warns of a file without End', async () => {
  expect((await read('min\n x\nst\n x >= 1\n')).warnings).toEqual([
    'line 4: there is no End, so the file may have been cut short',
  ]);
});

it.each([
  ['Minimize\n x + [ x^2 ] / 2\nEnd', 'line 2: quadratic terms are not supported'],
  [lp(' c: x * y <= 1'), 'line 4: quadratic terms are not supported'],
  [lp(' c: y = 1 -> x >= 2'), 'line 4: indicator constraints are not supported'],
  [lp('SOS\n s1: S1:: x:1 y:2'), 'special ordered sets (SOS) are not supported'],
  [lp('General Constraints\n g: y = MAX ( x , 3 )'), 'general constraints are not supported'],
  ['Minimize multi-objectives\n a: Priority=1\n x\nEnd', 'multiple objectives are not supported'],
  ['max: 3x + 2y;\nc1: x + y <= 4;', 'the format of lp_solve'],
  ['Subject To\n x >= 1\nEnd', 'line 1: expected Minimize or Maximize, found "Subject"'],
  [lp(' c: x y <= 1'), 'line 4: expected +, -, <=, >= or =, found "y"'],
  [lp(' c: x + <= 1'), 'line 4: expected a number or a variable, found "<="'],
  [lp(' c: x >= 2 y\n - x <= 3'), 'line 4: expected a new line, since the right-hand side is one number'],
  [lp(' c: 1 <= x >= 3'), 'line 4: the two comparisons must both be <= or both be >='],
  [lp('Bounds\n x <= y'), 'line 5: expected a number, found "y"'],
])('refuses with the cause: %#', async (text, message) => {
  expect(await refusal(read(text, 'a.lp'))).toContain(message);
});

import { DEFAULT_LIMITS } from '@primalq/problems';
import { example, read, refusal } from '../testing/files';
import { styled, workbook } from '../testing/workbook';

const HEADER = ['Task', 'Duration'];
const ONE_TASK = { rows: [HEADER, ['cut', 3]] };

it.each([
  [false, 46447],
  [true, 44985],
])('reads dates and times by their format (1904: %s)', async (date1904, serial) => {
  const rows = [
    ['Task', 'Duration', 'Release', 'Weight'],
    ['cut', styled(1.5, 'elapsed'), styled(serial + 0.25, 'date'), styled(2.5, 'money')],
    ['fit', styled(0.0625, 'time'), styled(serial + 1, 'date')],
  ];
  const { problem } = await read(workbook([{ rows }], { date1904 }));
  expect(problem.calendar).toEqual({ origin: '2027-03-01T06:00', unit: 'minute' });
  expect(problem.tasks).toEqual([
    { id: 'cut', duration: 2160, release: 0, weight: 2.5 },
    { id: 'fit', duration: 90, release: 1080 },
  ]);
});

it('reads rich text without its phonetic guide, and a formula as the value that the user sees', async () => {
  const strings = ['<r><t>cut </t></r><r><t>oak_x0021_</t></r><rPh><t>guide</t></rPh>'];
  const rows = [
    [...HEADER, 'Weight'],
    [{ attributes: 't="s"', xml: '<v>0</v>' }, 3, { xml: '<f>0.1+0.2</f><v>0.30000000000000004</v>' }],
  ];
  expect((await read(workbook([{ rows }], { strings }))).problem.tasks).toEqual([
    { id: 'cut oak!', duration: 3, weight: 0.3 },
  ]);
});

it('repeats a merged cell down its rows, and takes a merged title for a title', async () => {
  const rows = [['Week 12'], [...HEADER, 'Resource'], ['cut', 3, 'saw'], ['trim', 2]];
  const { problem } = await read(workbook([{ rows, merged: ['A1:C1', 'C3:C4'] }]));
  expect(problem.tasks.map(({ uses }) => uses)).toEqual([{ saw: 1 }, { saw: 1 }]);
});

it('leaves out hidden sheets and notes, and says so', async () => {
  const { problem, warnings } = await read(
    workbook([
      { name: 'Notes', rows: [['Read me']] },
      ONE_TASK,
      { name: 'Old', state: 'hidden', ...ONE_TASK },
    ]),
  );
  expect(problem.tasks).toHaveLength(1);
  expect(warnings).toEqual([
    'sheet "Old": is hidden, and is left out',
    'sheet "Notes": has no header that is known, and is left out',
  ]);
});

it.each([
  [{ attributes: 't="e"', xml: '<v>#DIV/0!</v>' }, '#DIV/0!'],
  [{ xml: '<f>B1*2</f>' }, '=B1*2'],
])('names the sheet, row and column of a cell without a value: %#', async (cell, shown) => {
  expect(await refusal(read(workbook([{ name: 'Plan', rows: [HEADER, ['cut', cell]] }])))).toBe(
    `sheet "Plan", row 2, column B ("Duration"): expected a number, found "${shown}"`,
  );
});

it('keeps to the limits of unpacked bytes and of cells', async () => {
  const limits = { ...DEFAULT_LIMITS, unpackedBytes: 100_000, nonzeros: 10_000 };
  const bomb = Buffer.from(workbook([ONE_TASK], { strings: [' '.repeat(5_000_000)] }));
  expect(await refusal(read(bomb, undefined, limits))).toContain(
    'unpacks to more than the limit of 100000 bytes',
  );
  const merged = workbook([{ ...ONE_TASK, merged: ['B2:XFD1048576'] }]);
  expect(await refusal(read(merged, undefined, limits))).toContain('more cells than the limit of 10000');

  // The directory at the archive's end now claims that the part is small.
  bomb.writeUInt32LE(1000, bomb.lastIndexOf('xl/sharedStrings.xml') - 22);
  expect(await refusal(read(bomb, undefined, limits))).toContain('xl/sharedStrings.xml is damaged');
});

it('refuses what is not a workbook', async () => {
  expect(await refusal(read(example('tasks.xlsx').subarray(0, 900)))).toContain(
    'not a readable xlsx workbook',
  );
  expect(await refusal(read(workbook([])))).toContain('it has no sheets');
  expect(await refusal(read(Buffer.from('d0cf11e0a1b11ae1', 'hex'), 'plan.xls'))).toContain(
    'an old .xls workbook',
  );
});

import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import iconv from 'iconv-lite';
import { example, read, readSheet, refusal } from '../testing/files';
import { workbook } from '../testing/workbook';

const quoted = (cell) => `"${cell.replaceAll('"', '""')}"`;
const join = (rows, separator = ',') =>
  rows
    .map((row) => row.map((cell) => (/[,;"\n]/.test(cell) ? quoted(cell) : cell)).join(separator))
    .join('\r\n');
const eachCell = (rows, change) => rows.map((row) => row.map(change));
const eachHeader = (rows, change) =>
  rows.map((row, at) => (at === 0 || rows[at - 1].join('') === '' ? row.map(change) : row));
const respell = (pattern, spelling) => (rows) =>
  join(eachCell(rows, (cell) => cell.replace(pattern, spelling)));
const DATE = /^(\d{4})-03-(2\d)/;
const TIME = /^(\d\d):(\d\d)$/;

const FORMS = {
  'semicolons and decimal commas': (rows) =>
    join(
      eachCell(rows, (cell) => cell.replace(/^(\d+)\.(\d+)$/, '$1,$2')),
      ';',
    ),
  'quoted decimal commas': respell(/^(\d+)\.(\d+)$/, '$1,$2'),
  'tabs, in UTF-16': (rows) => iconv.encode(`\ufeff${join(rows, '\t')}`, 'utf-16le'),
  'a line that names the separator': (rows) => `sep=|\r\n${join(rows, '|')}`,
  'quotes round every field': (rows) => rows.map((row) => row.map(quoted).join(', ')).join('\n'),
  'stray spaces': (rows) => join(eachCell(rows, (cell) => ` ${cell.replaceAll(' ', '\u00a0')}  `)),
  'invisible marks': (rows) => join(eachCell(rows, (cell) => cell && `\u200b${cell}\0`)),
  'full-width digits': respell(/^\d$/, (digit) => String.fromCharCode(0xff10 + Number(digit))),
  'whole numbers with decimals': respell(/^\d+$/, '$&.00'),
  'a title and export details': (rows) =>
    join([
      ['# Exported: 2027-01-05'],
      ['Plan for the north site', ''],
      [''],
      ['Details', '', 'Values'],
      ...rows,
    ]),
  'empty rows and columns': (rows) =>
    join([
      [''],
      ...rows.flatMap((row) => [
        ['', ...row, '', ''],
        ['', '', ''],
      ]),
    ]),
  'a row of units': (rows) => join([rows[0], ['', '-'], ...rows.slice(1)]),
  'a row of totals': (rows) => join([...rows, ['Total', '99']]),
  'rows padded to one width': (rows) => join(rows.map((row) => [...row, ...Array(12 - row.length).fill('')])),
  'dates with the day first': respell(DATE, '$2/03/$1'),
  'dates with the month first': respell(DATE, '3/$2/$1'),
  'dates with points': respell(DATE, '$2.03.$1'),
  'dates with the name of the month': respell(DATE, '$2 Mar $1'),
  'dates in words': respell(DATE, 'March $2, $1'),
  'dates as serial numbers': respell(DATE, (_, __, day) => 46446 + Number(day)),
  'times with seconds': respell(TIME, '$1:$2:00'),
  'times with am and pm': respell(
    TIME,
    (_, hour, minute) => `${hour % 12 || 12}:${minute} ${hour < 12 ? 'AM' : 'pm'}`,
  ),
  'times with h': respell(TIME, '$1h$2'),
  'a workbook of text': (rows) => workbook([{ rows }]),
  'a workbook of numbers, away from the corner': (rows) =>
    workbook([
      {
        rows: [
          [],
          ...eachCell(rows, (cell) => (/^[\d.]+$/.test(cell) ? Number(cell) : cell)).map((row) => [
            '',
            ...row,
          ]),
        ],
      },
    ]),
};

describe.each(['tasks', 'staffing', 'assignment', 'roster'])('the example of %s', (kind) => {
  const clean = example(`${kind}.csv`);
  const rows = parse(clean, { relax_column_count: true });

  it.each(Object.entries(FORMS))('is the same with %s', async (_, save) => {
    expect((await read(save(rows))).problem).toEqual((await read(clean)).problem);
  });

  it('is the same with headings in capitals', async () => {
    const text = async (content) => JSON.stringify((await read(content)).problem).toLowerCase();
    expect(await text(join(eachHeader(rows, (cell) => cell.toUpperCase())))).toBe(await text(clean));
  });
});

describe('numbers', () => {
  const weightOf = async (text) => (await read(text, 'a.csv')).problem.tasks[0].weight;

  it.each([
    ['Task,Duration,Weight\na,1,"1,234.5"', 1234.5],
    ['Task,Duration,Weight\na,1,"1,234"', 1234],
    ['Task,Duration,Weight\na,1,1.234', 1.234],
    ['Task,Duration,Weight\na,1,"1,234"\nb,1,"2,5"', 1.234],
    ['Task;Duration;Weight\na;1;1,234', 1.234],
    ['Task;Duration;Weight\na;1;1.234\nb;1;2,5', 1234],
    ['Task;Duration;Weight\na;1;1.234\nb;1;2.5', 1.234],
    ['Task;Duration;Weight\na;1;1\u202f234,5 €', 1234.5],
    ['Decimal mark;comma\nTask;Duration;Weight\na;1;1.234', 1234],
    ['Task,Duration,Weight\na,1,$0.10000000000000000001', '0.10000000000000000001'],
    ['Task,Duration,Weight\na,1,1.5E+02', 150],
  ])('reads %j', async (text, weight) => expect(await weightOf(text)).toBe(weight));

  it('refuses one that could be two, and does not learn from a list', async () => {
    expect(await refusal(weightOf('Task;Duration;Weight;After\n1;1;1.234\n2;1;1\n3;1;1;1,2'))).toContain(
      'row 2, column C ("Weight"): "1.234" could be 1.234 or 1234',
    );
  });
});

it('refuses a date that could be two, unless a setting or another date tells', async () => {
  const sheet = 'Task,Duration (days),Release\na,1,01/02/2027';
  const originOf = async (text) => (await readSheet(text)).problem.calendar.origin;
  expect(await refusal(readSheet(sheet))).toContain(
    'row 2, column C ("Release"): "01/02/2027" could be 2027-02-01 or 2027-01-02',
  );
  expect(await originOf(`Date order,MDY\n${sheet}`)).toBe('2027-01-02T00:00');
  expect(await originOf(`${sheet}\nb,1,13/02/2027`)).toBe('2027-02-01T00:00');
});

it('makes a batch of a sheet with a Problem column, and shares the tables without one', async () => {
  const { problems } = await readSheet(`
    Problem,Task,Duration,Resource
    north,cut,3,saw
    ,fit,2,saw
    south,cut,4,saw
    North,paint,1,

    Resource,Capacity
    saw,2`);
  expect(
    problems.map(({ name, problem }) => [name, problem.tasks.map(({ id }) => id), problem.resources]),
  ).toEqual([
    ['north', ['cut', 'fit', 'paint'], [{ id: 'saw', capacity: 2 }]],
    ['south', ['cut'], [{ id: 'saw', capacity: 2 }]],
  ]);
});

it('warns of a column, a setting or a row that it does not understand', async () => {
  const { warnings } = await readSheet(`
    Objectiv,tardiness
    Task,Duration,Dedline,Colour,
    cut,3,9,red,stray
    Total,3`);
  expect(warnings).toEqual([
    'row 1: is under no header that is known, and is left out; did you mean "Objective"?',
    'row 4: looks like a row of totals, and is left out',
    'row 2, column C: the column "Dedline" is not one of a task list, and is left out; did you mean "Deadline"?',
    'row 2, column D: the column "Colour" is not one of a task list, and is left out',
    'row 3, column E: the column has no heading, and is left out',
  ]);
});

it('reports every bad row at once', async () => {
  expect(await refusal(readSheet('Task,Duration\ncut,soon\n\nfit,\nsand,2'))).toBe(
    'row 2, column B ("Duration"): expected a number, found "soon"\nrow 4, column B ("Duration"): the duration is missing',
  );
});

it.each([
  [
    'Task,Duraton,Resource\ncut,3,saw',
    'row 1: a task list needs a column "Duration"; is "Duraton" misspelt?',
  ],
  ['Resource,After,Duration\nsaw,,3', 'row 1: a task list needs a column "Task"'],
  ['Task,Duration,Duration\ncut,3,4', 'row 1, column C: there is already a column "Duration"'],
  ['Task,Duration\ncut,1,5', 'row 2, column C: the row has more fields than the header'],
  ['Task,Duration\ncut,1\n"fit,2\nsand,3', 'row 3: a quotation mark is never closed'],
  ['Task,Duration,Weight\ncut,1,-2', 'row 2, column C ("Weight"): must be at least 0, not -2'],
  ['Task,Duration', 'there are no tasks'],
  ['Colour,Shape\nred,round', 'no row is a header that is known'],
])('refuses %j', async (text, message) => {
  expect(await refusal(readSheet(text))).toContain(message);
});

it('reads every sheet of its manual without a warning', async () => {
  const sheets = [...readFileSync('docs/spreadsheets.md', 'utf8').matchAll(/```csv\n(.*?)```/gs)];
  const contents = await Promise.all(sheets.map(([, text]) => readSheet(text)));
  expect(contents.map(({ problem }) => problem.kind).join(' ')).toBe(
    'tasks staffing staffing assignment assignment roster',
  );
  expect(contents.flatMap(({ warnings }) => warnings)).toEqual([]);
  expect(contents[3].problem).toEqual(contents[4].problem);
});

import { readdirSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { InputError } from '@primalq/problems';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import iconv from 'iconv-lite';
import { readProblems, writeModel, writeTemplate } from './index';
import { example, mutationsOf, read, refusal, solve } from './testing/files';

const SHEET_KINDS = ['tasks', 'staffing', 'assignment', 'roster'];
const examples = (pattern) => readdirSync('examples').filter((name) => pattern.test(name));

async function textSamples() {
  const { problem } = await read(example('linear.json'));
  return [
    ['json', example('staffing.json').toString()],
    ['lp', (await writeModel('lp', problem)).content],
    ['mps', (await writeModel('mps', problem)).content],
    ['jobshop', '# two jobs\n2 2\n0 3 1 2\n1 4 0 1\n'],
    ['flexible', '2 2 1.5\n2 1 1 3 2 1 2 2 4\n1 1 2 5\n'],
    ...SHEET_KINDS.map((kind) => ['csv', example(`${kind}.csv`).toString()]),
  ];
}

const SAVED = {
  'a byte-order mark': (text) => `\ufeff${text}`,
  'UTF-16': (text) => iconv.encode(`\ufeff${text}`, 'utf-16le'),
  'Windows line ends': (text) => text.replace(/\r?\n/g, '\r\n'),
  'old Macintosh line ends': (text) => text.replace(/\r?\n/g, '\r'),
  'no last line end': (text) => text.trimEnd(),
  'blank lines at the end': (text) => `${text}\n \n\n`,
  'a code fence': (text) => `\`\`\`text\n${text}\`\`\`\n`,
  gzip: (text) => gzipSync(text),
};

it.each(Object.entries(SAVED))('recognises and reads every text format with %s', async (_, save) => {
  for (const [format, text] of await textSamples()) {
    const saved = await read(save(text));
    expect(saved.format).toBe(format);
    expect(saved.problem).toEqual((await read(text)).problem);
  }
});

it('goes by the stated format, then the name, then the content', async () => {
  const json = example('linear.json');
  expect(await refusal(read(gzipSync(json), 'MODEL.LP.GZ'))).toContain('expected Minimize or Maximize');
  expect((await readProblems({ bytes: json, name: 'model.lp', format: 'json' })).format).toBe('json');
  expect((await read(json, 'model.txt')).format).toBe('json');
  expect((await read(example('tasks.xlsx'), 'tasks.csv')).format).toBe('xlsx');
  expect(await refusal(read('hello'))).toContain('the format is not recognised');
  expect(await refusal(read('2 2\n0 3\n'))).toContain('neither a job shop nor a flexible shop');
  expect(await refusal(read(' \n', 'a.csv'))).toBe('the file is empty');
});

it('loads no package for spreadsheets, encodings or dates to read JSON', async () => {
  await jest.isolateModulesAsync(async () => {
    const heavy = [
      'csv-parse/sync',
      'yauzl',
      'saxes',
      'iconv-lite',
      'luxon',
      'write-excel-file/node',
      'ical-generator',
    ];
    for (const name of heavy) {
      jest.doMock(name, () => {
        throw new Error(`${name} was loaded`);
      });
    }
    const formats = require('./index');
    await expect(formats.readProblems({ bytes: example('linear.json') })).resolves.toMatchObject({
      format: 'json',
    });
    await expect(formats.readProblems({ bytes: example('tasks.csv') })).rejects.toThrow('was loaded');
    for (const name of heavy) jest.dontMock(name);
  });
});

it.each(SHEET_KINDS)('has a template of %s that solves, and that the examples repeat', async (kind) => {
  const { problem, warnings } = await read((await writeTemplate(kind, 'csv')).content);
  expect([problem.kind, warnings]).toEqual([kind, []]);
  for (const content of [
    (await writeTemplate(kind, 'xlsx')).content,
    example(`${kind}.csv`),
    example(`${kind}.xlsx`),
  ]) {
    expect(await read(content)).toMatchObject({ problem, warnings });
  }
  expect((await solve(problem)).status).toBe('optimal');
});

it.each(examples(/\.json$/))('reads the example %s without a warning', async (name) => {
  expect((await read(example(name), name)).warnings).toEqual([]);
});

describe('with seeded damage', () => {
  async function countRefusals(files) {
    let refused = 0;
    for (const file of files) {
      await readProblems(file).catch((error) => {
        if (!(error instanceof InputError)) throw new Error(`${error.stack}\non\n${file.bytes}`);
        refused++;
      });
    }
    return refused;
  }

  it('gives a problem or an InputError for every text', async () => {
    for (const [format, text] of await textSamples()) {
      const files = [...mutationsOf(text, format === 'csv' ? 200 : 400)].map((mutated) => ({
        bytes: Buffer.from(mutated),
        format,
      }));
      const refused = await countRefusals(files);
      expect(refused).toBeGreaterThan(0);
      expect(refused).toBeLessThan(files.length);
    }
  });

  it('gives a problem or an InputError for every workbook', async () => {
    const bytes = example('tasks.xlsx');
    const parts = unzipSync(bytes);
    const damaged = Object.entries(parts).flatMap(([path, part]) =>
      [...mutationsOf(strFromU8(part), 8)].map((xml) =>
        zipSync({ ...parts, [path]: strToU8(xml) }, { level: 0 }),
      ),
    );
    for (const archive of mutationsOf(bytes.toString('latin1'), 40))
      damaged.push(Buffer.from(archive, 'latin1'));
    expect(await countRefusals(damaged.map((archive) => ({ bytes: archive })))).toBeGreaterThan(20);
  });
});

import { parse } from 'csv-parse/sync';
import { strFromU8, unzipSync } from 'fflate';
import ICAL from 'ical.js';
import readWorkbook from 'read-excel-file/node';
import { SaxesParser } from 'saxes';
import { csvLine, resultFormatsFor, writeResult } from './index';
import { example, read, refusal, solve } from './testing/files';

const NAMES = ['=1+1', '<b>&"x"', '__proto__', 'a,b;c\nEND:VEVENT'];

const PROBLEMS = {
  linear: {
    kind: 'linear',
    variables: NAMES.map((id) => ({ id, min: 2, max: 2 })),
    constraints: [{ id: NAMES[0], terms: { [NAMES[0]]: 1.5 }, max: 9 }],
  },
  staffing: {
    kind: 'staffing',
    demand: [1, 2, 1, 1],
    shifts: NAMES.map((id, start) => ({ id, start, length: 1, cost: 1.5 })),
  },
  assignment: {
    kind: 'assignment',
    agents: NAMES.map((id) => ({ id })),
    tasks: NAMES.map((id) => ({ id, options: [{ agent: id, cost: 2 }] })),
  },
  tasks: {
    kind: 'tasks',
    calendar: { origin: '2027-03-27T22:00', unit: 'hour', timeZone: 'Europe/Berlin' },
    resources: [{ id: NAMES[1] }],
    tasks: NAMES.map((id, at) => ({ id, duration: 3, uses: { [NAMES[1]]: 1 }, after: NAMES.slice(0, at) })),
  },
  roster: {
    kind: 'roster',
    days: 2,
    startDate: '2027-10-30',
    timeZone: 'Europe/London',
    shifts: [{ id: NAMES[0], start: '22:00', end: '06:00' }],
    employees: NAMES.map((id) => ({ id })),
    cover: [{ shift: NAMES[0], required: 4 }],
  },
};

const written = async (format, problem, title?) =>
  (await writeResult(format, problem, await solve(problem), title)).content;

/** The elements of well-formed XML, each with its attributes and text. */
function elementsOf(xml) {
  const elements = [];
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => elements.push({ name, ...attributes, text: '' }));
  parser.on('text', (text) => {
    if (elements.length > 0) elements.at(-1).text += text.trim();
  });
  parser.write(xml).close();
  return elements;
}

const eventsOf = (ics) =>
  new ICAL.Component(ICAL.parse(ics)).getAllSubcomponents('vevent').map((component) => {
    const { summary, startDate, endDate, uid } = new ICAL.Event(component);
    return { summary, start: startDate.toString(), end: endDate.toString(), uid };
  });

describe.each(Object.entries(PROBLEMS))('the names in a result of %s', (kind, problem) => {
  it('stay text in CSV', async () => {
    const rows = parse(await written('csv', problem));
    expect(rows.slice(1).map(([name]) => name)).toEqual([`'${NAMES[0]}`, ...NAMES.slice(1)]);
    expect(rows.flat().filter((cell) => cell.startsWith('='))).toEqual([]);
  });

  it('stay text in a workbook', async () => {
    const bytes = await written('xlsx', problem, NAMES[0]);
    const sheets = await readWorkbook(Buffer.from(bytes));
    expect(sheets[0].data.slice(1).map(([name]) => name)).toEqual(NAMES);
    expect(sheets.at(-1).data).toEqual(
      expect.arrayContaining([
        ['Name', NAMES[0]],
        ['Status', 'optimal'],
      ]),
    );
    expect(
      Object.values(unzipSync(bytes))
        .map((part) => strFromU8(part))
        .join(''),
    ).not.toContain('<f>');
  });

  if (kind === 'linear') return;
  it('stay text in SVG', async () => {
    const elements = elementsOf(await written('svg', problem, '</title><script>\0'));
    expect(elements.map(({ text }) => text)).toEqual(
      expect.arrayContaining([...NAMES.slice(0, 3), '</title><script>']),
    );
    expect(elements.filter(({ name }) => ['b', 'script'].includes(name))).toEqual([]);
    expect(JSON.stringify(elements)).not.toMatch(/NaN|undefined|Infinity/);
  });
});

it('writes the figures of each kind', async () => {
  const firstRows = async (kind) =>
    parse(await written('csv', PROBLEMS[kind]))
      .slice(0, 3)
      .map((row) => row.slice(1).join('|'));
  expect(await firstRows('staffing')).toEqual(['People|Cost each|Cost', '1|1.5|1.5', '2|1.5|3']);
  expect(await firstRows('assignment')).toEqual(['Agent|Cost|Load', "'=1+1|2|1", `${NAMES[1]}|2|1`]);
  expect(await firstRows('roster')).toEqual(['2027-10-30|2027-10-31', "'=1+1|'=1+1", "'=1+1|'=1+1"]);
  expect((await firstRows('tasks'))[2]).toBe(
    `3|6|3|${NAMES[1]}|2027-03-28T01:00:00+01:00|2027-03-28T05:00:00+02:00`,
  );
  expect(await written('sol', PROBLEMS.linear)).toBe(
    '=obj= 0\n=1+1 2\n<b>&"x" 2\n__proto__ 2\na,b;c_END:VEVENT 2\n',
  );
});

it('guards text that starts like a formula, and no number', () => {
  expect(csvLine(['+1', '-x', '@a', ' =1', 'a;=1', -2, '-12345678901234567890', null])).toBe(
    `'+1,'-x,'@a,' =1,"a;=1",-2,-12345678901234567890,\r\n`,
  );
});

it('marks a CSV file as UTF-8 where it has an accent', async () => {
  expect(await written('csv', { kind: 'linear', variables: [{ id: 'é' }] })).toBe(
    '\ufeffVariable,Value\r\né,0\r\n',
  );
});

describe('iCalendar', () => {
  it('keeps elapsed hours when the clocks go forward', async () => {
    const events = eventsOf(await written('ics', PROBLEMS.tasks, 'a;b\r\nBEGIN:VEVENT'));
    expect(events.map(({ summary }) => summary)).toEqual(NAMES.map((name) => name.replace('\n', ' ')));
    expect(events[1]).toMatchObject({ start: '2027-03-28T00:00:00Z', end: '2027-03-28T03:00:00Z' });
  });

  it('gives a night shift nine hours when the clocks go back, and each shift an id that lasts', async () => {
    const events = eventsOf(await written('ics', PROBLEMS.roster));
    expect(events.slice(0, 2)).toMatchObject([
      { summary: '=1+1: =1+1', start: '2027-10-30T21:00:00Z', end: '2027-10-31T06:00:00Z' },
      { start: '2027-10-31T22:00:00Z', end: '2027-11-01T06:00:00Z' },
    ]);
    expect(new Set(events.map(({ uid }) => uid)).size).toBe(8);
    expect(eventsOf(await written('ics', PROBLEMS.roster))).toEqual(events);
  });

  it.each([
    [
      { origin: '2027-03-27T08:00', unit: 'hour' },
      { start: '2027-03-27T08:00:00', end: '2027-03-27T11:00:00' },
    ],
    [
      { origin: '2027-03-27', unit: 'day', timeZone: 'Asia/Tokyo' },
      { start: '2027-03-27', end: '2027-03-30' },
    ],
  ])('writes local times and whole days as they are: %j', async (calendar, times) => {
    expect(eventsOf(await written('ics', { ...PROBLEMS.tasks, calendar }))[0]).toMatchObject(times);
  });
});

describe('the Gantt chart', () => {
  it('has a labelled lane for each machine and a bar for each of 2,000 tasks, none over another', async () => {
    const tasks = Array.from({ length: 2000 }, (_, at) => ({
      id: `J${Math.floor(at / 20)}-O${at % 20}`,
      duration: 1 + (at % 7),
      uses: { [`M${at % 20}`]: 1 },
    }));
    const problem = {
      kind: 'tasks',
      resources: Array.from({ length: 20 }, (_, at) => ({ id: `M${at}` })),
      tasks,
    };
    const schedule = tasks.map(({ id }, at) => ({ task: id, start: 7 * Math.floor(at / 20) }));
    const elements = elementsOf(
      (
        await writeResult('svg', problem, {
          status: 'feasible',
          objective: 700,
          bound: null,
          solution: { schedule },
        })
      ).content,
    );
    const bars = elements.filter(
      (_, at) => elements[at + 1]?.text.includes(' to ') && elements[at + 1].name === 'title',
    );
    expect(bars).toHaveLength(2000);
    expect(Number(elements[0].height)).toBeLessThan(1000);
    expect(elements.map(({ text }) => text)).toEqual(
      expect.arrayContaining(problem.resources.map(({ id }) => id)),
    );
    for (const [at, bar] of bars.entries()) {
      if (at > 0 && bar.y === bars[at - 1].y)
        expect(Number(bar.x)).toBeGreaterThan(Number(bars[at - 1].x) + Number(bars[at - 1].width));
    }
  });

  it('labels its axis with the time on the clock', async () => {
    const labels = elementsOf(await written('svg', PROBLEMS.tasks))
      .map(({ text }) => text)
      .filter((text) => /^\d\d:\d\d$/.test(text));
    expect(labels.slice(0, 6)).toEqual(['22:00', '23:00', '00:00', '01:00', '03:00', '04:00']);
  });

  it('shows the use of a pool in a project', async () => {
    const { problem } = await read(example('project.json'));
    expect(await written('svg', problem)).toContain('>peak 4 of 4<');
  });
});

it.each([
  { kind: 'tasks', tasks: [] },
  { kind: 'staffing', demand: [], shifts: [] },
  { kind: 'assignment', agents: [], tasks: [] },
  { kind: 'roster', days: 1, startDate: '2027-01-01', shifts: [], employees: [], cover: [] },
])('writes an empty $kind in every format', async (problem) => {
  for (const format of resultFormatsFor(problem))
    expect(String(await written(format, problem))).not.toMatch(/NaN|undefined|^$/);
});

it('refuses a format that does not suit the problem or the result', async () => {
  const infeasible = { kind: 'linear', variables: [{ id: 'x', min: 2, max: 1 }] };
  expect(await refusal(written('svg', PROBLEMS.linear))).toBe(
    'format: svg does not suit the linear kind; use json, csv, xlsx, sol',
  );
  expect(await refusal(written('ics', { kind: 'tasks', tasks: [] }))).toContain(
    'ics needs a problem with real dates',
  );
  expect(await refusal(written('csv', infeasible))).toContain('the result is infeasible and has no solution');
  expect(await written('sol', infeasible)).toBe('=infeas=\n');
});

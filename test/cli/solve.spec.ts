import { existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { decodeCheckpoint } from '@primalq/solver';
import { endlessProblem, tinyProblem } from './testing/problems';
import { CLI, eventually, example, jsonLines, workspace } from './testing/processes';

const { primalq, begin, launch, write, path } = workspace();
const ESCAPE = '\u001b';
const HOSTILE = `${ESCAPE}[2J\u009b31m\nforged`;

describe('primalq solve', () => {
  it('prints one result a line under --json, with the names of the files', async () => {
    const lines = [tinyProblem(7), { name: 'named', problem: tinyProblem(8) }].map((line) =>
      JSON.stringify(line),
    );
    const run = await primalq(
      ['solve', example('textbook.json'), write('two.ndjson', lines.join('\n')), '-', '--json'],
      {
        input: JSON.stringify(tinyProblem(9)),
      },
    );
    expect(run).toMatchObject({ status: 0, stderr: '' });
    expect(jsonLines(run.stdout)).toMatchObject([
      {
        name: 'textbook.json',
        status: 'optimal',
        objective: 5,
        solution: { values: { x1: 3, x2: 2, x3: 0 } },
      },
      { name: 'two.ndjson:1', objective: 7 },
      { name: 'named', objective: 8 },
      { name: 'stdin', objective: 9 },
    ]);
  });

  it('lays out an answer of each kind', async () => {
    const files = ['linear', 'staffing', 'assignment', 'job-shop', 'roster'].map((kind) =>
      example(`${kind}.json`),
    );
    const { status, stdout } = await primalq(['solve', ...files, '--gap', '100%']);
    expect(status).toBe(0);
    for (const layout of [
      /variable +value/,
      /needed( +\d+)+\non duty/,
      /agent +load +capacity/,
      /task +start +end.*\n.*█/,
      /mon +tue +wed/,
    ]) {
      expect(stdout).toMatch(layout);
    }
    expect(stdout).not.toContain(ESCAPE);
  });

  it('counts infeasible as an answer, and names the conflict', async () => {
    const constraints = [
      { id: 'few', terms: { x: 1, y: 1 }, max: 1 },
      { id: 'many', terms: { x: 1, y: 1 }, min: 2 },
    ];
    const file = write('clash.json', { kind: 'linear', variables: [{ id: 'x' }, { id: 'y' }], constraints });
    const { status, stdout } = await primalq(['solve', file]);
    expect(status).toBe(0);
    expect(stdout).toMatch(/infeasible[\s\S]*few\n +many/);
  });

  it('names the file and the path of bad input, solves the rest, and exits with 2', async () => {
    const bad = write('bad.json', {
      kind: 'staffing',
      demand: [1],
      shifts: [{ id: 'a', start: 0, length: -1 }],
    });
    const run = await primalq(['solve', bad, write('good.json', tinyProblem(3)), '--json']);
    expect(run.status).toBe(2);
    expect(run.stderr).toContain('bad.json: shifts[0].length: must be at least 1');
    expect(jsonLines(run.stdout)).toMatchObject([{ objective: 3 }]);
  });

  it.each([
    [['solve', 'missing.json'], 'missing.json: no such file'],
    [['solve', example('linear.json'), '--time-limit', '0'], '--time-limit: must be more than 0'],
    [['solve', example('linear.json'), '--gap', 'NaN'], 'must be a number'],
    [['solve', example('linear.json'), '--out', 'plan.ics'], 'cannot be written as ics'],
    [
      ['solve', example('linear.json'), example('staffing.json'), '--out', 'both.json'],
      'cannot hold 2 results',
    ],
    [['slove'], 'Did you mean solve?'],
  ])('refuses %j', async (args, message) => {
    expect(await primalq(args)).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
  });

  it('prints tableaus in which each follows from the one before by the printed cut', async () => {
    const { stdout } = await primalq(['solve', example('textbook.json'), '--method', 'primal', '--trace']);
    const tableaus = stdout
      .split(/^Tableau \d+.*\n/m)
      .slice(1)
      .map((text) => {
        const lines = text
          .split('\n\n')[0]
          .split('\n')
          .filter((line) => /^\w+( +\[?-?\d+\]?){4}/.test(line));
        const cells = lines.map((line) => line.split(/ +/).slice(1, 5));
        const pivot = cells.flat().findIndex((cell) => cell.startsWith('[')) % 4;
        return { pivot, rows: cells.map((row) => row.map((cell) => Number(cell.replace(/[[\]]/g, '')))) };
      });
    expect(tableaus.length).toBeGreaterThan(3);
    tableaus.slice(0, -1).forEach(({ pivot, rows }, index) => {
      const cut = rows[rows.length - 1];
      const next = rows
        .slice(0, -1)
        .map((row) => row.map((entry, j) => (j === pivot ? 0 - entry : entry - cut[j] * row[pivot])));
      expect(tableaus[index + 1].rows.slice(0, next.length)).toEqual(next);
    });
    expect(tableaus[tableaus.length - 1].rows[0][0]).toBe(5);
  });

  it.each([
    ['an exact engine', 'integer'],
    ['HiGHS', 'continuous'],
  ] as const)(
    'prints the best so far on Ctrl-C in %s, and continues from the checkpoint',
    async (_, slackType) => {
      const file = `${slackType}.checkpoint`;
      const args = [
        'solve',
        write(`${slackType}.json`, endlessProblem(slackType)),
        '--json',
        '--checkpoint',
        file,
      ];
      const running = begin(args);
      await eventually(
        () => existsSync(path(file)) && decodeCheckpoint(readFileSync(path(file))).solution !== null,
      );
      const stopped = await running.interrupt();
      const [first] = jsonLines(stopped.stdout);
      expect(stopped.status).toBe(0);
      expect(first).toMatchObject({ status: 'feasible', stopReason: 'cancelled', stats: { resumes: 0 } });

      const limit = String(first.stats.solveMs / 1000 + 0.3);
      const [second] = jsonLines((await primalq([...args, '--time-limit', limit])).stdout);
      expect(second).toMatchObject({ stopReason: 'timeLimit', stats: { resumes: 1 } });
      expect(second.objective).toBeLessThanOrEqual(first.objective);
    },
  );

  it('ends a solve in two parts as it would in one, and then removes the checkpoint', async () => {
    const args = ['solve', example('textbook.json'), '--method', 'primal', '--json'];
    const [whole] = jsonLines((await primalq(args)).stdout);
    await primalq([...args, '--checkpoint', 'half', '--iteration-limit', '2']);

    const saved = readFileSync(path('half'));
    const foreign = await primalq(['solve', example('linear.json'), '--checkpoint', 'half']);
    expect(foreign).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('half: the checkpoint is from another problem'),
    });
    expect(readFileSync(path('half'))).toEqual(saved);

    const [resumed] = jsonLines((await primalq([...args, '--checkpoint', 'half'])).stdout);
    expect(resumed).toMatchObject({
      solution: whole.solution,
      stats: { iterations: whole.stats.iterations, resumes: 1 },
    });
    expect(existsSync(path('half'))).toBe(false);
  });

  it('keeps results inside --out, apart from each other, and off the inputs', async () => {
    mkdirSync(path('deep'));
    const names = ['../../escaped', '/etc/escaped', 'Same', 'same'];
    const file = write(
      'names.ndjson',
      names.map((name, index) => JSON.stringify({ name, problem: tinyProblem(index) })).join('\n'),
    );
    await primalq(['solve', file, '--out', 'deep/out']);
    const results = readdirSync(path('deep/out')).map((name) =>
      JSON.parse(readFileSync(path(`deep/out/${name}`), 'utf8')),
    );
    expect(results.map(({ name }) => name).sort()).toEqual(names.toSorted());

    const own = await primalq(['solve', write('own.json', tinyProblem(1)), '--out', 'own.json']);
    expect(own).toMatchObject({ status: 2, stderr: expect.stringContaining('would be overwritten') });
  });

  it("lets no control character of a user's text through", async () => {
    const good = write('hostile.json', tinyProblem(1, HOSTILE));
    const bad = write(`bad${HOSTILE}.json`, { ...tinyProblem(1), [HOSTILE]: 1 });
    const [readable, json] = [await primalq(['solve', good, bad]), await primalq(['solve', good, '--json'])];
    for (const text of [readable.stdout, readable.stderr, json.stdout]) {
      expect(text).toContain('forged');
      expect(text.replaceAll('\n', ' ')).toMatch(/^[ -~]*$/);
      expect(text).not.toMatch(/^forged/m);
    }
    expect(jsonLines(json.stdout)[0].solution.values).toEqual({ [HOSTILE]: 1 });
  });

  it('shows colour and live progress on a terminal, and honours NO_COLOR', async () => {
    const terminal = write('terminal.cjs', 'process.stdout.isTTY = process.stderr.isTTY = true;');
    const run = (env: NodeJS.ProcessEnv, ...args: string[]) =>
      launch(process.execPath, ['-r', path(terminal), CLI, 'solve', ...args], {
        env: { TERM: 'xterm', ...env },
      });
    const long = run({}, write('long.json', endlessProblem()));
    await long.prints(/iteration [\d,]+, best \d+/);
    expect((await long.interrupt()).stdout).toContain(`${ESCAPE}[33mfeasible`);
    expect((await run({ NO_COLOR: '1' }, example('textbook.json')).ended).stdout).toContain(
      ': optimal, objective 5',
    );
  });

  it('loads no package at all for a small problem, and holds no Nest or Redis code', async () => {
    const spy = write(
      'spy.cjs',
      "process.on('exit', () => console.error(Object.keys(require.cache).join()));",
    );
    const { stderr } = await launch(process.execPath, [
      '-r',
      path(spy),
      CLI,
      'solve',
      example('staffing.json'),
    ]).ended;
    expect(stderr).toContain('cli.js');
    expect(stderr).not.toContain('node_modules');
    expect(readFileSync(CLI.replace('cli.js', 'commands.js'), 'utf8')).not.toMatch(
      /require\("(@nestjs|ioredis|bullmq)/,
    );
  });
});

describe('primalq verify', () => {
  it('passes a true result, and fails one whose solution or objective is wrong', async () => {
    const problem = example('textbook.json');
    const [result] = jsonLines((await primalq(['solve', problem, '--json'])).stdout);
    const verify = (claim: unknown) => primalq(['verify', problem, '-'], { input: JSON.stringify(claim) });
    expect(await verify({ id: 'job_1', result })).toMatchObject({
      status: 0,
      stdout: expect.stringContaining(': valid'),
    });
    expect(await verify({ ...result, objective: 4 })).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('the objective is 5, not 4'),
    });
    expect((await verify({ ...result, solution: { values: { x1: 5, x2: 0, x3: 0 } } })).status).toBe(1);
    expect((await verify([])).status).toBe(2);
  });
});

describe('primalq convert and template', () => {
  it('writes models with the same optimum', async () => {
    for (const out of ['model.lp', 'model.mps'])
      await primalq(['convert', example('staffing.json'), '--out', out]);
    const results = jsonLines(
      (await primalq(['solve', example('staffing.json'), 'model.lp', 'model.mps', '--json'])).stdout,
    );
    expect(results).toMatchObject(new Array(3).fill({ status: 'optimal', objective: results[0].objective }));
  });

  it('writes templates that solve as they are, and never over a file', async () => {
    write('plan.csv', (await primalq(['template', 'tasks'])).stdout);
    await primalq(['template', 'staffing', '--out', 'shifts.xlsx']);
    const results = jsonLines((await primalq(['solve', 'plan.csv', 'shifts.xlsx', '--json'])).stdout);
    expect(results).toMatchObject([{ status: 'optimal' }, { status: 'optimal' }]);
    expect((await primalq(['template', 'tasks', '--out', 'plan.csv'])).status).toBe(2);
  });
});

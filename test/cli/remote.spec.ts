import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { PrimalqClient } from '@primalq/client';
import { freePort } from '../support/redis-server';
import { endlessProblem, tinyProblem } from './testing/problems';
import { eventually, example, jsonLines, workspace } from './testing/processes';

const space = workspace();
const { write, path } = space;
const env = { PRIMALQ_URL: '', PRIMALQ_API_KEY: 'a-key-for-the-tests-0123456789' };
const primalq = (...args: string[]) => space.primalq(args, { env });
let client: PrimalqClient;

beforeAll(async () => {
  env.PRIMALQ_URL = (
    await space.serve(['--threads', '1'], { PRIMALQ_API_KEYS: `tests:${env.PRIMALQ_API_KEY}` })
  ).url;
  client = new PrimalqClient({ url: env.PRIMALQ_URL, apiKey: env.PRIMALQ_API_KEY });
});

async function batchCount() {
  return (await client.batches.list()).data.length;
}

describe('primalq submit', () => {
  it('sends a folder as one batch, and writes results that verify', async () => {
    mkdirSync(path('problems/north'), { recursive: true });
    write('problems/day-10.json', tinyProblem(10));
    write('problems/day-9.json', tinyProblem(9));
    write(
      'problems/north/model.lp.gz',
      gzipSync('Maximize\n obj: x\nSubject To\n c: 2 x <= 7\nGeneral\n x\nEnd\n'),
    );
    write('problems/README.md', 'Not a problem.');
    const huge =
      '{"kind":"linear","sense":"max","variables":[{"id":"x","max":9007199254740993}],"objective":{"x":1}}';
    write(
      'problems/rest.ndjson',
      `${huge}\r\n\r\n${JSON.stringify({ name: '../up', problem: tinyProblem(2) })}`,
    );

    const run = await primalq('submit', 'problems', '--wait', '--out', 'results/');
    expect(run).toMatchObject({ status: 0, stdout: expect.stringContaining('5 jobs: 5 optimal') });
    expect(readdirSync(path('results'))).toHaveLength(5);
    expect((await primalq('verify', 'problems/day-9.json', 'results/day-9.result.json')).status).toBe(0);

    const [id] = run.stdout.split(' ');
    expect(jsonLines((await primalq('results', id)).stdout).map(({ result }) => result.objective)).toEqual([
      9,
      10,
      3,
      '9007199254740993',
      2,
    ]);
    expect((await primalq('results', id, '--format', 'csv')).stdout.trim().split('\n')).toHaveLength(6);
    expect((await primalq('status', id)).stdout).toContain('5 jobs: 5 completed');
  });

  it("places faults in the user's own files, and queues nothing", async () => {
    const before = await batchCount();
    const lines = [
      JSON.stringify(tinyProblem(1)),
      '',
      JSON.stringify({ problem: { ...tinyProblem(1), sens: 'max' } }),
    ];
    const files = [
      write('fine.json', tinyProblem(1)),
      write('lines.ndjson', lines.join('\n')),
      write('wrong.json', { kind: 'staffing', demand: [-1], shifts: [] }),
    ];
    const { status, stderr } = await primalq('submit', ...files);
    expect(status).toBe(2);
    expect(stderr).toContain('lines.ndjson: line 3: problem.sens: unknown field');
    expect(stderr).toContain('wrong.json: demand[0]: must be at least 0');
    expect(await batchCount()).toBe(before);
  });

  it('picks up the same batch after an interruption or a crash, and makes a new one after the end', async () => {
    const args = [
      'submit',
      write('slow.json', endlessProblem()),
      '--time-limit',
      '1',
      '--out',
      'slow.ndjson',
    ];
    const before = await batchCount();
    const first = space.begin(args, { env });
    const [id] = await first.prints(/bat_[\w-]+/);
    await client.batches.pause(id).catch(() => undefined);
    expect(await first.interrupt()).toMatchObject({
      status: 130,
      stderr: expect.stringContaining('picks up from here'),
    });

    const second = space.begin(args, { env });
    await second.prints(/Picking up/);
    process.kill(second.pid, 'SIGKILL');
    await client.batches.resume(id);
    expect(await primalq(...args)).toMatchObject({ status: 0, stdout: expect.stringContaining(id) });
    expect(jsonLines(readFileSync(path('slow.ndjson'), 'utf8'))).toMatchObject([
      { name: 'slow.json', stopReason: 'timeLimit' },
    ]);
    expect(await batchCount()).toBe(before + 1);

    const ids = [
      await primalq('submit', example('linear.json')),
      await primalq('submit', example('linear.json')),
    ].map(({ stdout }) => stdout);
    expect(ids[0]).toMatch(/^bat_\S+\n$/);
    expect(ids[1]).not.toBe(ids[0]);
  });
});

describe('the commands for one job', () => {
  it('pause, resume, cancel, watch and fetch it', async () => {
    const { id } = await client.jobs.submit({ name: 'long \u001b[2J', problem: endlessProblem() });
    await eventually(async () => (await client.jobs.get(id)).progress.objective !== null);
    expect(await primalq('results', id)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('--wait'),
    });

    expect((await primalq('pause', id)).status).toBe(0);
    await eventually(async () => (await client.jobs.get(id)).state === 'paused');
    expect((await primalq('status', id)).stdout).toContain('(long \\u001b[2J): paused; iteration');

    const watching = primalq('watch', id);
    expect((await primalq('resume', id, '--time-limit', '5m')).status).toBe(0);
    expect((await client.jobs.problem(id)).options.timeLimit).toBe(300);
    expect(jsonLines((await primalq('cancel', id, '--json')).stdout)).toMatchObject([{ id }]);
    expect(await watching).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/feasible[\s\S]*Cancelled[\s\S]*variable +value/),
    });

    await primalq('results', id, '--out', 'best.csv');
    expect(readFileSync(path('best.csv'), 'utf8')).toContain('short0');
  });

  it('print every event under watch --json', async () => {
    const { id } = await client.jobs.submit({
      file: { content: readFileSync(example('textbook.json')) },
      options: { method: 'primal' },
    });
    const types = jsonLines((await primalq('watch', id, '--json')).stdout).map(({ type }) => type);
    expect([types[0], types.at(-1)]).toEqual(['job.started', 'job.completed']);
    expect(types.filter((type) => type === 'job.iteration')).toHaveLength(
      (await client.jobs.result(id)).stats.iterations,
    );
  });

  it('tell a wrong id or key (2) from a service that is not there (1)', async () => {
    expect((await primalq('status', 'job_nothing')).status).toBe(2);
    expect(await primalq('status', 'nothing')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('is not an id'),
    });
    expect(await primalq('status', 'job_1', '--api-key', 'wrong')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('PRIMALQ_API_KEY'),
    });
    const absent = await primalq('status', 'job_1', '--url', `127.0.0.1:${await freePort()}`);
    expect(absent).toMatchObject({ status: 1, stderr: expect.stringContaining('primalq serve') });
  });
});

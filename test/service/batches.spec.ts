import { request } from 'node:http';
import { gzipSync } from 'node:zlib';
import { type Problem, verifyResult } from '@primalq/problems';
import { NDJSON, ndjson } from '../support/api-caller';
import { describeWithInstances } from '../support/describe-with-instances';
import { longJob, tinyJob } from '../support/jobs';
import { assignmentProblems, setCoverProblems } from '../support/or-library';
import { Service } from '../support/service';
import { shiftCoverProblem } from '../support/shift-cover';
import { until } from '../support/until';

let service: Service;
beforeAll(async () => {
  service = await Service.start({ workers: 2 });
});
afterAll(() => service.stop());

const NONE = { queued: 0, running: 0, paused: 0, completed: 0, cancelled: 0, failed: 0 };
const tinyJobs = (length: number) => Array.from({ length }, (_, index) => tinyJob(index));
const recordKeys = async () => (await service.keys()).filter((key) => /:(job|bat)_\w+$/.test(key)).sort();

describe('a batch', () => {
  it('of 1,000 staffing problems is solved by two workers, and its results come in order', async () => {
    const problems = Array.from({ length: 1000 }, (_, seed) => shiftCoverProblem(seed));
    const reply = await service.call('POST', '/v1/batches', {
      name: 'week',
      jobs: problems.map((problem, index) => ({ problem, name: `day ${index}` })),
    });
    expect([reply.status, reply.headers.get('location')]).toEqual([202, `/v1/batches/${reply.body.id}`]);

    const batch = await service.batch(reply.body.id, 55);
    expect(batch).toMatchObject({
      name: 'week',
      state: 'completed',
      total: 1000,
      counts: { ...NONE, completed: 1000 },
    });
    const jobs = await service.results(batch.id);
    expect(jobs.map(({ name }) => name)).toEqual(problems.map((_, index) => `day ${index}`));
    jobs.forEach(({ result }, index) => {
      expect(result?.status).toBe('optimal');
      expect(verifyResult(problems[index], result).violations).toEqual([]);
    });
    const types = (await service.all(`/v1/batches/${batch.id}/events`)).map(({ type }) => type);
    expect(types.join(' ')).toMatch(/^(batch.progress )+batch.completed$/);
  });

  it("gives its options and priority to its jobs, under each job's own", async () => {
    const jobs = [
      { problem: longJob().problem },
      { problem: longJob().problem, options: { iterationLimit: 9 }, priority: 7 },
    ];
    const { id } = await service.submitBatch(jobs, {
      options: { method: 'primal', iterationLimit: 5 },
      priority: 3,
    });
    expect(await service.results(id, '?wait=30')).toMatchObject([
      { priority: 3, result: { engine: 'primal', stats: { iterations: 5 } } },
      { priority: 7, result: { engine: 'primal', stats: { iterations: 9 } } },
    ]);
  });

  it('has a summary table in which names stay text', async () => {
    const { id } = await service.submitBatch([{ ...tinyJob(3), name: '=1+1' }]);
    const [header, row] = (await service.ok('GET', `/v1/batches/${id}/results?format=csv&wait=30`)).split(
      '\r\n',
    );
    expect(header).toMatch(/^id,name,kind,state,status,stopReason,objective,/);
    expect(row).toMatch(/,"?'=1\+1"?,linear,completed,optimal,proved,3,/);
  });

  it('continues a download from any job, past one that was deleted', async () => {
    const { id } = await service.submitBatch(tinyJobs(6));
    await service.ok('DELETE', `/v1/jobs/${(await service.results(id, '?wait=30'))[1].id}`);
    expect(await service.batch(id)).toMatchObject({ total: 5, counts: { completed: 5 } });
    expect((await service.results(id, '?from=3')).map(({ result }) => result?.objective)).toEqual([4, 5]);
  });

  it('is refused whole for one bad job', async () => {
    const before = await recordKeys();
    const reply = await service.call('POST', '/v1/batches', {
      jobs: [tinyJob(), { problem: { kind: 'staffing', shifts: [] } }],
    });
    expect(reply.body.errors).toEqual([{ path: 'jobs[1].problem.demand', message: 'is required' }]);
    expect((await service.call('POST', '/v1/batches', { jobs: [] })).body.errors[0].path).toBe('jobs');
    expect(await recordKeys()).toEqual(before);
  });
});

describe('an NDJSON upload', () => {
  const lines = ndjson(tinyJobs(3000));

  it.each([
    ['plain', lines],
    ['gzipped', gzipSync(lines)],
    [
      'from Windows, with blank lines and no last line end',
      Buffer.from(`\ufeff${lines.trim().replaceAll('\n', '\r\n\r\n')}`, 'utf16le'),
    ],
  ])('is read %s', async (_how, body) => {
    const batch = await service.ok('POST', '/v1/batches?wait=50&name=n&metadata=[1]', body, NDJSON);
    expect(batch).toMatchObject({ name: 'n', metadata: [1], total: 3000 });
    expect((await service.results(batch.id)).map(({ result }) => result?.objective)).toEqual([
      ...Array(3000).keys(),
    ]);
  });

  it('lists the first 100 faults by line, and leaves nothing behind', async () => {
    const before = await recordKeys();
    const bad = `\n{"problem":}\n${ndjson(Array(150).fill({ ...tinyJob(), priorty: 1 }))}`;
    const { body } = await service.call('POST', '/v1/batches', lines + bad + lines, NDJSON);
    expect(body.errors).toHaveLength(100);
    expect(body.errors.slice(0, 2).map(({ path }: { path: string }) => path)).toEqual([
      'line 3002, column 12',
      'line 3003: priorty',
    ]);
    await until('the staged jobs to go', async () => (await recordKeys()).length === before.length);
  });

  it('is hidden until it is whole, and leaves nothing behind if it breaks off', async () => {
    const [keys, batches] = [await recordKeys(), await service.all('/v1/batches')];
    const upload = request(`${service.url}/v1/batches`, { method: 'POST', headers: NDJSON }).on(
      'error',
      () => {},
    );
    upload.write(lines.repeat(5));
    await until('jobs to be staged', async () => (await recordKeys()).length > keys.length + 100);
    expect(await service.all('/v1/batches')).toEqual(batches);
    expect(await service.all('/v1/jobs?state=queued')).toEqual([]);
    upload.destroy();
    await until('the staged jobs to go', async () => (await recordKeys()).length === keys.length);
  });
});

describe('Idempotency-Key', () => {
  const send = (path: string, body: object, key: string) =>
    service.call('POST', path, body, { 'idempotency-key': key });

  it.each([
    ['/v1/jobs', { ...tinyJob(), webhook: { url: 'http://127.0.0.1:1/', events: ['job.failed'] } }],
    ['/v1/batches', { jobs: tinyJobs(300) }],
  ])(
    'makes one of many concurrent repeats to %s, and holds across a crash of the API',
    async (path, body) => {
      const key = `{ü*} ${path}`;
      const before = (await service.all(path)).length;
      const replies = await Promise.all(Array.from({ length: 8 }, () => send(path, body, key)));
      await service.api.stop();
      await service.startApi();
      replies.push(await send(path, body, key));

      expect(
        new Set(replies.map(({ status, body: made }) => `${status} ${made.id} ${made.webhook?.secret}`)).size,
      ).toBe(1);
      expect(replies.filter(({ headers }) => !headers.has('idempotent-replayed'))).toHaveLength(1);
      expect(await service.all(path)).toHaveLength(before + 1);
      expect((await send(path, { ...body, name: 'other' }, key)).status).toBe(409);
    },
  );
});

describe('a whole batch', () => {
  it('pauses, resumes, cancels and is deleted, with exact counts', async () => {
    const { id } = await service.submitBatch(Array.from({ length: 600 }, () => longJob()));
    const control = (action: string) => service.ok('POST', `/v1/batches/${id}/${action}`);
    const settled = (counts: object) =>
      until(
        'the counts',
        async () =>
          JSON.stringify((await service.batch(id)).counts) === JSON.stringify({ ...NONE, ...counts }),
      );
    await until('both workers', async () => (await service.batch(id)).counts.running === 2);
    const { id: loner } = (await service.results(id))[599];
    await service.ok('POST', `/v1/jobs/${loner}/cancel`);

    await control('pause');
    await settled({ paused: 599, cancelled: 1 });
    expect((await service.batch(id)).state).toBe('paused');
    await control('resume');
    await settled({ queued: 597, running: 2, cancelled: 1 });
    await control('cancel');
    expect(await service.batch(id, 30)).toMatchObject({
      state: 'completed',
      counts: { ...NONE, cancelled: 600 },
    });
    expect((await service.results(id))[0].result).toMatchObject({
      stopReason: 'cancelled',
      status: 'feasible',
    });

    await service.ok('POST', `/v1/batches/${id}/resume`, { options: { iterationLimit: 1 } });
    expect((await service.batch(id, 50)).counts).toEqual({ ...NONE, completed: 600 });

    expect((await service.call('DELETE', `/v1/batches/${id}`)).status).toBe(204);
    expect((await service.call('GET', `/v1/jobs/${loner}`)).status).toBe(404);
    await until('its keys to go', async () => (await service.keys(`*${id.slice(4)}*`)).length === 0);
  });
});

describeWithInstances('the OR-Library assignment and set-cover problems', () => {
  it.each(['auto', 'primal'])('contradict no published value under %s', async (method) => {
    const known = [...assignmentProblems(), ...setCoverProblems()];
    const { id } = await service.submitBatch(
      known.map(({ problem }) => ({ problem })),
      { options: { method, timeLimit: 0.15 } },
    );
    const jobs = await service.results(id, '?wait=55');
    expect(jobs.map(({ state }) => state)).toEqual(known.map(() => 'completed'));
    known.forEach(({ problem, optimum }, index) => {
      const { objective, bound, status } = jobs[index].result ?? {};
      const sign = 'sense' in problem && problem.sense === 'max' ? -1 : 1;
      expect(['optimal', 'feasible', 'unknown']).toContain(status);
      expect(verifyResult(problem as Problem, jobs[index].result).violations).toEqual([]);
      expect(sign * Number(objective ?? optimum)).toBeGreaterThanOrEqual(sign * optimum);
      expect(sign * Number(bound ?? optimum)).toBeLessThanOrEqual(sign * optimum);
    });
  });
});

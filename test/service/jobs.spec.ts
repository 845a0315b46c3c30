import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { longJob, tinyJob } from '../support/jobs';
import { Service } from '../support/service';

let service: Service;
beforeAll(async () => {
  service = await Service.start();
});
afterAll(() => service.stop());

const LP_FILE = 'Maximize\n 3 x + 2 y\nSubject To\n hours: 2 x + y <= 9\nGeneral\n x y\nEnd\n';

describe('a job', () => {
  it('is accepted with its location, then solved', async () => {
    const metadata = { order: [1, 'ü\n', null] };
    const reply = await service.call('POST', '/v1/jobs', { ...tinyJob(9), name: 'a "b"\n<c>', metadata });
    expect(reply.status).toBe(202);
    expect(reply.headers.get('location')).toBe(`/v1/jobs/${reply.body.id}`);

    const job = await service.job(reply.body.id, 30);
    expect(job).toMatchObject({
      name: 'a "b"\n<c>',
      batchId: null,
      kind: 'linear',
      state: 'completed',
      priority: 5,
      progress: { objective: 9, bound: 9, gap: 0 },
      result: {
        status: 'optimal',
        stopReason: 'proved',
        objective: 9,
        proof: 'exact',
        stats: { resumes: 0 },
      },
      error: null,
      metadata,
    });
    const times = [job.createdAt, job.startedAt, job.finishedAt];
    expect(times).toEqual(times.toSorted());
    expect(await service.ok('GET', `/v1/jobs/${job.id}/result`)).toEqual(job.result);
    expect(await service.ok('GET', `/v1/jobs/${job.id}/problem`)).toEqual({ ...tinyJob(9), options: {} });
    expect((await service.call('GET', `/v1/jobs/${job.id}/checkpoint`)).status).toBe(404);
  });

  it('gets the expected answer for every exactness case', async () => {
    for (const line of readFileSync('test/fixtures/exactness.ndjson', 'utf8').trim().split('\n')) {
      const { name, problem, expected } = JSON.parse(line);
      expect(await service.ok('POST', '/v1/jobs?wait=30', { name, problem })).toMatchObject({
        name,
        result: { ...expected, proof: 'exact' },
      });
    }
  });

  it('keeps an integer literal beyond 2^53, and the id __proto__', async () => {
    const problem =
      '{"kind":"linear","variables":[{"id":"__proto__","min":3}],"objective":{"__proto__":9007199254740993}}';
    const reply = await service.call('POST', '/v1/jobs?wait=30', `{"problem":${problem}}`);
    expect(reply.body.result.objective).toBe('27021597764222979');
    expect(reply.text).toContain('"values":{"__proto__":3}');
  });

  it.each([
    ['as text', '', { file: { name: 'plan.lp', content: LP_FILE } }],
    [
      'gzipped in base64',
      '',
      { file: { name: 'plan.lp', content: gzipSync(LP_FILE).toString('base64'), encoding: 'base64' } },
    ],
    ['as the body', '&format=lp&name=plan.lp', LP_FILE],
    [
      'as a UTF-16 body of unstated format',
      '&format=auto&name=plan.lp',
      Buffer.from(`\ufeff${LP_FILE}`, 'utf16le'),
    ],
  ])('may be a file %s', async (_how, query, body) => {
    const job = await service.ok('POST', `/v1/jobs?wait=30${query}`, body);
    expect(job).toMatchObject({ name: 'plan.lp', result: { objective: 18 } });
    expect(await service.ok('GET', `/v1/jobs/${job.id}/result?format=sol`)).toMatch(/y\s+9/);
  });

  it('may be a CSV file that only its content type names', async () => {
    const sheet = 'Task,Duration,Resource,After\nCut,2,Saw,\nTrim,3,Saw,Cut\n';
    const job = await service.ok('POST', '/v1/jobs?wait=30', sheet, { 'content-type': 'text/csv' });
    expect(job).toMatchObject({ kind: 'tasks', result: { objective: 5 } });
  });

  it('is read whatever content type curl gives it', async () => {
    const headers = { 'content-type': 'application/x-www-form-urlencoded' };
    expect((await service.ok('POST', '/v1/jobs?wait=30', tinyJob(4), headers)).result.objective).toBe(4);
  });

  it('is given as it stands when the wait runs out', async () => {
    const job = await service.ok('POST', '/v1/jobs?wait=0.3', longJob());
    expect(job.result).toBeNull();
    expect((await service.call('GET', `/v1/jobs/${job.id}/result`)).status).toBe(409);
    await service.ok('DELETE', `/v1/jobs/${job.id}`);
  });

  it('fails with advice when its tableau would be too large', async () => {
    const tasks = Array.from({ length: 300 }, (_, task) => ({
      id: `t${task}`,
      duration: 900 + task,
      uses: { saw: 1 },
    }));
    const problem = { kind: 'tasks', resources: [{ id: 'saw' }], tasks };
    const job = await service.ok('POST', '/v1/jobs?wait=30', { problem, options: { method: 'primal' } });
    expect(job).toMatchObject({ state: 'failed', error: expect.stringContaining('auto'), result: null });
  });
});

describe('bad input', () => {
  const staffing = (shift: object) => ({
    problem: { kind: 'staffing', demand: [1, 1], shifts: [{ id: 'a', start: 0, length: 2, ...shift }] },
  });
  const { problem } = tinyJob();

  it.each([
    ['broken JSON', '{"problem": {\n  "kind": }', 'line 2, column 11', /not valid JSON/],
    ['no body', '', 'line 1, column 1', /not valid JSON/],
    ['a list', [], '', /must be an object/],
    ['no problem', {}, 'problem', /required/],
    ['an unknown field', staffing({ cots: 3 }), 'problem.shifts[0].cots', /did you mean "cost"/],
    ['an unknown envelope field', { problem, option: {} }, 'option', /did you mean "options"/],
    [
      'an unknown id',
      { problem: { ...problem, objective: { z: 1 } } },
      'problem.objective.z',
      /no variable "z"/,
    ],
    ['a negative length', staffing({ length: -2 }), 'problem.shifts[0].length', /at least 1/],
    ['NaN as text', staffing({ cost: 'NaN' }), 'problem.shifts[0].cost', /must be a number/],
    ['a bad option', { problem, options: { timeLimit: -1 } }, 'options.timeLimit', /more than 0/],
    [
      'a start that breaks a rule',
      { problem, options: { start: { values: { x: 99 } } } },
      'options.start',
      /above 15/,
    ],
    ['a bad priority', { problem, priority: 10 }, 'priority', /at most 9/],
    ['a bad webhook URL', { problem, webhook: { url: 'ftp://127.0.0.1' } }, 'webhook.url', /http/],
    [
      'a bad secret',
      { problem, webhook: { url: 'http://127.0.0.1', secret: 'x' } },
      'webhook.secret',
      /whsec_/,
    ],
    [
      'a bad file',
      { file: { format: 'lp', content: 'Maximize\n x +* y\nEnd' } },
      expect.stringContaining('line 2'),
      /./,
    ],
  ])('%s gets a 400 that names the place, and queues nothing', async (_what, body, path, message) => {
    const before = await service.all('/v1/jobs');
    const reply = await service.call('POST', '/v1/jobs', body);
    expect(reply.headers.get('content-type')).toBe('application/problem+json');
    expect(reply.body).toMatchObject({
      status: 400,
      errors: [{ path, message: expect.stringMatching(message) }],
    });
    expect(await service.all('/v1/jobs')).toHaveLength(before.length);
  });

  it.each([
    ['/v1/jobs?state=done', 'state'],
    ['/v1/jobs?limit=0', 'limit'],
    ['/v1/jobs?cursor=nonsense', 'cursor'],
    ['/v1/jobs?stat=queued', 'stat'],
    ['/v1/jobs/job_x?wait=soon', 'wait'],
  ])('%s names its parameter', async (path, parameter) => {
    expect((await service.call('GET', path)).body).toMatchObject({
      status: 400,
      errors: [{ path: parameter }],
    });
  });

  it('finds no job under an id that is not one', async () => {
    const { id } = await service.submitBatch([tinyJob()]);
    for (const text of [
      'nope',
      'counts',
      '%7Bx%7D',
      id,
      `job_${'0'.repeat(22)}`,
      `job_${'f'.repeat(22)}`,
      'x'.repeat(500),
    ]) {
      expect((await service.call('GET', `/v1/jobs/${text}`)).status).toBe(404);
      expect((await service.call('POST', `/v1/jobs/${text}/cancel`)).status).toBe(404);
    }
  });
});

describe('the list of jobs', () => {
  it('pages through single jobs and batches, newest first, and filters by state and batch', async () => {
    const first = await service.submit(tinyJob());
    const batch = await service.submitBatch(Array.from({ length: 7 }, () => tinyJob()));
    const last = await service.submit(longJob());
    await service.batch(batch.id, 30);
    await service.ok('POST', `/v1/jobs/${last.id}/pause`);
    const inBatch = (await service.results(batch.id)).map(({ id }) => id);
    const idsOf = async (query: string) =>
      (await service.all(`/v1/jobs?limit=3${query}`)).map(({ id }) => id);

    expect((await idsOf('')).slice(0, 9)).toEqual([last.id, ...inBatch, first.id]);
    expect(await idsOf('&state=paused')).toEqual([last.id]);
    expect(await idsOf(`&batch=${batch.id}`)).toEqual(inBatch);
    expect(await idsOf(`&batch=${batch.id}&state=queued`)).toEqual([]);
    const [lean] = await service.all(`/v1/jobs?batch=${batch.id}&solutions=false`);
    expect(lean.result.objective).toBe(7);
    expect(lean.result).not.toHaveProperty('solution');
  });
});

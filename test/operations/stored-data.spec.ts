import { copyFileSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { ENGINE_NAMES, JOB_STATES, type Job } from '@primalq/problems';
import { decodeCheckpoint, solveRequest } from '@primalq/solver';
import { type EndingsReceiver, startEndingsReceiver } from '../faults/endings-receiver';
import type { Loose } from '../support/api-caller';
import { startSingle } from '../support/redis-topology';
import { Service } from '../support/service';
import { until } from '../support/until';
import { ENDLESS_JOB, preloading, TINY_JOB, untilPast } from './testing/jobs';
import { CURRENT_FIXTURE, FIXTURES_FOLDER, type Manifest, viewOf } from './testing/stored-fixtures';

jest.setTimeout(180_000);

it('has a fixture of the current formats', () => {
  expect(readdirSync(FIXTURES_FOLDER)).toContain(CURRENT_FIXTURE);
});

describe.each(readdirSync(FIXTURES_FOLDER))('the fixture %s', (name) => {
  const fixture = join(FIXTURES_FOLDER, name);
  const { view, checkpointed, repeatable }: Manifest = JSON.parse(
    gunzipSync(readFileSync(join(fixture, 'manifest.json.gz'))).toString(),
  );
  const jobsIn = (state: string) => view.jobs.filter((job) => job.state === state);
  let folder: string;
  let service: Service;
  let receiver: EndingsReceiver;

  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), 'primalq-fixture-'));
    copyFileSync(join(fixture, 'dump.rdb'), join(folder, 'dump.rdb'));
    const redis = await startSingle({ folder, args: ['--appendonly', 'no'] });
    receiver = await startEndingsReceiver();
    // However old the fixture grows, nothing in it expires.
    service = await Service.start({ redis, workers: 0, environment: { PRIMALQ_RETENTION: '36500d' } });
  });

  afterAll(async () => {
    await service.stop();
    receiver.stop();
    rmSync(folder, { recursive: true });
  });

  it('opens whole: jobs in every state, batches, events, webhooks and idempotency keys', async () => {
    expect(JOB_STATES.filter((state) => jobsIn(state).length === 0)).toEqual([]);
    expect(JSON.parse(JSON.stringify(await viewOf(service)))).toMatchObject(view);
    const headers = { 'idempotency-key': repeatable.key };
    expect((await service.ok('POST', '/v1/batches', repeatable.body, headers)).id).toBe(repeatable.id);
  });

  it('goes on: it sends what was owed, solves what waited, and resumes what was running', async () => {
    // The receiver that the fixture names is long gone, and its port may be anybody's.
    const [redis] = await service.redis.masters();
    for (const subscription of await service.keys('*}:whk_*'))
      await redis.hset(subscription, 'url', receiver.webhook.url);
    await service.startWorker({ PRIMALQ_WEBHOOK_RETRIES: '10ms,10ms' });
    await service.ok('POST', `/v1/jobs/${jobsIn('paused')[0].id}/resume`);
    expect((await service.batch(repeatable.id, 120)).counts).toMatchObject({ completed: 2, cancelled: 1 });
    for (const id of [jobsIn('cancelled')[0].id, repeatable.id])
      await until(`the webhook of ${id}`, () => receiver.endings.has(id));

    const [running] = jobsIn('running');
    await untilPast(service, running.id, running.progress.iteration);
    expect((await service.ok('POST', `/v1/jobs/${running.id}/cancel`)).result.stats.resumes).toBeGreaterThan(
      0,
    );
    expect((await service.events(running.id)).map(({ type }) => type)).not.toContain('checkpoint.damaged');
  });

  it.each(ENGINE_NAMES)('continues the checkpoint of %s, from Redis and from a file', async (engine) => {
    const id = checkpointed[engine];
    const checkpoint = readFileSync(join(fixture, `${engine}.checkpoint`));
    const { iteration, ...saved } = decodeCheckpoint(checkpoint);
    expect(saved.engine).toBe(engine);
    await service.ok('POST', `/v1/jobs/${id}/resume`, { options: { iterationLimit: iteration + 3 } });
    const { result, error } = await service.job(id, 120);
    expect(error).toBeNull();
    const events: Loose[] = await service.events(id);
    expect(events.find(({ type }) => type === 'job.resumed').data.fromIteration).toBe(iteration);

    const request = await service.ok('GET', `/v1/jobs/${id}/problem`);
    const fromFile = await solveRequest(request, { now: () => 0 }, { checkpoint });
    const before = (view.jobs.find((job) => job.id === id) as Job).result;
    const direction = request.problem.sense === 'max' ? 1 : -1;
    for (const after of [result, fromFile]) {
      expect(after?.stats.iterations).toBeGreaterThan(iteration);
      if (before?.objective === null) continue;
      expect(after?.objective).not.toBeNull();
      expect(direction * (Number(after?.objective) - Number(before?.objective))).toBeGreaterThanOrEqual(0);
    }
  });
});

describe('in a rolling upgrade', () => {
  let service: Service;
  afterAll(() => service.stop());

  it('an older worker leaves a newer job or checkpoint to a newer worker, and does the rest', async () => {
    const newer = preloading('newer-release');
    service = await Service.start({ workers: 0, redis: await startSingle() });
    await service.startWorker(newer);
    const started = await service.submit(ENDLESS_JOB);
    await untilPast(service, started.id, 0);
    await service.workers[0].stop('SIGTERM');
    const { progress } = await service.job(started.id);
    const olderApi = service.url;
    service.url = '';
    await service.startApi(newer);
    const fresh = await service.submit(TINY_JOB);

    service.url = olderApi;
    await service.startWorker();
    // This one goes last, so the worker has met the other two by the time that it is solved.
    expect(
      (await service.ok('POST', '/v1/jobs?wait=120', { ...TINY_JOB, priority: 9 })).result.objective,
    ).toBe(6);
    expect(await service.job(started.id)).toMatchObject({ state: 'queued', progress });
    expect((await service.job(fresh.id)).state).toBe('queued');

    await service.startWorker(newer);
    expect((await service.job(fresh.id, 120)).result?.objective).toBe(6);
    await untilPast(service, started.id, progress.iteration);
    await service.ok('POST', `/v1/jobs/${started.id}/cancel`);
    expect((await service.events(started.id)).map(({ type }) => type)).not.toContain('checkpoint.damaged');
  });
});

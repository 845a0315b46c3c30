import type { Loose } from '../support/api-caller';
import { scrape } from '../support/metrics';
import { startSingle } from '../support/redis-topology';
import { Service } from '../support/service';
import { ENDLESS_JOB, solveTiny, TINY_JOB, timed, untilPast, untilReady } from './testing/jobs';

jest.setTimeout(180_000);

let redis: Awaited<ReturnType<typeof startSingle>>;
let service: Service;

beforeAll(async () => {
  redis = await startSingle({ args: ['--appendfsync', 'always'] });
  service = await Service.start({ redis });
});
afterAll(() => service.stop());

/** The promise is two seconds; the rest is for a busy test machine. */
async function expectQuick503s(): Promise<void> {
  const calls: [string, string, object?][] = [
    ['POST', '/v1/jobs', TINY_JOB],
    ['POST', '/v1/batches', { jobs: [TINY_JOB] }],
    ['GET', '/v1/jobs'],
    ['GET', '/readyz'],
  ];
  const [replies, ms] = await timed(() => Promise.all(calls.map((call) => service.call(...call))));
  for (const { status, headers } of replies) expect([status, headers.get('retry-after')]).toEqual([503, '1']);
  expect(ms).toBeLessThan(3000);
  expect((await service.call('GET', '/healthz')).status).toBe(200);
}

it('warns of nothing on a Redis that persists and never evicts', () => {
  expect(service.api.log + service.workers[0].log).not.toMatch(/eviction|persistence/);
});

it('answers 503 while Redis is dead, and its worker takes jobs again after the restart', async () => {
  await solveTiny(service);
  expect(await scrape(service.url)).toMatchObject({ primalq_redis_up: 1, primalq_queue_depth: 0 });
  await redis.server.kill();
  await expectQuick503s();
  const metrics = await scrape(service.url);
  expect([metrics.primalq_redis_up, metrics.primalq_queue_depth]).toEqual([0, undefined]);
  expect((await service.call('GET', '/readyz')).body.detail).toMatch(/^Redis is unavailable: .*connection/);

  await redis.server.restart();
  await untilReady(service);
  expect((await solveTiny(service)).result?.objective).toBe(6);
});

it('answers 503 while Redis is frozen, and goes on when it thaws', async () => {
  process.kill(redis.server.pid, 'SIGSTOP');
  try {
    await expectQuick503s();
    expect((await service.call('GET', '/readyz')).body.detail).toMatch('did not answer in time');
  } finally {
    process.kill(redis.server.pid, 'SIGCONT');
  }
  await untilReady(service);
  expect((await solveTiny(service)).result?.objective).toBe(6);
});

it('takes jobs again after Redis comes back empty', async () => {
  await redis.connection.flushall();
  await redis.server.restart();
  await untilReady(service);
  expect((await solveTiny(service)).result?.objective).toBe(6);
});

it('checkpoints a long job on SIGTERM, hands it back at once and exits within 5 s', async () => {
  const { id } = await service.submit({
    ...ENDLESS_JOB,
    options: { ...ENDLESS_JOB.options, checkpointInterval: 3600 },
  });
  const { progress } = await untilPast(service, id, 500);
  const [code, ms] = await timed(() => service.workers[0].stop('SIGTERM'));
  expect(code).toBe(0);
  expect(ms).toBeLessThan(5000);
  // No other worker runs, so only the one that left can have done this.
  expect((await service.job(id)).state).toBe('queued');
  const { iteration } = await service.ok('GET', `/v1/jobs/${id}/checkpoint`);
  expect(iteration).toBeGreaterThanOrEqual(progress.iteration);

  await service.startWorker();
  await untilPast(service, id, iteration);
  await service.ok('POST', `/v1/jobs/${id}/pause`);
  const events: Loose[] = await service.events(id);
  expect(events.filter(({ type }) => type === 'job.resumed')).toMatchObject([
    { data: { fromIteration: iteration, reason: 'turn' } },
  ]);
});

it('shuts down within 5 s though Redis is dead and a job is running', async () => {
  const { id } = await service.submit(ENDLESS_JOB);
  await untilPast(service, id, 0);
  await redis.server.kill();
  const programs = [service.api, ...service.workers];
  const [codes, ms] = await timed(() => Promise.all(programs.map((program) => program.stop('SIGTERM'))));
  expect(codes).toEqual([0, 0]);
  expect(ms).toBeLessThan(5000);
});

it('starts before Redis does, and then warns of its eviction policy and lack of persistence', async () => {
  const starting = service.startWorker();
  await service.startApi();
  expect((await service.call('GET', '/readyz')).body.detail).toBe(
    'Redis is unavailable: it refuses connections',
  );
  const args = ['--appendonly', 'no', '--maxmemory-policy', 'allkeys-lru'];
  const careless = await startSingle({ port: redis.server.port, args });
  try {
    const worker = await starting;
    await untilReady(service);
    expect((await solveTiny(service)).result?.objective).toBe(6);
    for (const { log } of [service.api, worker]) {
      expect(log).toMatch(/"warn".*eviction policy allkeys-lru/);
      expect(log).toMatch(/"warn".*no append-only persistence/);
    }
  } finally {
    await careless.stop();
  }
});

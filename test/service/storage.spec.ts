import { longJob, tinyJob } from '../support/jobs';
import { startReceiver } from '../support/receiver';
import { Service } from '../support/service';
import { until } from '../support/until';

let service: Service;
afterEach(() => service.stop());

it('expires finished jobs, batches and deliveries with all their keys, and keeps the unfinished', async () => {
  service = await Service.start({ environment: { PRIMALQ_RETENTION: '1s' } });
  const receiver = await startReceiver();
  const webhook = { url: receiver.url('/'), events: ['job.completed', 'job.iteration', 'batch.progress'] };
  const paused = await service.submit(longJob());
  await service.ok('POST', `/v1/jobs/${paused.id}/pause`);
  const job = await service.ok(
    'POST',
    '/v1/jobs',
    { ...longJob({ iterationLimit: 50 }), webhook },
    { 'idempotency-key': 'k' },
  );
  const batch = await service.submitBatch(
    Array.from({ length: 300 }, () => tinyJob()),
    { webhook },
  );

  const leftovers = async () =>
    (await service.keys()).filter(
      (key) => /(job|bat|whk|msg)_|idempotency|outbox|:finished/.test(key) && !key.includes(paused.id),
    );
  await until('the keys to go', async () => (await leftovers()).length === 0).finally(() => receiver.stop());
  expect((await service.call('GET', `/v1/jobs/${job.id}`)).status).toBe(404);
  expect((await service.call('GET', `/v1/batches/${batch.id}`)).status).toBe(404);
  expect((await service.all('/v1/jobs')).map(({ id }) => id)).toEqual([paused.id]);
  expect(await service.ok('GET', '/metrics')).toContain('primalq_jobs{state="completed"} 0');
});

it('refuses submits with 503 when Redis nears its memory limit, and lets running jobs finish even past it', async () => {
  service = await Service.start();
  const running = await service.submit(longJob({ timeLimit: 2 }));
  await service.jobIn(running.id, 'running');
  const setLimit = async (share: number) => {
    for (const master of await service.redis.masters()) {
      const used = Number(/used_memory:(\d+)/.exec(await master.info('memory'))?.[1]);
      await master.config('SET', 'maxmemory', Math.round(used * share));
    }
  };

  for (const share of [1.1, 0.5]) {
    await setLimit(share);
    for (const [path, body] of [
      ['/v1/jobs', tinyJob()],
      ['/v1/batches', { jobs: [tinyJob()] }],
    ] as const) {
      const reply = await service.call('POST', path, body);
      expect([reply.status, reply.headers.has('retry-after'), reply.body.detail]).toEqual([
        503,
        true,
        expect.stringContaining('memory'),
      ]);
    }
  }
  expect((await service.job(running.id, 30)).result?.stopReason).toBe('timeLimit');
  await setLimit(0);
  expect((await service.ok('POST', '/v1/jobs?wait=30', tinyJob())).state).toBe('completed');
});

it('queues a job again whose ticket never reached BullMQ', async () => {
  service = await Service.start({ workers: 0 });
  const { id } = await service.submit(tinyJob());
  await until('its ticket', async () => (await service.keys(`*tickets:${id}*`)).length > 0);
  for (const master of await service.redis.masters()) {
    for (const key of await master.keys('*}tickets:*')) await master.del(key);
  }
  await service.startWorker();
  expect((await service.job(id, 30)).state).toBe('completed');
});

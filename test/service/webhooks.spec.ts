import { setTimeout as sleep } from 'node:timers/promises';
import { Random } from '@primalq/solver';
import { longJob, tinyJob, unbrokenRun } from '../support/jobs';
import { type Receiver, startReceiver, verified } from '../support/receiver';
import { Service } from '../support/service';
import { until } from '../support/until';

let service: Service;
let receiver: Receiver;
beforeAll(async () => {
  receiver = await startReceiver();
  service = await Service.start({
    environment: {
      PRIMALQ_WEBHOOK_RETRIES: Array(12).fill('50ms').join(),
      PRIMALQ_WEBHOOK_BACKLOG: 400,
      PRIMALQ_LOCK_DURATION: '1s',
    },
  });
});
afterAll(async () => {
  await service.stop();
  receiver.stop();
});

const SECRET = `whsec_${Buffer.alloc(24, 7).toString('base64')}`;
const firstAt = (path: string, type?: string) =>
  until(`a message at ${path}`, () => receiver.at(path, type)[0]);
const deliveriesOf = (webhookId: unknown) => service.all(`/v1/webhooks/${webhookId}/deliveries?limit=50`);
const deliveryIn = (webhookId: unknown, state: string) =>
  until(`a ${state} delivery`, async () =>
    (await deliveriesOf(webhookId)).find((delivery) => delivery.state === state),
  );

describe("a job's webhook", () => {
  it('gets signed progress and the result, under a secret that is shown once', async () => {
    const webhook = { url: receiver.url('/job'), progressInterval: 0.3 };
    const { id, webhook: receipt } = await service.submit({
      ...longJob({ timeLimit: 1.2 }),
      name: 'n',
      metadata: { a: 1 },
      webhook,
    });
    const message = verified(await firstAt('/job', 'job.completed'), receipt?.secret);
    const job = await service.job(id);
    expect(message).toEqual({
      type: 'job.completed',
      timestamp: job.finishedAt,
      data: {
        jobId: id,
        batchId: null,
        name: 'n',
        metadata: { a: 1 },
        state: 'completed',
        error: null,
        result: job.result,
      },
    });

    const progress = receiver
      .at('/job', 'job.progress')
      .map((received) => verified(received, receipt?.secret));
    expect(progress[0].data).toMatchObject({ jobId: id, iteration: expect.any(Number) });
    const times = progress.map(({ timestamp }) => Date.parse(timestamp)).sort();
    expect(times.slice(1).filter((time, index) => time - times[index] < 300)).toEqual([]);
    expect(JSON.stringify([job, await deliveriesOf(receipt?.id)])).not.toContain('whsec_');
  });

  it('links to a solution that would pass 20 kB', async () => {
    const variables = Array.from({ length: 600 }, (_, index) => ({
      id: `${'é'.repeat(20)}${index}`,
      max: 1,
    }));
    const { webhook } = await service.submit({
      problem: { kind: 'linear', variables },
      webhook: { url: receiver.url('/large'), secret: SECRET },
    });
    const received = await firstAt('/large', 'job.completed');
    const { result } = verified(received, SECRET).data;
    expect(webhook).not.toHaveProperty('secret');
    expect(result).not.toHaveProperty('solution');
    expect(Object.keys((await (await fetch(result.solutionUrl)).json()).solution.values)).toHaveLength(600);
  });

  it('gets iterations in order, many to a message, though its receiver fails', async () => {
    const random = new Random(3);
    const url = receiver.url('/iterations', () => (random.next() < 0.3 ? 500 : 200));
    const request = longJob({ iterationLimit: 2500 });
    await service.submit({ ...request, webhook: { url, events: ['job.iteration'] } });
    const accepted = () =>
      receiver
        .at('/iterations')
        .filter(({ status }) => status === 200)
        .flatMap(({ body }) => body.data.iterations);
    await until('every iteration', () => accepted().length >= 2500);

    expect(accepted()).toEqual((await unbrokenRun(request)).iterations);
    const messages = receiver.at('/iterations');
    expect(Math.max(...messages.map(({ raw }) => Buffer.byteLength(raw)))).toBeLessThan(20_000);
    expect(new Set(messages.map(({ raw }) => raw)).size).toBe(new Set(messages.map(({ id }) => id)).size);
  });

  it('keeps only the newest progress for a receiver that is down', async () => {
    const url = receiver.url('/down', (_message, response) =>
      response.setHeader('retry-after', '600') ? 503 : null,
    );
    const { id, webhook } = await service.submit({ ...longJob(), webhook: { url, progressInterval: 0.1 } });
    await until('several messages', () => receiver.at('/down').length >= 4);
    expect(await deliveriesOf(webhook?.id)).toHaveLength(1);
    await service.ok('DELETE', `/v1/jobs/${id}`);
  });
});

describe('a delivery', () => {
  const submitTo = async (url: string) =>
    (await service.submit({ ...tinyJob(), webhook: { url, events: ['job.completed'] } })).webhook;

  it('is retried under one id through the whole schedule, follows no redirect, and can be replayed', async () => {
    let status = 307;
    const webhook = await submitTo(
      receiver.url('/moved', (_message, response) =>
        response.setHeader('location', '/elsewhere') ? status : null,
      ),
    );
    const failed = await deliveryIn(webhook?.id, 'failed');
    expect(failed.attempts.map((attempt: { status: number }) => attempt.status)).toEqual(Array(13).fill(307));
    expect(receiver.at('/elsewhere')).toEqual([]);

    status = 204;
    expect((await service.call('POST', `/v1/deliveries/${failed.id}/replay`)).status).toBe(202);
    expect((await deliveryIn(webhook?.id, 'delivered')).attempts).toHaveLength(14);
    expect(new Set(receiver.at('/moved').map(({ id }) => id))).toEqual(new Set([failed.id]));
    expect(await service.all(`/v1/deliveries?job=${failed.jobId}`)).toHaveLength(1);
  });

  it('waits as long as Retry-After says', async () => {
    await submitTo(
      receiver.url('/busy', (_message, response) =>
        response.setHeader('retry-after', '1') && receiver.at('/busy').length === 1 ? 429 : 200,
      ),
    );
    const second = await until('the retry', () => receiver.at('/busy')[1]);
    expect(second.at - receiver.at('/busy')[0].at).toBeGreaterThanOrEqual(1000);
  });

  it('to a receiver that hangs holds up neither solving nor other receivers, and its backlog is bounded', async () => {
    const jobs = Array.from({ length: 450 }, () => tinyJob());
    const batch = await service.submitBatch(jobs, {
      webhook: { url: receiver.url('/hangs', () => null), events: ['job.completed'] },
    });
    expect((await service.batch(batch.id, 30)).state).toBe('completed');
    await submitTo(receiver.url('/prompt'));
    await firstAt('/prompt');

    expect(
      receiver
        .at('/hangs')
        .filter(({ id }, index, all) => all.findIndex((other) => other.id === id) === index).length,
    ).toBeLessThan(100);
    expect(await service.ok('GET', `/v1/webhooks/${batch.webhook?.id}`)).toMatchObject({ dropped: 50 });
    expect(new Set((await deliveriesOf(batch.webhook?.id)).map(({ id }) => id)).size).toBe(400);
    await service.ok('DELETE', `/v1/batches/${batch.id}`);
    await until('its deliveries to go', async () => (await service.keys('*:msg_*')).length < 400);
  });
});

describe("a batch's webhook", () => {
  it('gets progress, and one batch.completed', async () => {
    const jobs = Array.from({ length: 200 }, () => tinyJob());
    const { id, webhook } = await service.submitBatch(jobs, { webhook: { url: receiver.url('/batch') } });
    const { data } = verified(await firstAt('/batch', 'batch.completed'), webhook?.secret);
    expect(data).toMatchObject({ batchId: id, total: 200, counts: { completed: 200, queued: 0 } });
    expect(verified(await firstAt('/batch', 'batch.progress'), webhook?.secret).data.total).toBe(200);
    const types = (await deliveriesOf(webhook?.id)).map(({ type }) => type);
    expect(types.filter((type) => type !== 'batch.progress')).toEqual(['batch.completed']);
  });
});

describe('a standing subscription', () => {
  it('gets the events that it chose, is signed twice after a rotation, and can be deleted', async () => {
    const made = await service.call('POST', '/v1/webhooks', {
      url: receiver.url('/standing'),
      events: ['job.started'],
    });
    expect(made.status).toBe(201);
    const { id, secret } = made.body;
    expect(await service.all('/v1/webhooks')).toEqual([{ ...made.body, secret: undefined }]);
    const rotated = await service.ok('POST', `/v1/webhooks/${id}/rotate`);
    const job = await service.ok('POST', '/v1/jobs?wait=30', tinyJob());

    const received = await firstAt('/standing');
    expect(rotated.secret).not.toBe(secret);
    for (const key of [secret, rotated.secret])
      expect(verified(received, key)).toMatchObject({ type: 'job.started', data: { jobId: job.id } });
    expect(() => verified(received, SECRET)).toThrow();
    expect(await deliveriesOf(id)).toHaveLength(1);
    await service.ok('DELETE', `/v1/webhooks/${id}`);
    expect(await service.all('/v1/webhooks')).toEqual([]);
  });

  it('is disabled by a 410', async () => {
    const { id } = await service.ok('POST', '/v1/webhooks', { url: receiver.url('/gone', () => 410) });
    await service.submit(tinyJob());
    const failed = await deliveryIn(id, 'failed');
    await service.ok('POST', '/v1/jobs?wait=30', tinyJob());
    expect((await service.ok('GET', `/v1/webhooks/${id}`)).disabledAt).not.toBeNull();
    expect(await deliveriesOf(id)).toHaveLength(1);
    expect((await service.call('POST', `/v1/deliveries/${failed.id}/replay`)).status).toBe(409);
  });
});

it("brings every job's end under one id, though the receiver fails 30% and workers are killed", async () => {
  const random = new Random(11);
  const url = receiver.url('/flaky', () => (random.next() < 0.3 ? 500 : 200));
  const jobs = Array.from({ length: 200 }, (_, index) =>
    index % 4 === 0 ? longJob({ timeLimit: 0.04 }) : tinyJob(),
  );
  const batch = await service.submitBatch(jobs, {
    webhook: { url, secret: SECRET, events: ['job.completed'] },
  });
  for (let kills = 0; kills < 3; kills++) {
    await sleep(200 + random.below(200));
    await service.workers[0].stop('SIGKILL');
    await service.startWorker();
  }
  const accepted = () =>
    new Set(
      receiver
        .at('/flaky')
        .filter(({ status }) => status === 200)
        .map(({ body }) => body.data.jobId),
    );
  await until('every end', () => accepted().size === 200, 45_000);

  expect(accepted()).toEqual(new Set((await service.results(batch.id)).map(({ id }) => id)));
  expect(
    new Set(
      receiver.at('/flaky').map((received) => `${verified(received, SECRET).data.jobId} ${received.id}`),
    ).size,
  ).toBe(200);
});

import { once } from 'node:events';
import { get } from 'node:http';
import { startEndingsReceiver } from '../faults/endings-receiver';
import type { ApiCaller, Loose } from '../support/api-caller';
import { Service } from '../support/service';
import { ENDLESS_JOB, TINY_JOB, untilPast } from './testing/jobs';

jest.setTimeout(180_000);

/** `fetch` will not send a Host of our choosing. */
async function statusWith(url: string, headers: Record<string, string>): Promise<number> {
  const [response] = await once(get(url, { headers, agent: false }), 'response');
  return response.resume().statusCode;
}

describe('with keys', () => {
  const KEYS = {
    north: 'north-key-4f1c',
    spare: 'north-key-77aa',
    south: 'south-key-9b2e',
    east: 'east-key-d035',
  };
  const PRIMALQ_API_KEYS = `north:${KEYS.north},north:${KEYS.spare},south:${KEYS.south},east:${KEYS.east}`;
  const OPEN_PATHS = ['/healthz', '/metrics', '/readyz'];
  let service: Service;
  let north: ApiCaller;
  let south: ApiCaller;
  let routes: { method: string; path: string }[];
  /** One of north's ids for each collection. */
  let ids: Record<string, string>;
  let stopReceiver: () => void;

  beforeAll(async () => {
    const { webhook, stop } = await startEndingsReceiver();
    stopReceiver = stop;
    service = await Service.start({
      environment: { PRIMALQ_API_KEYS, PRIMALQ_LOG_LEVEL: 'debug', PRIMALQ_MAX_QUEUED_JOBS: 5 },
    });
    [north, south] = [service.as(KEYS.north), service.as(KEYS.south)];
    const subscription = await north.ok('POST', '/v1/webhooks', webhook);
    const batch = await north.ok('POST', '/v1/batches?wait=60', { jobs: [TINY_JOB] });
    const [delivery] = await north.all(`/v1/webhooks/${subscription.id}/deliveries`);
    const job = await north.submit(ENDLESS_JOB);
    await untilPast(north, job.id, 0);
    await north.ok('POST', `/v1/jobs/${job.id}/pause`);
    ids = { jobs: job.id, batches: batch.id, webhooks: subscription.id, deliveries: delivery.id };
    routes = Object.entries<object>((await service.ok('GET', '/openapi.json')).paths).flatMap(
      ([path, methods]) => Object.keys(methods).map((method) => ({ method: method.toUpperCase(), path })),
    );
  });

  afterAll(async () => {
    await service.stop();
    stopReceiver();
  });

  const filled = (path: string) => path.replace('{id}', ids[path.split('/')[2]]);

  it('answers 401 on every route but the probes, to no key or a wrong one', async () => {
    const strangers = [
      service,
      service.as('guess'),
      service.as(KEYS.north.slice(0, -1)),
      service.as(`north:${KEYS.north}`),
    ];
    expect(routes.length).toBeGreaterThan(25);
    for (const { method, path } of routes) {
      for (const stranger of strangers) {
        const { status, headers } = await stranger.call(method, filled(path));
        const expected = OPEN_PATHS.includes(path) ? [200, null] : [401, 'Bearer'];
        expect([method, path, status, headers.get('www-authenticate')]).toEqual([method, path, ...expected]);
      }
    }
  });

  it("keeps a tenant's things out of every list of another", async () => {
    const lists = routes.filter(({ method, path }) => method === 'GET' && /^\/v1\/\w+$/.test(path));
    expect(lists.length).toBeGreaterThanOrEqual(5);
    for (const { path } of lists)
      expect((await south.call('GET', path)).text).not.toMatch(/(job|bat|whk|msg)_/);
    for (const path of [
      `/v1/jobs?batch=${ids.batches}`,
      `/v1/deliveries?batch=${ids.batches}`,
      `/v1/deliveries?job=${ids.jobs}`,
    ]) {
      expect([(await north.call('GET', path)).status, (await south.call('GET', path)).status]).toEqual([
        200, 404,
      ]);
    }
  });

  it("neither tells a tenant's subscription of another's jobs, nor shares an Idempotency-Key", async () => {
    const submit = (api: ApiCaller) =>
      api.ok('POST', '/v1/jobs?wait=60', TINY_JOB, { 'idempotency-key': 'same' });
    const [first, other, repeat] = [
      await submit(north),
      await submit(south),
      await submit(service.as(KEYS.spare)),
    ];
    expect(other.id).not.toBe(first.id);
    expect(repeat.id).toBe(first.id);
    const told = (await north.all(`/v1/webhooks/${ids.webhooks}/deliveries`)).map(({ jobId }) => jobId);
    expect(told).toContain(first.id);
    expect(told).not.toContain(other.id);
  });

  it('answers another tenant 404 on every route with an id, where the owner is served', async () => {
    const walk = routes
      .filter(({ path }) => path.includes('{'))
      .sort((a, b) => Number(a.method === 'DELETE') - Number(b.method === 'DELETE'));
    expect(walk.length).toBeGreaterThan(18);
    for (const { method, path } of walk) {
      const call = (api: ApiCaller) =>
        api.call(method, filled(path), undefined, { accept: 'application/json' });
      const { status, body } = await call(south);
      expect([method, path, status, body.detail]).toEqual([
        method,
        path,
        404,
        expect.stringMatching(/^There is no /),
      ]);
      expect(`${method} ${path} ${(await call(north)).status}`).toMatch(/ (20\d|409)$/);
    }
  });

  it("caps each tenant's unfinished jobs, refusing a batch whole", async () => {
    await service.workers[0].stop('SIGTERM');
    const east = service.as(KEYS.east);
    const { id } = await east.submitBatch(Array(4).fill(TINY_JOB));
    const refused = await east.call('POST', '/v1/batches', { jobs: [TINY_JOB, TINY_JOB] });
    expect([refused.status, refused.headers.get('retry-after')]).toEqual([429, '1']);
    await east.submit(TINY_JOB);
    expect((await east.call('POST', '/v1/jobs', TINY_JOB)).status).toBe(429);
    await south.submit(TINY_JOB);
    await east.ok('POST', `/v1/batches/${id}/cancel`);
    await east.submit(TINY_JOB);
    expect(await east.all('/v1/jobs')).toHaveLength(6);
  });

  it('takes any Host and Origin, and shows no key in its log, its metrics or Redis', async () => {
    const headers = {
      authorization: `Bearer ${KEYS.north}`,
      host: 'solver.example',
      origin: 'https://app.example',
    };
    expect(await statusWith(`${service.url}/v1/jobs`, headers)).toBe(200);
    await service.call('GET', `/v1/${KEYS.north}?key=${KEYS.north}`);
    const shown = [service.api.log, await service.ok('GET', '/metrics'), ...(await service.keys())].join();
    for (const key of Object.values(KEYS)) expect(shown).not.toContain(key);
  });

  it('holds each tenant to its own request rate', async () => {
    await service.api.stop();
    await service.startApi({ PRIMALQ_RATE_LIMIT: 3 });
    const replies = await Promise.all(Array.from({ length: 40 }, () => north.call('GET', '/v1/batches')));
    const refused = replies.filter(({ status }) => status !== 200);
    expect(refused.length).toBeGreaterThan(10);
    expect(refused.length).toBeLessThanOrEqual(37);
    for (const { status, headers } of refused)
      expect([status, headers.get('retry-after')]).toEqual([429, '1']);
    expect((await south.call('GET', '/v1/batches')).status).toBe(200);
    await new Promise((resolve) => setTimeout(resolve, 1100));
    expect((await north.call('GET', '/v1/batches')).status).toBe(200);
  });
});

describe('without keys', () => {
  let service: Service;
  beforeAll(async () => {
    service = await Service.start({
      workers: 0,
      environment: { PRIMALQ_PUBLIC_URL: 'https://solver.example' },
    });
  });
  afterAll(() => service.stop());

  it('listens on loopback', async () => {
    expect(await service.api.ready).toMatch(/^http:\/\/127\.0\.0\.1:/);
  });

  it.each<[Loose, number]>([
    [{ host: 'localhost:3000' }, 200],
    [{ host: '[::1]:3000', origin: 'http://[::1]:3000' }, 200],
    [{ host: 'solver.example', origin: 'https://solver.example' }, 200],
    [{ host: 'other.example' }, 403],
    [{ host: 'localhost.other.example' }, 403],
    [{ host: '127.0.0.1.other.example' }, 403],
    [{ origin: 'https://other.example' }, 403],
    [{ host: 'localhost:3000', origin: 'http://localhost:8080' }, 403],
    [{ origin: 'null' }, 403],
  ])('answers %j with %d', async (headers, status) => {
    for (const path of ['/v1/jobs', '/metrics', '/openapi.json'])
      expect(await statusWith(service.url + path, headers)).toBe(status);
  });
});

import { once } from 'node:events';
import { get, type IncomingMessage } from 'node:http';
import { iterationsIn, longJob, tinyJob, unbrokenRun } from '../support/jobs';
import { Service } from '../support/service';
import { until } from '../support/until';

let service: Service;
beforeAll(async () => {
  service = await Service.start({ environment: { PRIMALQ_KEPT_ITERATIONS: 10_000 } });
});
afterAll(() => service.stop());

function parseStream(text: string) {
  return [...text.matchAll(/^id: (\d+)\nevent: (.+)\ndata: (.+)$/gm)].map(([, id, type, json]) => {
    const event = JSON.parse(json);
    expect([event.id, event.type]).toEqual([Number(id), type]);
    return event;
  });
}

async function openStream(jobId: string): Promise<IncomingMessage> {
  const [response] = await once(get(`${service.url}/v1/jobs/${jobId}/events`, { agent: false }), 'response');
  return response;
}

it('streams every iteration live, ends after the last event, and lists the same afterwards', async () => {
  const request = longJob({ iterationLimit: 3000 });
  const { id } = await service.submit(request);
  const stream = await service.call('GET', `/v1/jobs/${id}/events`);
  expect(stream.headers.get('content-type')).toBe('text/event-stream');

  const events = parseStream(stream.text);
  expect(events.map((event) => event.id)).toEqual(events.map((_, index) => index + 1));
  expect([events[0].type, events.at(-1).type]).toEqual(['job.started', 'job.completed']);
  expect(events.every(({ data }) => data.jobId === id)).toBe(true);
  expect(iterationsIn(events)).toEqual((await unbrokenRun(request)).iterations);
  expect(await service.all(`/v1/jobs/${id}/events?limit=777`)).toEqual(events);

  const from = (lastId: number) =>
    service.call('GET', `/v1/jobs/${id}/events`, undefined, { 'last-event-id': `${lastId}` });
  expect(parseStream((await from(2500)).text)).toEqual(events.slice(2500));
  expect((await from(events.length)).status).toBe(204);
});

it.each([0.02, 600])(
  'stands events.skipped for old iterations, with checkpoints every %s s',
  async (checkpointInterval) => {
    const request = longJob({ iterationLimit: 30_000, checkpointInterval });
    const events = await service.events((await service.ok('POST', '/v1/jobs?wait=50', request)).id);
    const kept = iterationsIn(events);
    const skipped = events.reduce((sum, { data }) => sum + ('count' in data ? data.count : 0), 0);
    expect(kept.length).toBeGreaterThanOrEqual(10_000);
    expect(kept.length).toBeLessThan(15_000);
    expect(kept).toEqual((await unbrokenRun(request)).iterations.slice(skipped));
    expect(events[0].type).toBe('job.started');
  },
);

it('serves 1,000 open streams over a fixed number of Redis connections', async () => {
  const connections = async () => {
    const lists = await Promise.all((await service.redis.masters()).map((master) => master.client('LIST')));
    return lists.join('').split('\n').length;
  };
  const blocker = await service.submit({ ...longJob(), priority: 1 });
  await service.jobIn(blocker.id, 'running');
  const { id } = await service.submit(tinyJob());
  await service.ok('POST', `/v1/jobs/${id}/pause`);
  await service.ok('POST', `/v1/jobs/${blocker.id}/cancel`);
  const before = await connections();

  const streams: IncomingMessage[] = [];
  while (streams.length < 1000)
    streams.push(...(await Promise.all(Array.from({ length: 100 }, () => openStream(id)))));
  expect(await connections()).toBeLessThanOrEqual(before + 3);
  await service.ok('POST', `/v1/jobs/${id}/resume`);
  const texts = await Promise.all(streams.map(async (stream) => (await stream.toArray()).join('')));
  expect(texts.filter((text) => text.includes('event: job.completed'))).toHaveLength(1000);
});

it('reads no further for a client that has stopped reading', async () => {
  const { id } = await service.submit(longJob({ checkpointInterval: 0.02 }));
  const stream = await openStream(id);
  const STALLED_FOR = 150_000;
  await until(
    'iterations to pile up',
    async () => (await service.job(id)).progress.iteration > STALLED_FOR,
    55_000,
  );
  await service.ok('POST', `/v1/jobs/${id}/cancel`);

  // Had the API kept them for this client, it would now get every iteration.
  const text = (await stream.toArray()).join('');
  expect(text).toContain('event: events.skipped');
  expect(text.split('event: job.iteration').length).toBeLessThan(STALLED_FOR / 2);
});

import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { ApiError, everyItem, JobError, PrimalqClient, verifyWebhook, WebhookError } from '@primalq/client';
import { endlessProblem, tinyProblem } from './testing/problems';
import { eventually, example, workspace } from './testing/processes';
import { startUnreliableProxy } from './testing/unreliable-proxy';

const { serve } = workspace();
const closers: (() => void)[] = [];
let url: string;
let client: PrimalqClient;

beforeAll(async () => {
  ({ url } = await serve(['--threads', '1']));
  client = new PrimalqClient({ url });
});
afterAll(() => {
  for (const close of closers) close();
});

async function throughProxy(decide: Parameters<typeof startUnreliableProxy>[1], options = {}) {
  const proxy = await startUnreliableProxy(url, decide);
  closers.push(proxy.close);
  return { unreliable: new PrimalqClient({ url: proxy.url, ...options }), requests: proxy.requests };
}

async function collect<Item>(items: AsyncIterable<Item>) {
  const all: Item[] = [];
  for await (const item of items) all.push(item);
  return all;
}

function* tinyJobs(count: number) {
  for (let index = 0; index < count; index++) yield { name: `número ${index}`, problem: tinyProblem(index) };
}

describe('the client', () => {
  it('submits once although the replies are lost, for a job and for a streamed batch', async () => {
    const { unreliable, requests } = await throughProxy((_, count) =>
      count % 3 === 0 ? undefined : { cutAfter: 0 },
    );
    const job = await unreliable.jobs.submit({ name: 'once', problem: tinyProblem(4) });
    const batch = await unreliable.batches.submit({ name: 'once', jobs: () => tinyJobs(3) });
    expect(requests).toHaveLength(6);
    const named = async (items: AsyncIterable<{ id: string; name: string | null }>) =>
      (await collect(items)).filter(({ name }) => name === 'once').map(({ id }) => id);
    expect(await named(everyItem((cursor) => client.jobs.list({ cursor, limit: 2 })))).toEqual([job.id]);
    expect(await named(everyItem((cursor) => client.batches.list({ cursor })))).toEqual([batch.id]);
  });

  it('waits as long as Retry-After says, but not past its patience', async () => {
    const delays: number[] = [];
    const onRetry = (_: Error, delayMs: number) => delays.push(delayMs);
    const { unreliable } = await throughProxy(
      (_, count) => [{ busyFor: 1 }, undefined, { busyFor: 3600 }][count - 1],
      { onRetry },
    );
    await unreliable.ready();
    await expect(unreliable.ready()).rejects.toMatchObject({ status: 503, retryAfterMs: 3_600_000 });
    expect(delays).toEqual([1000]);
  });

  it('does not repeat a call that may have taken effect', async () => {
    const { unreliable, requests } = await throughProxy(() => ({ cutAfter: 0 }));
    await expect(unreliable.jobs.resume('job_1')).rejects.toMatchObject({ name: 'ConnectionError' });
    await expect(unreliable.batches.submit({ jobs: tinyJobs(1) })).rejects.toMatchObject({
      name: 'ConnectionError',
    });
    expect(requests).toHaveLength(2);
  });

  it('gives each event once and in order over a connection that keeps breaking', async () => {
    const job = await client.jobs.submit({
      problem: endlessProblem(),
      options: { method: 'primal', iterationLimit: 200 },
    });
    const { unreliable, requests } = await throughProxy(() => ({ cutAfter: 9000 }));
    const events = await collect(unreliable.jobs.events(job));
    expect(requests.length).toBeGreaterThan(3);
    expect(events).toEqual(await collect(everyItem((cursor) => client.jobs.listEvents(job, { cursor }))));
    expect(events.filter(({ type }) => type === 'job.iteration')).toHaveLength(200);
    expect(await collect(client.jobs.events(job, { after: events[events.length - 1].id }))).toEqual([]);
  });

  it('streams a large batch up, and its results down over a connection that keeps breaking', async () => {
    const batch = await client.batches.submit({
      name: 'größer',
      metadata: { week: 3 },
      options: { seed: 5 },
      jobs: [...tinyJobs(300)],
    });
    expect((await collect(client.batches.events(batch))).at(-1)?.type).toBe('batch.completed');
    expect(await client.batches.wait(batch)).toMatchObject({
      name: 'größer',
      metadata: { week: 3 },
      counts: { completed: 300 },
    });

    const { unreliable, requests } = await throughProxy(() => ({ cutAfter: 40_000 }));
    const jobs = await collect(unreliable.batches.results(batch));
    expect(requests.length).toBeGreaterThan(2);
    expect(jobs.map(({ name, result }) => [name, result?.objective])).toEqual(
      [...tinyJobs(300)].map(({ name }, index) => [name, index]),
    );
    expect((await client.jobs.problem(jobs[0])).options.seed).toBe(5);
    await client.batches.delete(batch);
    await expect(client.batches.get(batch)).rejects.toMatchObject({ status: 404 });
  });

  it('passes on what the source of a batch throws, and the batch does not exist', async () => {
    function* failing() {
      yield* tinyJobs(5000);
      throw new Error('the database went away');
    }
    await expect(client.batches.submit({ name: 'half', jobs: failing })).rejects.toThrow(
      'the database went away',
    );
    expect((await client.batches.list()).data.map(({ name }) => name)).not.toContain('half');
  });

  it('has bad input refused by its path, NaN included', async () => {
    const refusal = await client.solve(tinyProblem(Number.NaN)).catch((error) => error);
    expect(refusal).toBeInstanceOf(ApiError);
    expect(refusal).toMatchObject({ status: 400, errors: [{ path: 'problem.variables[0].max' }] });
  });

  it('stops waiting on abort and leaves the job alone, and throws for a job without a result', async () => {
    const long = await client.jobs.submit({ problem: endlessProblem() });
    await expect(client.jobs.wait(long, { signal: AbortSignal.timeout(200) })).rejects.toMatchObject({
      name: 'TimeoutError',
    });
    expect((await client.jobs.get(long)).finishedAt).toBeNull();
    await client.jobs.cancel(long);

    const idle = new PrimalqClient({ url: (await serve(['--workers', '0', '--data', 'idle'])).url });
    const solving = idle.solve(tinyProblem(1)).catch((error) => error);
    await idle.jobs.cancel(await eventually(async () => (await idle.jobs.list()).data[0]));
    expect(await solving).toBeInstanceOf(JobError);
  });

  it('manages a subscription, and verifies its messages', async () => {
    const received: { body: Buffer; headers: Record<string, string> }[] = [];
    const receiver = createServer(async (request, response) => {
      received.push({
        body: Buffer.concat(await request.toArray()),
        headers: request.headers as Record<string, string>,
      });
      response.end();
    });
    await once(receiver.listen(0, '127.0.0.1'), 'listening');
    closers.push(() => receiver.close().closeAllConnections());

    const { port } = receiver.address() as AddressInfo;
    const { id } = await client.webhooks.create({
      url: `http://127.0.0.1:${port}/`,
      events: ['job.completed'],
    });
    const secret = (await client.webhooks.rotate(id)).secret as string;
    const job = await client.jobs.submit({ file: { content: readFileSync(example('textbook.json')) } });
    const { body, headers } = await eventually(() => received[0]);
    expect(verifyWebhook(secret, body, headers)).toMatchObject({
      data: { jobId: job.id, result: { objective: 5 } },
    });
    expect(verifyWebhook(secret, String(body), new Headers(headers)).type).toBe('job.completed');
    expect(() => verifyWebhook(secret, `${body} `, headers)).toThrow(WebhookError);
    expect(() => verifyWebhook(secret, body, {})).toThrow(WebhookError);

    await eventually(async () => (await client.webhooks.deliveries(id)).data[0]?.state === 'delivered');
    await client.deliveries.replay((await client.deliveries.list({ job: job.id })).data[0].id);
    expect((await eventually(() => received[1])).headers['webhook-id']).toBe(headers['webhook-id']);
    await client.webhooks.delete(id);
    expect((await client.webhooks.list()).data).toEqual([]);
  });
});

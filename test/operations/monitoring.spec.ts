import { readFileSync } from 'node:fs';
import { scrape } from '../support/metrics';
import { freePort } from '../support/redis-server';
import { Service } from '../support/service';
import { until } from '../support/until';
import { ENDLESS_JOB, TINY_JOB, untilPast } from './testing/jobs';

jest.setTimeout(180_000);

let service: Service;
let workerUrl: string;
let batchId: string;

beforeAll(async () => {
  service = await Service.start({ workers: 0, environment: { PRIMALQ_LOG_LEVEL: 'debug' } });
});
afterAll(() => service.stop());

it('reports the depth and the age of the queue with no worker, so that one can be started', async () => {
  // The API has no such route, so each attempt fails.
  const webhook = { url: `${service.url}/nowhere`, events: ['batch.completed'] };
  batchId = (await service.submitBatch(Array(3).fill(TINY_JOB), { webhook })).id;
  await until('the queue to age', async () => (await scrape(service.url)).primalq_queue_age_seconds > 0.3);
  expect(await scrape(service.url)).toMatchObject({
    primalq_queue_depth: 3,
    primalq_workers: 0,
    'primalq_jobs{state="queued"}': 3,
    'primalq_http_request_seconds_count{method="POST",route="/v1/batches",status="202"}': 1,
  });
});

it("counts a worker's solves by engine, its resumes and its webhook failures", async () => {
  const port = await freePort();
  workerUrl = `http://127.0.0.1:${port}`;
  await service.startWorker({ PRIMALQ_METRICS_PORT: port, PRIMALQ_WEBHOOK_RETRIES: '10ms,10ms' });
  await service.batch(batchId, 60);
  const { id } = await service.submit(ENDLESS_JOB);
  await untilPast(service, id, 0);
  const paused = await service.ok('POST', `/v1/jobs/${id}/pause`);
  await service.ok('POST', `/v1/jobs/${id}/resume`);
  await untilPast(service, id, paused.progress.iteration);
  await until(
    'the webhook to fail',
    async () => (await scrape(workerUrl))['primalq_webhook_attempts_total{outcome="failed"}'],
  );
  expect(await scrape(workerUrl)).toMatchObject({
    'primalq_solve_seconds_count{engine="primal"}': 3,
    'primalq_solve_seconds_count{engine="highs"}': 0,
    'primalq_resumes_total{reason="request"}': 1,
    'primalq_webhook_attempts_total{outcome="retried"}': 2,
    'primalq_threads{state="busy"}': 1,
  });
  expect(await scrape(service.url)).toMatchObject({
    primalq_queue_depth: 0,
    primalq_queue_age_seconds: 0,
    primalq_worker_threads: 1,
    'primalq_jobs{state="running"}': 1,
  });
  for (const path of ['/healthz', '/readyz']) expect((await fetch(workerUrl + path)).status).toBe(200);
  await service.ok('POST', `/v1/jobs/${id}/cancel`);
});

it('logs JSON lines that name the job or batch', async () => {
  const lines = (service.api.log + service.workers[0].log)
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  const [{ id: jobId }] = await service.results(batchId);
  for (const line of [
    { name: 'worker', level: 'debug', msg: 'A job completed', jobId },
    { level: 'info', msg: 'Resuming a job', jobId: expect.stringMatching(/^job_/) },
    { level: 'warn', msg: 'Gave up on a webhook', batchId, status: 404 },
  ]) {
    expect(lines).toContainEqual(expect.objectContaining(line));
  }
});

it('has the same metrics as docs/operations.md', async () => {
  const pages = await Promise.all(
    [service.url, workerUrl].map(async (url) => (await fetch(`${url}/metrics`)).text()),
  );
  const served = pages.join('\n').match(/(?<=^# TYPE )primalq_\w+/gm) ?? [];
  const documented = readFileSync('docs/operations.md', 'utf8').match(/(?<=^\| `)primalq_\w+/gm) ?? [];
  expect(documented.sort()).toEqual(served.sort());
});

// Usage: node scripts/run-typescript.mjs test/faults/soak.ts [--minutes 20] [--batch 12]
// Sends one round of mixed work every two seconds, and fails if the memory of any process grows.
import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { NDJSON, ndjson } from '../support/api-caller';
import { scrape } from '../support/metrics';
import { freePort } from '../support/redis-server';
import { startSingle } from '../support/redis-topology';
import { numericArguments, runScript } from '../support/script';
import { Service } from '../support/service';
import { type EndingsReceiver, startEndingsReceiver } from './endings-receiver';
import { trendOf } from './memory-trend';
import { longJob, shortJob } from './workload';

const ROUND_MS = 2000;
const SAMPLE_MS = 5000;
const WORKERS = 2;

/** A batch that is followed to its end, one job that is exported, one refusal, and now and then a long job that is steered. */
async function runRound(service: Service, { webhook }: EndingsReceiver, round: number, size: number) {
  const [single, ...jobs] = Array.from({ length: size + 1 }, (_, index) =>
    shortJob(round * (size + 1) + index),
  );
  const headers = {
    ...NDJSON,
    'primalq-webhook': JSON.stringify(webhook),
    'idempotency-key': `round-${round}`,
  };
  const batch = await service.ok('POST', '/v1/batches', ndjson(jobs), headers);
  assert.match(await service.ok('GET', `/v1/batches/${batch.id}/events`), /event: batch.completed/);
  assert.equal((await service.results(batch.id)).filter(({ state }) => state === 'completed').length, size);

  const job = await service.ok('POST', '/v1/jobs?wait=60', single);
  await service.ok('GET', `/v1/jobs/${job.id}/result?format=${job.result.solution ? 'csv' : 'json'}`);
  assert.equal((await service.call('POST', '/v1/jobs', { problem: {} })).status, 400);
  if (round % 5 !== 0) return size + 1;

  const { id } = await service.submit({ ...longJob(round, 1e9), webhook });
  await service.jobIn(id, 'running');
  await service.ok('POST', `/v1/jobs/${id}/pause`);
  await service.ok('GET', `/v1/jobs/${id}/checkpoint`);
  await service.ok('POST', `/v1/jobs/${id}/resume`);
  await service.jobIn(id, 'running');
  await service.ok('POST', `/v1/jobs/${id}/cancel`);
  assert.match(await service.ok('GET', `/v1/jobs/${id}/events`), /event: job.cancelled/);
  return size + 2;
}

runScript(async () => {
  const { minutes, batch } = numericArguments({ minutes: 20, batch: 12 });
  const redis = await startSingle();
  const receiver = await startEndingsReceiver();
  const service = await Service.start({ workers: 0, redis, environment: { PRIMALQ_RETENTION: '30s' } });
  const urls = new Map([['API', service.url]]);
  for (let worker = 1; worker <= WORKERS; worker++) {
    const port = await freePort();
    await service.startWorker({ PRIMALQ_METRICS_PORT: port });
    urls.set(`worker ${worker}`, `http://127.0.0.1:${port}`);
  }

  const series = new Map<string, number[]>();
  const note = (name: string, bytes: number) => series.set(name, [...(series.get(name) ?? []), bytes]);
  const deadline = Date.now() + minutes * 60_000;
  const sample = async () => {
    while (Date.now() < deadline) {
      for (const [name, url] of urls) {
        const metrics = await scrape(url);
        note(`${name}, resident`, metrics.process_resident_memory_bytes);
        note(`${name}, old heap`, metrics['nodejs_heap_space_size_used_bytes{space="old"}']);
      }
      const info = await redis.connection.info('memory');
      note('Redis, resident', Number(/used_memory_rss:(\d+)/.exec(info)?.[1]));
      note('Redis, used', Number(/used_memory:(\d+)/.exec(info)?.[1]));
      const latest = [...series].map(([, samples]) => (samples[samples.length - 1] / 2 ** 20).toFixed(1));
      console.error(`${process.uptime().toFixed(0)} s: ${latest.join(' ')} MB`);
      await sleep(SAMPLE_MS);
    }
  };
  let jobs = 0;
  const load = async () => {
    for (let round = 0; Date.now() < deadline; round++) {
      const [solved] = await Promise.all([runRound(service, receiver, round, batch), sleep(ROUND_MS)]);
      jobs += solved;
    }
  };
  await Promise.all([sample(), load()]).finally(() => service.stop());

  const trends = [...series].map(([name, samples]) => ({ name, ...trendOf(samples) }));
  const shown = (bytes: number) => `${(bytes / 2 ** 20).toFixed(1)} MB`.padStart(14);
  console.log(`${jobs} jobs and ${receiver.endings.size} webhooks in ${minutes} minutes.`);
  console.log(`${''.padEnd(20)}second quarter  last quarter`);
  for (const { name, early, late, isFlat } of trends)
    console.log(`${name.padEnd(20)}${shown(early)}${shown(late)}  ${isFlat ? 'flat' : 'GROWS'}`);
  assert.ok(
    trends.every(({ isFlat }) => isFlat),
    'memory is not flat',
  );
});

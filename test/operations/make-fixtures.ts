// Usage: node scripts/run-typescript.mjs test/operations/make-fixtures.ts [--overwrite]
// Builds the programs, and saves a Redis dump and checkpoints of the current formats as fixtures.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { gzipSync } from 'node:zlib';
import { ENGINE_NAMES, type EngineName, type Problem } from '@primalq/problems';
import { decodeCheckpoint } from '@primalq/solver';
import { jobShop } from '../../apps/cli/src/demo/problems';
import { generatedWard } from '../../libs/solver/src/roster/testing/generated-ward';
import { knapsackProblem } from '../../libs/solver/src/testing/random-models';
import { startEndingsReceiver } from '../faults/endings-receiver';
import { shortJob } from '../faults/workload';
import { startSingle } from '../support/redis-topology';
import { branchRungProblem, highsRungProblem } from '../support/rung-problems';
import { runScript } from '../support/script';
import { Service } from '../support/service';
import { until } from '../support/until';
import { preloading, TINY_JOB, untilPast } from './testing/jobs';
import { CURRENT_FIXTURE, FIXTURES_FOLDER, type Manifest, viewOf } from './testing/stored-fixtures';

const PROBLEMS: Record<EngineName, Problem> = {
  primal: knapsackProblem(1, 30, 5),
  branch: branchRungProblem(1),
  highs: highsRungProblem(1),
  schedule: jobShop(15, [...'ABCDEFGHIJKLMNO'], 99),
  roster: generatedWard({ days: 14, employees: 10, shifts: 3 }),
};

/** A job that an iteration limit stopped in that engine. The limit doubles until the ladder has reached it. */
async function stopIn(service: Service, engine: EngineName): Promise<string> {
  for (let iterationLimit = engine === 'highs' ? 2 : 20; ; iterationLimit *= 2) {
    const options = { method: engine === 'primal' ? 'primal' : 'auto', iterationLimit, timeLimit: 3600 };
    const { id, result } = await service.ok('POST', '/v1/jobs?wait=300', {
      problem: PROBLEMS[engine],
      options,
      name: engine,
    });
    assert.equal(result.stopReason, 'iterationLimit', `the problem for ${engine} has become too easy`);
    if (result.engine === engine) return id;
    await service.ok('DELETE', `/v1/jobs/${id}`);
  }
}

/** Leaves a failed job, and a running one whose worker is dead. */
async function strand(service: Service): Promise<void> {
  const problem = knapsackProblem(1, 60, 10);
  const options = { method: 'primal', checkpointInterval: 3600, timeLimit: 3600 };
  const greedy = { ...problem, variables: [...problem.variables, { id: 'hoard', max: 1 }] };
  await service.ok('POST', '/v1/jobs?wait=300', { problem: greedy, options });
  const { id } = await service.submit({ problem, options });
  await untilPast(service, id, 0);
  await service.workers[0].stop();
}

runScript(async () => {
  const { values } = parseArgs({ options: { overwrite: { type: 'boolean' } } });
  const folder = join(FIXTURES_FOLDER, CURRENT_FIXTURE);
  if (existsSync(folder) && !values.overwrite) {
    console.error(`${folder} exists. Pass --overwrite only if these formats have never been released.`);
    process.exit(2);
  }
  execFileSync(process.execPath, ['scripts/build.mjs', 'programs'], { stdio: 'inherit' });
  const [redis, { webhook, endings }] = await Promise.all([startSingle(), startEndingsReceiver()]);
  const environment = {
    ...preloading('runaway-solver'),
    PRIMALQ_THREAD_MEMORY: '128MB',
    PRIMALQ_LOCK_DURATION: '20s',
  };
  const service = await Service.start({ redis, workers: 0 });
  try {
    await service.startWorker(environment);
    await service.ok('POST', '/v1/webhooks', { ...webhook, events: ['batch.completed'] });
    const finished = await service.submitBatch(Array.from({ length: 7 }, (_, seed) => shortJob(seed)));
    await until('the batch to be told', () => endings.has(finished.id), 300_000);
    const checkpointed = {} as Manifest['checkpointed'];
    for (const engine of ENGINE_NAMES) checkpointed[engine] = await stopIn(service, engine);
    await strand(service);

    // With no worker left, these stay as they are, and the cancelled job's webhook stays owed.
    const [key, body] = [
      'stored',
      { jobs: Array(3).fill(TINY_JOB), name: 'waiting', metadata: { week: 7 }, webhook },
    ];
    const { id } = await service.ok('POST', '/v1/batches', body, { 'idempotency-key': key });
    const [paused, cancelled] = await service.results(id);
    await service.ok('POST', `/v1/jobs/${paused.id}/pause`);
    await service.ok('POST', `/v1/jobs/${cancelled.id}/cancel`);

    const manifest: Manifest = { view: await viewOf(service), checkpointed, repeatable: { key, body, id } };
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, 'manifest.json.gz'), gzipSync(JSON.stringify(manifest)));
    for (const engine of ENGINE_NAMES) {
      const [list] = await service.keys(`*:checkpoints:${checkpointed[engine]}`);
      const bytes = (await redis.connection.lindexBuffer(list, 0)) as Buffer;
      assert.equal(decodeCheckpoint(bytes).engine, engine);
      writeFileSync(join(folder, `${engine}.checkpoint`), bytes);
    }
    // They name this machine and its processes.
    await redis.connection.del(await service.keys('*:workers*'));
    await redis.connection.save();
    copyFileSync(join(redis.server.folder, 'dump.rdb'), join(folder, 'dump.rdb'));
    console.log(`Saved ${manifest.view.jobs.length} jobs in ${folder}.`);
  } finally {
    await service.stop();
  }
});
